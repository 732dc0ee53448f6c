/** Keeps the window up to date. The large arrays and the glossary are sent only when they have changed. */
import { Stopped } from '../base/errors.ts';
import { VOCABULARY } from '../commands/table.ts';
import type { Blocker } from '../estimators/results.ts';
import type { WantedTraces } from '../estimators/simulate.ts';
import type { CaseState, UncertaintyView, ValidationView } from '../protocol/views.ts';
import { samplesOfEach } from '../status/windows.ts';
import type { Evaluation } from '../workspace/evaluation.ts';
import { isModule } from '../workspace/models.ts';
import type { StartupFaults } from '../workspace/startup.ts';
import { drivingControlsOf, measuredViewOf, tracesFor } from '../workspace/traces.ts';
import { haveSameInputs, type Inputs } from '../workspace/workspace.ts';
import type { Messenger } from './messenger.ts';

export type SessionFacts = Pick<
  CaseState,
  | 'folder'
  | 'statusFile'
  | 'plot'
  | 'liveFit'
  | 'isNew'
  | 'hasUnsavedWork'
  | 'canUndo'
  | 'canRedo'
  | 'historyHead'
  | 'recoveredEntry'
> & { readonly faults: StartupFaults; readonly unreadFile: string };

export class Presenter {
  private readonly messenger: Messenger;
  private shown: { inputs: Inputs; traces: WantedTraces } | null = null;

  private shownValidation: ValidationView | null = null;

  constructor(messenger: Messenger) {
    this.messenger = messenger;
  }

  /** What `isPassing` will be replaced in a moment, and is not worth the corrected bounds. */
  present(evaluation: Evaluation, { faults, unreadFile, ...facts }: SessionFacts, isPassing: boolean): void {
    const { workspace, validity } = evaluation;
    const { model, status, data } = workspace;
    const uncertainty = uncertaintyOf(evaluation, isPassing);
    this.messenger.unstoppably(() => {
      const isNewModel = this.shown?.inputs.model !== model;
      this.sendTraces(evaluation, tracesFor(facts.plot));
      if (!isPassing) this.sendValidation(workspace.results.validation?.view ?? null);
      const view: CaseState = {
        ...{ ...facts, status, uncertainty },
        isModelEditable: status.modelFile !== null && !isModule(status.modelFile),
        windows: samplesOfEach(status.windows, data),
        drivingControls: drivingControlsOf(validity.problem),
        blockers: withFaults(validity.blockers, faults, unreadFile),
        warnings: evaluation.warnings,
        cost: evaluation.match.cost,
        figures: evaluation.match.figures,
        fit: workspace.lastFit?.outcome ?? null,
      };
      const glossary = { model: model.outline, modelText: model.text, vocabulary: VOCABULARY };
      this.messenger.emit({ type: 'view', view, ...(isNewModel && { glossary }) });
      this.shown = { inputs: workspace, traces: tracesFor(facts.plot) };
    });
  }

  private sendValidation(validation: ValidationView | null): void {
    if (validation !== this.shownValidation) this.messenger.emit({ type: 'validation', validation });
    this.shownValidation = validation;
  }

  private sendTraces(evaluation: Evaluation, traces: WantedTraces): void {
    const { shown, messenger } = this;
    const { workspace, validity } = evaluation;
    if (shown?.inputs.data !== workspace.data || shown.inputs.model !== workspace.model) {
      messenger.emit({ type: 'measured', measured: measuredViewOf(workspace) });
    }
    if (shown?.traces !== traces || !haveSameInputs(shown.inputs, workspace)) {
      messenger.emit({ type: 'computed', computed: validity.problem && evaluation.simulate(traces) });
    }
  }
}

/** Why a file could not be opened says more than that it is absent. */
function withFaults(
  blockers: readonly Blocker[],
  { model, data }: StartupFaults,
  unreadFile: string,
): readonly Blocker[] {
  const ofModel: Blocker[] = model === undefined ? [] : [{ table: 'model', name: null, message: model }];
  return [
    ...ofModel,
    ...(data === undefined ? blockers : [{ table: 'data' as const, name: unreadFile, message: data }]),
  ];
}

function uncertaintyOf(evaluation: Evaluation, isPassing: boolean): UncertaintyView | null {
  let view: UncertaintyView | null = null;
  try {
    if (!evaluation.assessment) return null;
    const names = evaluation.problem.unknowns.map(({ name }) => name);
    view = { names, correlations: evaluation.assessment.uncertainty.correlations, correctedBounds: null };
    return isPassing ? view : { ...view, correctedBounds: evaluation.correctedBounds };
  } catch (error) {
    if (error instanceof Stopped) return view;
    throw error;
  }
}
