/** What a kernel makes of a model's equations, for each estimator. */

/** A parameter or constant is built into the kernel as a number, or read from its variables. */
export type Binding = number | { readonly variable: number };

/** A variable that belongs to the signal with this key. */
export interface SignalVariable {
  readonly signal: string;
  readonly variable: number;
}

export interface FilterErrorForm {
  readonly kind: 'filter-error';
  /** F squared, for each active state. */
  readonly processVariances: readonly Binding[];
  /** For each active response. Null for one that the filter does not use. */
  readonly sensorVariances: readonly (Binding | null)[];
  /** For each of the configuration's `startShifts`. */
  readonly startVariances: readonly Binding[];
  /** P is carried over an interval in 2 to the power of this many parts. */
  readonly doublings: number;
  /**
   * For a response with a time skew, the nearest whole number of samples, in seconds. It is read there, and moved the rest of
   * the way along its smoothed slope. Interpolation would average its noise, which the filter takes to be white.
   */
  readonly anchors: readonly SignalVariable[];
}

export interface EquationErrorForm {
  readonly kind: 'equation-error';
  /** The states whose equations are matched, each to a measured rate or to the slope of a measurement. */
  readonly rates: readonly { readonly state: number; readonly signal: string; readonly role: 'target' | 'slope' }[];
  /** The responses that are matched as they stand. */
  readonly outputs: readonly number[];
  /** Half of the usual step, in seconds. */
  readonly heldDelay: number;
}

export type Form = { readonly kind: 'output-error' } | FilterErrorForm | EquationErrorForm;

/** What the filter reports at each sample. The first three have a value for each response, and the last for each state. */
export const Report = { innovation: 0, variance: 1, spread: 2, correction: 3 } as const;
