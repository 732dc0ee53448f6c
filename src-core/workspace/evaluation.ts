/** What follows from a workspace's inputs, each worked out when first wanted. */
import { fittedResponsesOf } from '../analysis/frequency-response.ts';
import type { Progress } from '../base/progress.ts';
import { assess, type Assessment, correctedCovarianceOf } from '../estimators/fit.ts';
import type { Match } from '../estimators/passes/match.ts';
import { describeWildSamples } from '../estimators/outcome.ts';
import { type Problem, type Tuning, withTuning } from '../estimators/problem/problem.ts';
import type { Blocker } from '../estimators/results.ts';
import type { Simulation, WantedTraces } from '../estimators/passes/simulate.ts';
import { warnOfSteps } from '../estimators/tuning/steps.ts';
import { simulate, traitsOf } from '../estimators/table.ts';
import { tuned, tunedToStart } from '../estimators/tuning/tuning.ts';
import { checkValidity, NO_DATA, problemToFit, refusal, type Validity } from '../estimators/validity/validity.ts';
import type { FrequencyResponse } from '../protocol/frequency.ts';
import { type Estimated, haveSameInputs, type Workspace } from './workspace.ts';

const NO_MATCH: Match = { cost: null, merit: null, figures: [], failure: null };

const blockedBy = (fault: Blocker): Validity => ({ problem: null, fatal: [fault], blockers: [fault], warnings: [] });

function validityOf({ model, status, data }: Workspace): Validity {
  return data ? checkValidity({ model, status, data }) : blockedBy(NO_DATA);
}

interface Known {
  tuning?: Tuning;
  match?: Match;
  /** Kept only until it is asked for, since it is as large as the data. */
  simulation?: { wanted: WantedTraces; result: Simulation };
  assessment?: Assessment | null;
  corrected?: Float64Array;
  stepWarnings?: string[];
  frequencyResponses?: FrequencyResponse[];
}

export class Evaluation {
  readonly workspace: Workspace;
  readonly validity: Validity;
  private readonly progress: Progress;
  /** The traces that the window is about to draw. The pass that finds the fit figures keeps them, to save a second pass. */
  private readonly shownTraces: () => WantedTraces;
  /** Null once the status has been edited since its values were estimated. */
  private readonly estimated: Estimated | null;
  private readonly known: Known;
  private tunedProblem: Problem | undefined;

  /** If one of `others` has the same inputs, the two share all that either works out. */
  constructor(
    workspace: Workspace,
    progress: Progress,
    shownTraces: () => WantedTraces,
    others: readonly Evaluation[],
    validity = validityOf(workspace),
  ) {
    const { estimated } = workspace;
    this.workspace = workspace;
    this.progress = progress;
    this.shownTraces = shownTraces;
    this.validity = validity;
    this.estimated = estimated && haveSameInputs(estimated, workspace) ? estimated : null;
    const twin = others.find(
      (other) => other.estimated === this.estimated && haveSameInputs(other.workspace, workspace),
    );
    this.known = twin?.known ?? { tuning: this.estimated?.tuning ?? undefined };
  }

  /** For a workspace of which nothing can be computed. */
  static failed(workspace: Workspace, fault: Blocker): Evaluation {
    return new Evaluation(
      workspace,
      () => undefined,
      () => 'none',
      [],
      blockedBy(fault),
    );
  }

  /** The problem, tuned to the present values, if its equations can be integrated. */
  get problem(): Problem {
    const { problem, fatal } = this.validity;
    if (!problem) throw refusal(fatal);
    return (this.tunedProblem ??= withTuning(problem, (this.known.tuning ??= tuned(problem, this.progress).tuning)));
  }

  /** The same, if a fit can start. */
  get problemToFit(): Problem {
    problemToFit(this.validity);
    return this.problem;
  }

  /** The same, for a fit to start from. */
  get problemToStart(): Problem {
    return this.estimated ? this.problemToFit : tunedToStart(problemToFit(this.validity), this.progress);
  }

  get match(): Match {
    const { problem, blockers } = this.validity;
    if (problem && !this.known.match) {
      const wanted = this.shownTraces();
      this.known.simulation = { wanted, result: this.simulate(wanted) };
    }
    const match = this.known.match ?? NO_MATCH;
    return blockers.length > 0 ? { ...match, cost: null, merit: null } : match;
  }

  simulate(wanted: WantedTraces): Simulation {
    const { known } = this;
    const result =
      known.simulation?.wanted === wanted ? known.simulation.result : simulate(this.problem, wanted, this.progress);
    known.simulation = undefined;
    known.match ??= { cost: result.cost, merit: result.merit, figures: result.figures, failure: result.failure };
    return result;
  }

  /** Null unless the values are estimates. */
  get assessment(): Assessment | null {
    if (!this.estimated || this.validity.blockers.length > 0) return null;
    const { assessment, restoredFrom } = this.estimated;
    if (this.known.assessment === undefined)
      this.known.assessment = assessment ?? assess(this.problem, restoredFrom !== undefined, this.progress);
    return this.known.assessment;
  }

  /** NaN for what is not determined. */
  get correctedCovariance(): Float64Array | null {
    const { assessment } = this;
    return assessment && (this.known.corrected ??= correctedCovarianceOf(this.problem, assessment, this.progress));
  }

  /** One for each unknown. */
  get correctedBounds(): readonly (number | null)[] | null {
    const stored = this.assessment && this.estimated?.restoredFrom?.correctedBounds;
    if (stored) return stored;
    const covariance = this.correctedCovariance;
    if (!covariance) return null;
    const { unknowns } = this.problem;
    return unknowns.map((_, i) => Math.sqrt(covariance[i * unknowns.length + i]) || null);
  }

  /** `name` is that of an unknown, such as `cm0[2]`. */
  correctedBoundOf(name: string): number | null {
    return this.correctedBounds?.[this.problem.unknowns.findIndex((each) => each.name === name)] ?? null;
  }

  /** Empty unless the values are estimates from the frequency domain. */
  get frequencyResponses(): FrequencyResponse[] {
    if (!traitsOf(this.workspace.status).matchesSpectra || !this.assessment) return [];
    return (this.known.frequencyResponses ??= fittedResponsesOf(this.problem, this.progress));
  }

  /** Warnings of coarse steps and wild samples. Empty unless the values are estimates. */
  get doubts(): string[] {
    if (!this.assessment) return [];
    const { problem } = this;
    const ofWild = problem.options.loss === 'robust' ? describeWildSamples(problem, this.match.figures) : [];
    return [...(this.known.stepWarnings ??= warnOfSteps(problem, this.progress)), ...ofWild];
  }

  get warnings(): string[] {
    const { data } = this.workspace;
    const isWhole = this.estimated?.assessment ?? this.estimated?.restoredFrom;
    const ofFit = this.estimated && isWhole ? this.estimated.warnings : (this.assessment?.uncertainty.warnings ?? []);
    return [...(data?.warnings ?? []), ...this.validity.warnings, ...this.doubts, ...ofFit];
  }
}
