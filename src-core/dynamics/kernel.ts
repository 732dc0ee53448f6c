/** The boundary between a model's equations and the estimator: integration, one block of samples at a time. */
import type { MethodName } from '../integrate/methods.ts';
import { StepControl } from '../integrate/step-control.ts';
import type { Mesh } from '../integrate/step-plan.ts';
import type { SampleRange } from '../signal/series.ts';
import type { Binding, Form, SignalVariable } from './forms.ts';

/** All that decides what a kernel computes. Lists follow the model's order. */
export interface Configuration {
  readonly form: Form;
  readonly parameters: readonly Binding[];
  readonly constants: readonly Binding[];
  readonly flags: readonly boolean[];
  readonly activeStates: readonly boolean[];
  readonly activeResponses: readonly boolean[];
  /** The first `freeCount` variables have sensitivities. The rest only differ from window to window. */
  readonly freeCount: number;
  readonly variableCount: number;
  /** The method that is compiled in. Any other goes step by step. */
  readonly fusedMethod: 'runge-kutta' | 'euler';
  /** By key, the inputs that stay at each sample's value until the next. */
  readonly held: readonly string[];
  /** The responses to whose measurement a `mask` is added: 0, or NaN where a sample is not to count. */
  readonly masked: readonly string[];
  /** By key, signals that get a variable added where they start a state. The sensitivity to it is that to their noise. */
  readonly startShifts: readonly SignalVariable[];
  /** The free variables that shift the start of one window alone. */
  readonly offsets: readonly number[];
  /** In place of the model's feedback, pulls these states toward their measurements. With none, that is the open loop. */
  readonly observer: { readonly gain: number; readonly states: readonly boolean[] } | null;
}

/** The fixed values, which can mostly change with no new code: the parameters, the constants, and the observer's gain. */
export const givensOf = ({ parameters, constants, observer }: Configuration): number[] =>
  [...parameters, ...constants, observer?.gain ?? 0].map((binding) => (typeof binding === 'number' ? binding : NaN));

/**
 * A measured signal that a kernel reads. A target keeps its missing samples, and an input has them bridged. A slope is a
 * target's smoothed derivative, and the interval is the time to the next sample.
 */
export interface SignalUse {
  readonly name: string;
  readonly role: 'target' | 'input' | 'slope' | 'interval' | 'mask';
  /** An input that only the initial conditions read. */
  readonly atStartOnly: boolean;
  readonly isHeld: boolean;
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

/** How to get from each sample of a window to the next. */
export interface Stepping {
  readonly method: MethodName;
  readonly endsAtSwitches: boolean;
  /** Where the steps after a sample end, as fractions of the way. Null for one step each. */
  readonly stepEnds: ((sample: number) => readonly number[]) | null;
  /** The relative error at which a step of the stiff method is cut up. */
  readonly grossError: number;
  /** In place of `stepEnds`: the steps are chosen by their error, and recorded in the mesh. */
  readonly choosing?: { readonly control: StepControl; readonly mesh: Mesh };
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
  /** The columns of sensitivities in a row. */
  readonly freeCount: number;
  /** `[sample * responseCount + response]`. A target is NaN where the measurement is missing. */
  readonly computed: Float64Array;
  readonly targets: Float64Array;
  /** `[sample * stateCount + state]`, before feedback. */
  readonly states: Float64Array;
  /** `[sample * reportCount + report]` */
  readonly reports: Float64Array;
  readonly reportCount: number;
  /** Each has a row at each sample. Without a filter they are the responses. */
  readonly channelCount: number;
  /** The residuals of the response that `compare` was last called for. */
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

interface SensitivityRows {
  /** `[(channel * capacity + sample) * width + variable]`. The column after the last is for the residual. */
  readonly values: Float64Array;
  readonly width: number;
  /** `[(channel * width + i) * width + j]`; at least the upper triangle is kept. */
  readonly products: Float64Array;
  /** Adds the outer products of each channel's first `count` rows to `products`. */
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
  /** Whether the rates jump, or have a corner, at a moment that time decides. */
  readonly hasSwitches: boolean;
  /** About how many operations the rates take. */
  readonly workPerStage: number;
  /** For each active state, the signals and the variables that its initial value uses. */
  readonly starts: readonly { readonly signals: readonly string[]; readonly variables: readonly number[] }[];
  readonly block: Block;
  /** The active states where integration has got to, and then any of a filter's. The caller may save and restore it between blocks. */
  readonly state: Float64Array;
  setVariables(variables: Float64Array): void;
  begin(data: KernelData, window: KernelWindow): void;
  /** Fills the block from sample `first`. Returns fewer than `count` where a state passes its limit. */
  advance(first: number, count: number, withSensitivities: boolean, stepping: Stepping): number;
  /** Lets go of the data, since a kernel is kept for later use. */
  end(): void;
  /** Names the statement that gives no number at this sample or in the step after it. A null state is the initial one. */
  blame(sample: number, stateThere: Float64Array | null): string | undefined;
  /** The equations linearised, with no integration. Only for a kernel in the form of output error. */
  slopesAt(variables: Float64Array, point: OperatingPoint): Slopes;
}

export interface OperatingPoint {
  readonly state: readonly number[];
  /** One for each of the kernel's signals. */
  readonly signals: readonly number[];
  readonly time: number;
}

/** The derivatives of the rates and then of the responses, with respect to each state and each signal. */
export type Slopes = Record<'state' | 'signals', number[][]>;
