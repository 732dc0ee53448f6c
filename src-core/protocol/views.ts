/** What the window shows of an open case. Plain data only: these cross threads and processes. */
import type { Finding } from '../base/finding.ts';
import type { Proposal } from '../data/time-history.ts';
import type { Blocker, FitOutcome, ResponseFigures } from '../estimators/results.ts';
import type { Traits } from '../estimators/traits.ts';
import type { ModelOutline } from '../model/outline.ts';
import type { SampleRange } from '../signal/series.ts';
import type { Status } from '../status/status.ts';
import type { Vocabulary } from './completion.ts';
import type { FitSummary, Mode, Review, SensorCheck } from './results.ts';

/** What `plot` and `thplot` last asked for. */
export interface PlotSettings {
  readonly controls: boolean;
  readonly residuals: boolean;
  readonly states: boolean;
  readonly extras: boolean;
  /** Only the windows, side by side. */
  readonly windows: boolean;
  /** With a filter: the model's own response, in place of the filter's. */
  readonly unfiltered: boolean;
  readonly disturbance: boolean;
  /** The charts of `thplot`, each a list of names for the `signal` request. If there are any, they replace the fit. */
  readonly charts: readonly (readonly string[])[];
}

export const DEFAULT_PLOT: PlotSettings = {
  controls: true,
  residuals: false,
  states: false,
  extras: false,
  windows: false,
  unfiltered: true,
  disturbance: false,
  charts: [],
};

/** The model, and the names that the window may show and complete. Sent only when the model changes. */
export interface Glossary {
  readonly model: ModelOutline;
  readonly modelText: string;
  readonly vocabulary: Vocabulary;
}

export type CaseView = CaseState & Glossary;

export interface CaseState {
  readonly folder: string;
  /** The file that a bare `save` writes. */
  readonly statusFile: string;
  readonly status: Status;
  readonly traits: Traits;
  /** Whether `identify` knows which presets to try. */
  readonly hasAxes: boolean;
  /** False for a module, and for the standard aircraft, which `model +copy FILE` makes editable. */
  readonly isModelEditable: boolean;
  /** The samples of each of `status.windows`. */
  readonly windows: readonly SampleRange[];
  /** The controls that the active equations use. */
  readonly drivingControls: readonly string[];
  /** Why `iterate` would refuse. */
  readonly blockers: readonly Blocker[];
  /** Those that are not among the findings. */
  readonly warnings: readonly string[];
  /** Those of the warnings that have a remedy. */
  readonly doubts: readonly Finding[];
  /** Until `isReviewed`, it holds only what needs no refit. */
  readonly review: Review;
  readonly isReviewed: boolean;
  /** What would settle the main estimates that the review did not find firm. */
  readonly advice: string | null;
  readonly cost: number | null;
  readonly merit: number | null;
  /** One for each active response. */
  readonly figures: readonly ResponseFigures[];
  /** The values are as `envelope` left them. */
  readonly isBuilt: boolean;
  /** The commands that give another flight these constants and sensors' positions. Empty until a constant is given. */
  readonly airplane: readonly string[];
  /** Why the mass cannot be right. */
  readonly massCaution: string | null;
  /** The last `iterate`. */
  readonly fit: FitOutcome | null;
  /** Null once the status has been edited since that fit. */
  readonly uncertainty: UncertaintyView | null;
  readonly fits: readonly FitSummary[];
  /** What `identify` did, a sentence to a line. */
  readonly account: readonly string[];
  readonly sensors: SensorCheck | null;
  readonly plot: PlotSettings;
  readonly liveFit: boolean;
  /** Opened with no status file. */
  readonly isNew: boolean;
  readonly hasUnsavedWork: boolean;
  readonly canUndo: boolean;
  readonly canRedo: boolean;
  /** The history entry that the present work descends from. */
  readonly historyHead: number | null;
  /** An entry that holds work in progress from a program that crashed; `revert` brings it back. */
  readonly recoveredEntry: number | null;
}

/** One item for each estimated value. A parameter with `+each` has several, named like `p0[2]`. */
export interface UncertaintyView {
  readonly names: readonly string[];
  /** Which of them a map of correlations shows. */
  readonly mapped: readonly number[];
  /** Null while a value or a window is being dragged. */
  readonly correctedBounds: readonly (number | null)[] | null;
  /** Row by row; NaN for what the data do not determine. */
  readonly correlations: Float64Array;
}

/** The first data file as it is, before mapping. The `signal` request gives a column's values. */
export interface ImportView {
  readonly file: string;
  readonly format: string;
  readonly sampleCount: number;
  readonly columns: readonly { readonly name: string; readonly unit: string }[];
  /** The maneuvers that the file names. */
  readonly parts: readonly { readonly name: string; readonly isChosen: boolean }[];
  /** For signals that are not yet supplied. */
  readonly proposals: readonly Proposal[];
  /** The model's constants that the file records, in the model's units. */
  readonly constants: readonly { readonly name: string; readonly value: number; readonly column: string }[];
  /** For `map +preset NAME`. */
  readonly presets: readonly { readonly name: string; readonly description: string; readonly fits: boolean }[];
}

export interface ModesView {
  /** Figures of handling, in words. */
  readonly handling?: readonly string[];
  readonly modes: readonly Mode[];
  readonly caveats: readonly string[];
}

/** What `terms` can be asked. */
export interface EquationsView {
  /** Each with the variables that its free parameters multiply. Those that have such come first. */
  readonly targets: readonly { readonly name: string; readonly variables: string[] }[];
  readonly variables: readonly string[];
}
