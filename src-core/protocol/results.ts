/** What commands such as `review` and `validate` found, as the window shows it. */
import type { Finding, SignalStretch } from '../base/finding.ts';
import { formatNumber } from '../base/numbers.ts';
import { supportedDigits } from '../base/supported-digits.ts';
import type { Mapping } from '../data/time-history.ts';
import type { AirplaneViews } from './airplane.ts';
import type { FrequencyResponse } from './frequency.ts';
import type { Plan } from './plan.ts';
import type { ComputedView, MeasuredView } from './traces.ts';

export const VERDICTS = ['sound', 'doubtful', 'poor'] as const;
export type Verdict = (typeof VERDICTS)[number];

export const VERDICT_MEANINGS: Record<Verdict, string> = {
  sound: 'it passed every test that applies',
  doubtful: 'the model follows the data, but a main estimate depends on something unsettled',
  poor: 'the model does not predict, is not physical, or has no minimum',
};

export const describeVerdict = (verdict: Verdict): string => `Verdict: ${verdict}; ${VERDICT_MEANINGS[verdict]}.`;

export interface TestResult {
  readonly name: 'prediction' | 'estimators' | 'windows' | 'physics' | 'rivals';
  /** Null if it cannot apply, or the work ran out. */
  readonly passed: boolean | null;
  readonly message: string;
  /** Where the charts show its evidence. */
  readonly place: SignalStretch | null;
}

export const GRADES = ['firm', 'loose', 'unknown'] as const;
export type Grade = (typeof GRADES)[number];

/** What an estimate is worth. */
export interface Standing {
  /** Of an unknown, such as `cm0[2]`. */
  readonly name: string;
  /** The 95% interval to quote. Null where the data do not determine it. */
  readonly interval: readonly [low: number, high: number] | null;
  readonly grade: Grade;
  /** What would settle it. */
  readonly dependsOn: readonly string[];
}

export const GRADE_MEANINGS: Record<Grade, string> = {
  firm: 'the interval is within a quarter of the value, and no failed test bears on it',
  loose: 'its sign is known, but its size is not settled',
  unknown: 'the interval holds zero, or the fit is poor',
};

export const standingOf = ({ standings }: Pick<Review, 'standings'>, name: string): Standing | undefined =>
  standings.find((each) => each.name === name);

export interface Review {
  readonly verdict: Verdict | null;
  readonly findings: readonly Finding[];
  /** These are empty until the whole review has run. */
  readonly tests: readonly TestResult[];
  readonly standings: readonly Standing[];
  /** The trials for which the budget did not reach. */
  readonly untried: number;
}

export const NO_REVIEW: Review = { verdict: null, findings: [], tests: [], standings: [], untried: 0 };

export const describeTest = ({ passed }: TestResult): string =>
  passed === null ? 'not run' : passed ? 'passed' : 'failed';

export interface ValidationView {
  readonly file: string;
  readonly measured: MeasuredView;
  readonly computed: ComputedView;
  readonly refitted: readonly string[];
}

export interface TermStep {
  readonly term: string;
  readonly action: 'enters' | 'leaves';
  readonly partialF: number;
  /** By how much the step lowered the merit, and the lowest R squared after it. */
  readonly gain: number;
  readonly rSquared: number | null;
}

export interface FoundTerm {
  readonly term: string;
  readonly value: number;
  readonly bound: number | null;
}

export interface TermsQuestion {
  readonly target: string;
  readonly variables: readonly string[];
  readonly order: number;
  readonly cut?: number;
}

export interface TermsView {
  readonly question: TermsQuestion;
  readonly steps: readonly TermStep[];
  readonly terms: readonly FoundTerm[];
  readonly isApplied: boolean;
}

/** Each is there from its command until the next edit. */
export interface ResultViews extends AirplaneViews {
  readonly review?: Review;
  readonly validation?: ValidationView;
  readonly terms?: TermsView;
  readonly reconstruction?: Reconstruction;
  readonly bode?: FrequencyResponse;
  readonly plan?: Plan;
  readonly predictions?: readonly WindowPrediction[];
}

/** One of the fits that a case keeps. */
export interface FitSummary {
  readonly name: string;
  readonly verdict: Verdict | null;
  readonly converged: boolean;
  /** Whether the status is this fit. */
  readonly isPresent: boolean;
  readonly hasLostItsData: boolean;
}

/** What is missing, by name, before `identify` can start. */
export type IdentifyNeeds = Readonly<Record<'constants' | 'signals', readonly string[]>>;

/** A window, predicted by a fit to the others. */
export interface WindowPrediction {
  readonly window: number;
  /** By response. Empty where the others could not be fitted. */
  readonly rSquared: Readonly<Record<string, number | null>>;
}

export const predictedResponses = (predictions: readonly WindowPrediction[]): string[] => [
  ...new Set(predictions.flatMap(({ rSquared }) => Object.keys(rSquared))),
];

/** With measured = scale * true(time - lag) + bias. */
export type SensorFigures = Partial<
  Record<'scale' | 'bias' | 'lag', { readonly value: number; readonly bound: number | null }>
>;

export const describeMeasure = (measure: SensorFigures['bias'], plusOrMinus = '+-'): string =>
  measure
    ? (measure.bound ? supportedDigits(measure.value, measure.bound) : formatNumber(measure.value, 4)) +
      (measure.bound === null ? '' : ` ${plusOrMinus} ${formatNumber(measure.bound, 2)}`)
    : '';

export interface SensorCheck {
  readonly figures: Readonly<Record<string, SensorFigures>>;
  readonly wind?: Readonly<Record<'north' | 'east', { readonly value: number; readonly bound: number }>>;
  readonly remedies: readonly Finding[];
  readonly isApplied: boolean;
  /** As they stood after it. Under others it may no longer hold. */
  readonly mappings: readonly Mapping[];
}

/** Each sensor, and what the others say that it should read. */
export interface Reconstruction {
  readonly measured: MeasuredView | null;
  readonly computed: ComputedView;
}

export interface ResidualAnalysis {
  readonly name: string;
  readonly unit: string;
  /** Seconds. */
  readonly lags: Float64Array;
  readonly autocorrelation: Float64Array;
  /** White noise stays within plus or minus this at 95% of lags. */
  readonly whiteBand: number;
  /** Hertz. */
  readonly frequencies: Float64Array;
  /** One-sided power spectral density, in the unit squared per hertz. */
  readonly density: Float64Array;
}

/** A real eigenvalue, or a complex pair. */
export interface Mode {
  /** "short period" and so on; null where that is not clear. */
  readonly name: string | null;
  readonly real: number;
  readonly imaginary: number;
  /** Radians per second. */
  readonly naturalFrequency: number;
  readonly damping: number | null;
  /** Seconds. */
  readonly period: number | null;
  readonly timeToHalf: number | null;
  readonly timeToDouble: number | null;
}
