/** The status: everything the user can set, as one immutable value that survives JSON. */
import { replaceControls } from '../base/characters.ts';
import { counted } from '../base/wording.ts';
import type { ReadOptions } from '../data/recording.ts';
import type { Mapping } from '../data/time-history.ts';
import type { Options } from './options.ts';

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

/** A level of noise that filter error estimates. Null until it has. */
export interface NoiseLevel {
  readonly noise: number | null;
  readonly noiseBound: number | null;
}

/** Its noise is the process noise, in its unit per root second. */
export interface StateStatus extends Switchable, NoiseLevel {
  readonly limit: number | null;
  readonly isNoiseFixed: boolean;
}

/** Its noise is the standard deviation of its sensor's. */
export interface ResponseStatus extends Switchable, NoiseLevel {
  readonly weight: number;
}

/** Seconds from the start of a maneuver, which counts from 1. */
export interface Window {
  readonly maneuver: number;
  readonly start: number;
  readonly end: number;
}

export interface DataFile {
  readonly file: string;
  readonly options: ReadOptions;
  /** Further files that stand beside it, as further columns. */
  readonly joined?: readonly string[];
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

const TITLE_LENGTH = 40;

/** A title is one line of at most 40 characters. */
export const asTitle = (text: string): string => [...replaceControls(text, ' ')].slice(0, TITLE_LENGTH).join('').trim();

export const describeDataFile = ({ file, joined = [] }: DataFile): string =>
  joined.length > 0 ? `${file} and ${counted(joined.length, 'more file')}` : file;
