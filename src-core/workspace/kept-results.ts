/** The results that a case keeps through edits, and stores with its status and in its history. All of it survives JSON. */
import { indexOfName } from '../base/names.ts';
import { isSameValue } from '../base/same-value.ts';
import type { FitOutcome, ResponseFigures } from '../estimators/results.ts';
import type { Review, SensorCheck, WindowPrediction } from '../protocol/results.ts';
import type { Status } from '../status/status.ts';

export interface LastFit {
  readonly outcome: FitOutcome;
  /** Where it began and how far it was allowed to go, so that a report can say how to repeat it. */
  readonly from: Status;
  readonly mostIterations: number;
}

export interface KeptFit {
  readonly name: string;
  /** With the estimates and their plain bounds. */
  readonly status: Status;
  /** Null for a model that comes with the program. */
  readonly modelText: string | null;
  readonly dataHash: string | null;
  readonly ending: LastFit;
  /** One for each unknown. */
  readonly correctedBounds: readonly (number | null)[] | null;
  readonly cost: number | null;
  readonly merit: number | null;
  readonly figures: readonly Pick<ResponseFigures, 'name' | 'rms' | 'rSquared' | 'theil'>[];
  readonly warnings: readonly string[];
  /** Until `isReviewed`, it holds only what needs no refit. */
  readonly review: Review;
  readonly isReviewed: boolean;
  readonly predictions: readonly WindowPrediction[] | null;
  /** What `identify` did to reach it. */
  readonly account: readonly string[];
  /** Whether `identify` chose its windows. */
  readonly hasFoundWindows?: boolean;
}

/** A setting that `identify` changed, as the commands that give it before and after. */
export interface SettingChange {
  /** Null for the check of the sensors. */
  readonly axis: string | null;
  readonly key: string;
  readonly given: string;
  readonly left: string;
}

/** The key of a change in a parameter's value. */
export const valueKey = (name: string): string => `value ${name}`;

export interface KeptResults {
  readonly fits: readonly KeptFit[];
  readonly sensors: SensorCheck | null;
  /** What `identify` did before any fit. */
  readonly account: readonly string[];
  /** Oldest first. They outlast the flight, as the settings do. */
  readonly changes?: readonly SettingChange[];
}

export const NO_RESULTS: KeptResults = { fits: [], sensors: null, account: [] };

/** What is left for another flight. */
export const withoutFlight = ({ changes }: KeptResults): KeptResults => ({
  ...NO_RESULTS,
  ...(changes && { changes }),
});

export const accountOf = ({ account, fits }: KeptResults): string[] => [
  ...account,
  ...fits.flatMap((fit) => fit.account),
];

/** A review does not count: it follows a fit by itself, and can be made again. */
export const haveSameFits = (a: KeptResults, b: KeptResults): boolean =>
  a.fits.length === b.fits.length &&
  a.fits.every(
    ({ name, ending }, i) => name === b.fits[i].name && isSameValue(ending.outcome, b.fits[i].ending.outcome),
  );

export const haveSameResults = (a: KeptResults, b: KeptResults): boolean =>
  haveSameFits(a, b) && isSameValue(a.sensors, b.sensors);

/** It takes the place of a fit of the same name. */
export function withFit(kept: KeptResults, fit: KeptFit): KeptResults {
  const index = indexOfName(kept.fits, fit.name);
  return { ...kept, fits: index < 0 ? [...kept.fits, fit] : kept.fits.with(index, fit) };
}
