/** The status: everything the user can set, as one immutable value that survives JSON. */
import type { ReadOptions } from '../data/recording.ts';
import type { Mapping } from '../data/time-history.ts';
import { MINIMIZER_TABLE } from '../least-squares/table.ts';

export interface Estimate {
  readonly value: number;
  /** The Cramer-Rao bound from the last `iterate`; null where it is not known. */
  readonly bound: number | null;
}

export interface ParameterStatus extends Estimate {
  readonly name: string;
  readonly active: boolean;
  readonly predicted: number;
  /** The change in the last iteration. */
  readonly change: number;
  readonly min: number | null;
  readonly max: number | null;
  /** The standard deviation of a prior about the predicted value. */
  readonly prior: number | null;
  /** With `+each`, an estimate for each window; `value` and `bound` then repeat the first. */
  readonly each: readonly Estimate[] | null;
}

export interface ConstantStatus {
  readonly name: string;
  readonly value: number;
  /** Values that replace `value` in single maneuvers, which count from 1. */
  readonly byManeuver: readonly { readonly maneuver: number; readonly value: number }[];
}

export interface Switchable {
  readonly name: string;
  readonly active: boolean;
}

interface StateStatus extends Switchable {
  readonly limit: number | null;
}

interface ResponseStatus extends Switchable {
  readonly weight: number;
}

/** Seconds from the start of a maneuver, which counts from 1. */
export interface Window {
  readonly maneuver: number;
  readonly start: number;
  readonly end: number;
}

export const INTEGRATION_METHODS = ['runge-kutta', 'euler'] as const;
export const MINIMIZERS = Object.keys(MINIMIZER_TABLE) as readonly (keyof typeof MINIMIZER_TABLE)[];
export const GRADIENT_METHODS = ['exact', 'single-sided', 'double-sided'] as const;
export const WEIGHTINGS = ['fixed', 'auto'] as const;

/** The program variables, under the names that `set` and `show` use. */
export interface Options {
  readonly integMeth: (typeof INTEGRATION_METHODS)[number];
  readonly minMeth: (typeof MINIMIZERS)[number];
  readonly gradMeth: (typeof GRADIENT_METHODS)[number];
  readonly gradDelta: number;
  /** The percentage change in cost below which a fit has converged. */
  readonly bound: number;
  readonly msgLevel: number;
  readonly weights: (typeof WEIGHTINGS)[number];
  /** A longer step in time, in seconds, starts a new maneuver. */
  readonly gap: number;
}

export interface DataFile {
  readonly file: string;
  readonly options: ReadOptions;
}

/** Each list of named items follows the model's order. */
export interface Status {
  readonly title: string;
  /** Null for the standard aircraft. */
  readonly modelFile: string | null;
  readonly dataFiles: readonly DataFile[];
  readonly mappings: readonly Mapping[];
  readonly parameters: readonly ParameterStatus[];
  readonly constants: readonly ConstantStatus[];
  readonly flags: readonly Switchable[];
  readonly states: readonly StateStatus[];
  readonly responses: readonly ResponseStatus[];
  readonly windows: readonly Window[];
  readonly options: Options;
}
