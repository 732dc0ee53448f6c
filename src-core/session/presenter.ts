/** Keeps the window up to date. The large arrays and the glossary are sent only when they have changed. */
import { VOCABULARY } from '../commands/table.ts';
import { Stopped } from '../errors.ts';
import type { Blocker } from '../estimate/results.ts';
import type { CaseState, UncertaintyView } from '../protocol/views.ts';
import { samplesOfEach } from '../status/windows.ts';
import type { Findings } from '../workspace/findings.ts';
import { isModule } from '../workspace/models.ts';
import type { StartupFaults } from '../workspace/startup.ts';
import { drivingControlsOf, measuredViewOf } from '../workspace/traces.ts';
import { haveSameInputs, type Inputs } from '../workspace/workspace.ts';
import type { Outlet } from './outlet.ts';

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
  private readonly outlet: Outlet;
  private shown: { inputs: Inputs; hasStates: boolean } | null = null;

  constructor(outlet: Outlet) {
    this.outlet = outlet;
  }

  /** What `isPassing` will be replaced in a moment, and is not worth the corrected bounds. */
  present(findings: Findings, { faults, unreadFile, ...facts }: SessionFacts, isPassing: boolean): void {
    const { workspace, validity } = findings;
    const { model, status, data } = workspace;
    const uncertainty = uncertaintyOf(findings, isPassing);
    this.outlet.unstoppably(() => {
      const isNewModel = this.shown?.inputs.model !== model;
      this.sendTraces(findings, facts.plot.states);
      const view: CaseState = {
        ...{ ...facts, status, uncertainty },
        isModelEditable: status.modelFile !== null && !isModule(status.modelFile),
        windows: samplesOfEach(status.windows, data),
        drivingControls: drivingControlsOf(validity.problem),
        blockers: withFaults(validity.blockers, faults, unreadFile),
        warnings: findings.warnings,
        cost: findings.match.cost,
        figures: findings.match.figures,
        fit: workspace.lastFit?.outcome ?? null,
      };
      const glossary = { model: model.outline, modelText: model.text, vocabulary: VOCABULARY };
      this.outlet.emit({ type: 'view', view, ...(isNewModel && { glossary }) });
      this.shown = { inputs: workspace, hasStates: facts.plot.states };
    });
  }

  private sendTraces(findings: Findings, hasStates: boolean): void {
    const { shown, outlet } = this;
    const { workspace, validity } = findings;
    if (shown?.inputs.data !== workspace.data || shown.inputs.model !== workspace.model) {
      outlet.emit({ type: 'measured', measured: measuredViewOf(workspace) });
    }
    if (shown?.hasStates !== hasStates || !haveSameInputs(shown.inputs, workspace)) {
      outlet.emit({ type: 'computed', computed: validity.problem && findings.simulate(hasStates) });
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

function uncertaintyOf(findings: Findings, isPassing: boolean): UncertaintyView | null {
  let view: UncertaintyView | null = null;
  try {
    if (!findings.assessment) return null;
    const names = findings.problem.unknowns.map(({ name }) => name);
    view = { names, correlations: findings.assessment.uncertainty.correlations, correctedBounds: null };
    return isPassing ? view : { ...view, correctedBounds: findings.correctedBounds };
  } catch (error) {
    if (error instanceof Stopped) return view;
    throw error;
  }
}
