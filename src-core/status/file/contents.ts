import type { Mapping } from '../../data/time-history.ts';
import type { Options } from '../options.ts';
import type { DataFile, NoiseLevel, Window } from '../status.ts';

/** The version of the records that version 2.1 does not have. Raise it when an older release would misread a file. */
export const FORMAT_VERSION = 3;

/** The word that stands for the standard aircraft in place of a model file's name. */
export const STANDARD_MODEL = 'standard';

/** The state limit that stands for none. It fits a single-precision Fortran real. */
export const NO_LIMIT = 1e38;

export interface ClockSpan {
  readonly start: number;
  readonly end: number;
}

export interface NamedRecord {
  readonly name: string;
  readonly line: number;
}

/** What a status file says, before it meets a model or data. A field that is undefined keeps its value. */
export interface StatusContents {
  readonly file: string;
  readonly warnings: string[];
  /** Written by this program, so that a setting with no record is at its default and not merely unmentioned. */
  isComplete: boolean;
  /** Absent in a file of version 2.1. */
  format?: number;
  title?: string;
  /** Null for the standard aircraft. */
  modelFile?: string | null;
  readonly dataFiles: DataFile[];
  readonly mappings: Mapping[];
  options: Partial<Options>;
  readonly parameters: (NamedRecord & { predicted?: number; value?: number; active?: boolean; bound?: number })[];
  readonly limits: (NamedRecord & { min: number | null; max: number | null })[];
  readonly priors: (NamedRecord & { prior: number })[];
  readonly each: (NamedRecord & { window: number; value: number; bound?: number })[];
  readonly constants: (NamedRecord & { value?: number; maneuver?: number })[];
  readonly flags: (NamedRecord & { active?: boolean })[];
  readonly states: (NamedRecord & { active?: boolean; limit?: number })[];
  readonly responses: (NamedRecord & { active?: boolean; weight?: number })[];
  readonly processNoises: (NamedRecord & NoiseLevel & { isNoiseFixed: boolean })[];
  readonly sensorNoises: (NamedRecord & NoiseLevel)[];
  readonly averages: (NamedRecord & { mean: number })[];
  readonly maneuvers: ClockSpan[];
  readonly windows: ClockSpan[];
  /** These replace `windows`, where a clock to the millisecond cannot say which samples are meant. */
  readonly exactWindows: Window[];
  readonly resultPieces: string[];
}
