/** What follows from a workspace's inputs, each worked out when first wanted. */
import { correctedCovariance } from '../analysis/corrected-bounds.ts';
import { warnOfStiffness } from '../analysis/stiffness.ts';
import type { Progress } from '../base/progress.ts';
import { assess, type Assessment } from '../estimators/fit.ts';
import type { Problem } from '../estimators/problem.ts';
import { type Match, measureMatch, simulate, type Simulation } from '../estimators/simulate.ts';
import { checkValidity, NO_DATA, refusal, type Validity } from '../estimators/validity.ts';
import { type Estimated, haveSameInputs, type Workspace } from './workspace.ts';

const NO_MATCH: Match = { cost: null, figures: [], failure: null };

function validityOf({ model, status, data }: Workspace): Validity {
  return data
    ? checkValidity({ model, status, data })
    : { problem: null, fatal: [NO_DATA], blockers: [NO_DATA], warnings: [] };
}

export class Evaluation {
  readonly workspace: Workspace;
  readonly validity: Validity;
  private readonly progress: Progress;
  /** Null once the status has been edited since its values were estimated. */
  private readonly estimated: Estimated | null;
  private readonly known: {
    match?: Match;
    assessment?: Assessment | null;
    corrected?: Float64Array;
    stiffness?: string[];
  };

  /** Takes over whatever `earlier` found that still holds. */
  constructor(workspace: Workspace, progress: Progress, earlier?: Evaluation) {
    const { estimated } = workspace;
    this.workspace = workspace;
    this.progress = progress;
    this.validity = validityOf(workspace);
    this.estimated = estimated && haveSameInputs(estimated, workspace) ? estimated : null;
    this.known =
      earlier?.estimated === this.estimated && haveSameInputs(earlier.workspace, workspace) ? earlier.known : {};
  }

  /** The problem, if its equations can be integrated. */
  get problem(): Problem {
    if (!this.validity.problem) throw refusal(this.validity.fatal);
    return this.validity.problem;
  }

  get match(): Match {
    const { problem, blockers } = this.validity;
    const match = (this.known.match ??= problem ? measureMatch(problem, this.progress) : NO_MATCH);
    return blockers.length > 0 ? { ...match, cost: null } : match;
  }

  /** Not kept, since it is as large as the data. */
  simulate(withStates: boolean): Simulation {
    return simulate(this.problem, withStates, this.progress);
  }

  /** Null unless the values are estimates. */
  get assessment(): Assessment | null {
    if (!this.estimated || this.validity.blockers.length > 0) return null;
    if (this.known.assessment === undefined)
      this.known.assessment = this.estimated.assessment ?? assess(this.problem, this.progress);
    return this.known.assessment;
  }

  /** Allowing for coloured residuals. NaN for what is not determined. */
  get correctedCovariance(): Float64Array | null {
    const { assessment } = this;
    return assessment && (this.known.corrected ??= correctedCovariance(this.problem, assessment, this.progress));
  }

  /** One for each unknown. */
  get correctedBounds(): (number | null)[] | null {
    const covariance = this.correctedCovariance;
    if (!covariance) return null;
    const { unknowns } = this.problem;
    return unknowns.map((_, i) => Math.sqrt(covariance[i * unknowns.length + i]) || null);
  }

  /** Empty unless the values are estimates. */
  get stiffnessWarnings(): string[] {
    return this.assessment ? (this.known.stiffness ??= warnOfStiffness(this.problem)) : [];
  }

  get warnings(): string[] {
    const { data } = this.workspace;
    const ofFit = this.estimated?.assessment ? this.estimated.warnings : (this.assessment?.uncertainty.warnings ?? []);
    return [...(data?.warnings ?? []), ...this.validity.warnings, ...this.stiffnessWarnings, ...ofFit];
  }
}
