import type { Finding } from '../base/finding.ts';
import { type SampleRange, statisticsOf } from '../signal/series.ts';
import type { FrequencyTable } from './frequency-table.ts';

export interface Maneuver extends SampleRange {
  readonly file: string;
  /** As the file names it. */
  readonly name?: string;
}

/** A signal that the model reads. */
export interface WantedSignal {
  readonly name: string;
  readonly unit: string;
}

/** `map SIGNAL = EXPRESSION`. */
export interface Mapping {
  readonly signal: string;
  readonly expression: string;
}

export interface Signal {
  /** In the model's unit; NaN where missing. */
  readonly values: Float64Array;
  /** Over the whole history, leaving out what is missing. */
  readonly mean: number;
  readonly min: number;
  readonly max: number;
  readonly missingCount: number;
  /** Where it came from, for people: the column or expression, and any conversion of units. */
  readonly source: string;
  /** The column or expression alone, as a mapping would write it. */
  readonly expression: string;
  readonly hasKnownUnit: boolean;
  /** Where it is slower than the time base: 1 at the samples that were measured. Only those count in a fit. */
  readonly realSamples?: Uint8Array;
}

/** The measured data as the engine sees them, whatever the files looked like. Time rises within a maneuver. */
export interface TimeHistory {
  /** What was injected into a closed loop, if the status names it and the files have it. */
  readonly reference?: Float64Array;
  /** Where the files hold a frequency response. The time is then only the number of a row. */
  readonly frequencyTable?: FrequencyTable;
  readonly time: Float64Array;
  readonly maneuvers: readonly Maneuver[];
  /** Whether a file's streams were put onto one time base. */
  readonly isResampled?: boolean;
  /** By `keyOf(name)`. A signal that no file supplies is absent. */
  readonly signals: ReadonlyMap<string, Signal>;
  readonly warnings: readonly string[];
  /** Those of the warnings that come from a signal's size. */
  readonly doubts?: readonly Finding[];
}

/** A mapping that the program suggests and the user confirms. */
export interface Proposal extends Mapping {
  readonly reason: string;
}

/** The signal with other values, and with the mean and range of those. */
export const withValues = (signal: Signal, values: Float64Array): Signal => ({ ...signal, ...statisticsOf(values) });

export const withEachSignal = (data: TimeHistory, change: (signal: Signal, key: string) => Signal): TimeHistory => ({
  ...data,
  signals: new Map([...data.signals].map(([key, signal]) => [key, change(signal, key)])),
});
