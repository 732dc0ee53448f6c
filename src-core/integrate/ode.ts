/** Differential equations x' = f(t, x, p), as a stepper sees them. Matrices are stored row by row. */

export interface Linearization {
  readonly rates: Float64Array;
  /** A = df/dx */
  readonly byState: Float64Array;
  /** B = df/dp, with `width` values to a row. */
  readonly byVariable: Float64Array;
}

export interface Ode {
  readonly size: number;
  /** The length of a row of sensitivities. */
  readonly width: number;
  rates(time: number, state: Float64Array, into: Float64Array): void;
  linearize(time: number, state: Float64Array, into: Linearization): void;
  readonly switches?: Switches;
}

/** Conditions on time, at which f jumps or has a corner. Each has a *side* that stays constant in between. */
export interface Switches {
  sidesAt(time: number): Float64Array;
  /** Until the next call, f takes these sides whatever the time, and so is smooth. */
  hold(sides: Float64Array): void;
  /** The function of time whose crossing turns a switch, and its derivatives by the variables. */
  levelAt(index: number, time: number): { level: number; slopes: Float64Array };
}

export interface Solution {
  readonly state: Float64Array;
  /** S = dx/dp, or null where it is not wanted. */
  readonly sensitivities: Float64Array | null;
}

/** The rates and A by forward differences, which is all that Newton's method needs. */
export function linearizeByDifferences(
  rates: Ode['rates'],
  time: number,
  state: Float64Array,
  into: Linearization,
): void {
  rates(time, state, into.rates);
  const shifted = new Float64Array(state.length);
  state.forEach((value, j) => {
    const shift = 1e-7 * Math.abs(value) || 1e-10;
    rates(time, state.with(j, value + shift), shifted);
    shifted.forEach((rate, i) => (into.byState[i * state.length + j] = (rate - into.rates[i]) / shift));
  });
}
