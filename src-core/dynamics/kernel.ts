/** The boundary between a model's equations and the estimator: integration, one block of samples at a time. */
import type { SampleRange } from '../signal/series.ts';
import type { Options } from '../status/options.ts';

/** A parameter or constant is built into the kernel as a number, or read from its variables. */
export type Binding = number | { readonly variable: number };

/** All that decides a kernel's code. Lists follow the model's order. */
export interface Configuration {
  readonly parameters: readonly Binding[];
  readonly constants: readonly Binding[];
  readonly flags: readonly boolean[];
  readonly activeStates: readonly boolean[];
  readonly activeResponses: readonly boolean[];
  /** The first `freeCount` variables have sensitivities. The rest only differ from window to window. */
  readonly freeCount: number;
  readonly variableCount: number;
  readonly integration: Options['integMeth'];
  /** In place of the model's feedback, pulls these states toward their measurements. For `guess`. */
  readonly observer: { readonly gain: number; readonly states: readonly boolean[] } | null;
}

/** A measured signal that a kernel reads. A target keeps its missing samples; an input has them bridged. */
export interface SignalUse {
  readonly name: string;
  readonly role: 'target' | 'input';
  /** An input that only the initial conditions read. */
  readonly atStartOnly: boolean;
}

export interface KernelData {
  readonly time: Float64Array;
  /** One for each of the kernel's `signals`. */
  readonly columns: readonly Float64Array[];
  /** One for each active state; Infinity for none. */
  readonly limits: readonly number[];
}

export interface KernelWindow extends SampleRange {
  /** A delayed signal may be read anywhere in this. */
  readonly maneuver: SampleRange;
}

/** The places of what `compare` sums over the samples that are not missing. */
export const Total = {
  count: 0,
  residualSquares: 1,
  measuredSum: 2,
  measuredSquares: 3,
  computedSum: 4,
  computedSquares: 5,
} as const;
export const TOTAL_COUNT = Object.keys(Total).length;

/** One block of results, for the active states and responses only. */
export interface Block {
  readonly capacity: number;
  readonly responseCount: number;
  /** `[sample * responseCount + response]`. A target is NaN where the measurement is missing. */
  readonly computed: Float64Array;
  readonly targets: Float64Array;
  /** `[sample * stateCount + state]`, before feedback. */
  readonly states: Float64Array;
  /** Of the response last compared. */
  readonly residuals: Float64Array;
  readonly rows: SensitivityRows;
  /** How many of the values that `count` samples have in `computed` come before the first too large or no number. */
  countSound(count: number): number;
  /**
   * Puts one response's residuals, 0 where missing, in its rows or in `residuals`. Returns its totals, which last until
   * the next call. The measured and computed values in them are taken about `origin`.
   */
  compare(response: number, count: number, into: 'rows' | 'residuals', origin?: number): Float64Array;
}

export interface SensitivityRows {
  /** `[(response * capacity + sample) * width + variable]`. The column after the last is for the residual. */
  readonly values: Float64Array;
  readonly width: number;
  /** `[(response * width + i) * width + j]`; at least the upper triangle is kept. */
  readonly products: Float64Array;
  /** Adds the outer products of each response's first `count` rows to `products`. */
  accumulate(count: number): void;
}

export interface Kernel {
  readonly signals: readonly SignalUse[];
  /** The model's `require` statements that do not hold at these variables. */
  unmetRequirements(variables: Float64Array): { message: string; constant: string | null }[];
  /** Whether `advance` can fill the rows itself. If not, the estimator takes differences. */
  readonly hasExactSensitivities: boolean;
  /** Whether a delay or a skew makes it read the signals elsewhere in the maneuver. */
  readonly readsOutsideWindows: boolean;
  /** Whether any state is corrected after each sample. */
  readonly hasFeedback: boolean;
  readonly block: Block;
  /** The active states where integration has got to. The caller may save and restore it between blocks. */
  readonly state: Float64Array;
  setVariables(variables: Float64Array): void;
  begin(data: KernelData, window: KernelWindow): void;
  /** Fills the block from sample `first`. Returns fewer than `count` where a state passes its limit. */
  advance(first: number, count: number, withSensitivities: boolean): number;
  /** Lets go of the data, since a kernel is kept for later use. */
  end(): void;
  /** Names the statement that gives no number at this sample or in the step after it. A null state is the initial one. */
  blame(sample: number, stateThere: Float64Array | null): string | undefined;
  /** The equations at one point, with no integration. `signals` has a value for each of the kernel's. */
  probe(state: ArrayLike<number>, signals: ArrayLike<number>, time: number): { rates: number[]; responses: number[] };
}
