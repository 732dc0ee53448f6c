/** Keeps the window up to date. The large arrays and the glossary are sent only when they have changed. */
import { describeError, Stopped } from '../base/errors.ts';
import { VOCABULARY } from '../commands/table.ts';
import { controlsOf } from '../estimators/problem/problem.ts';
import type { Blocker } from '../estimators/results.ts';
import { correlatedUnknowns } from '../estimators/problem/roles.ts';
import type { WantedTraces } from '../estimators/passes/simulate.ts';
import { traitsOf } from '../estimators/table.ts';
import { axesOf } from '../flight/conventions.ts';
import { NO_REVIEW, type ResultViews } from '../protocol/results.ts';
import type { CaseState, UncertaintyView } from '../protocol/views.ts';
import { adviceOf } from '../reports/advice.ts';
import { massCautionOf } from '../reports/mass-caution.ts';
import { airplaneCommandsOf } from '../reports/recipe.ts';
import { otherWarnings, reviewOf } from '../review/quick-review.ts';
import { samplesOfEach } from '../status/windows.ts';
import { Evaluation } from '../workspace/evaluation.ts';
import { accountOf } from '../workspace/kept-results.ts';
import { isModule, ownModelFile } from '../workspace/models.ts';
import { fitSummariesOf } from '../workspace/present-fit.ts';
import type { StartupFaults } from '../workspace/startup.ts';
import { measuredViewOf, tracesFor } from '../workspace/traces.ts';
import { isAsBuilt, haveSameInputs, type Inputs, resultViewsOf, type Workspace } from '../workspace/workspace.ts';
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

  private shownResults: ResultViews = {};

  constructor(messenger: Messenger) {
    this.messenger = messenger;
  }

  /** `isPassing` marks a preview or a running fit, for which the corrected bounds and the review are skipped. */
  present(
    workspace: Workspace,
    evaluate: (workspace: Workspace) => Evaluation,
    facts: SessionFacts,
    isPassing: boolean,
  ): void {
    try {
      this.show(evaluate(workspace), facts, isPassing);
    } catch (error) {
      // The tables are still shown, so that the user can change what cannot be computed.
      const fault: Blocker = { table: 'model', name: null, message: describeError(error) };
      this.show(Evaluation.failed(workspace, fault), facts, isPassing);
    }
  }

  private show(evaluation: Evaluation, { faults, unreadFile, ...facts }: SessionFacts, isPassing: boolean): void {
    const { workspace, validity } = evaluation;
    const { model, status, data } = workspace;
    const uncertainty = uncertaintyOf(evaluation, isPassing);
    this.messenger.unstoppably(() => {
      const isNewModel = this.shown?.inputs.model !== model;
      this.sendTraces(evaluation, tracesFor(facts.plot));
      if (!isPassing) this.sendResults(resultViewsOf(workspace));
      const review = isPassing ? NO_REVIEW : reviewOf(evaluation);
      const view: CaseState = {
        ...facts,
        status,
        traits: traitsOf(status),
        hasAxes: axesOf(model.outline).length > 0,
        uncertainty,
        isModelEditable: ownModelFile(workspace) !== null && !isModule(status.modelFile),
        windows: samplesOfEach(status.windows, data),
        drivingControls: validity.problem ? controlsOf(validity.problem) : [],
        blockers: withFaults(validity.blockers, faults, unreadFile),
        warnings: otherWarnings(evaluation, review),
        doubts: workspace.data?.doubts ?? [],
        review,
        advice: adviceOf(evaluation, review),
        isReviewed: 'review' in workspace.results,
        cost: evaluation.match.cost,
        merit: evaluation.match.merit,
        figures: evaluation.match.figures,
        fit: workspace.lastFit?.outcome ?? null,
        isBuilt: isAsBuilt(workspace),
        airplane: airplaneCommandsOf(workspace),
        massCaution: massCautionOf(workspace),
        fits: fitSummariesOf(workspace),
        account: accountOf(workspace.kept),
        sensors: workspace.kept.sensors,
      };
      const glossary = { model: model.outline, modelText: model.text, vocabulary: VOCABULARY };
      this.messenger.emit({ type: 'view', view, ...(isNewModel && { glossary }) });
      this.shown = { inputs: workspace, traces: tracesFor(facts.plot) };
    });
  }

  private sendResults(results: ResultViews): void {
    const keys = Object.keys({ ...results, ...this.shownResults }) as (keyof ResultViews)[];
    if (keys.some((key) => results[key] !== this.shownResults[key])) this.messenger.emit({ type: 'results', results });
    this.shownResults = results;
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
    view = {
      names,
      mapped: correlatedUnknowns(evaluation.problem),
      correlations: evaluation.assessment.uncertainty.correlations,
      correctedBounds: null,
    };
    return isPassing ? view : { ...view, correctedBounds: evaluation.correctedBounds };
  } catch (error) {
    if (error instanceof Stopped) return view;
    throw error;
  }
}
