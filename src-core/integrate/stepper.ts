/**
 * One step of any method in the table. The sensitivities take the same stages as the state, with the rates
 * K = A S + B, so that they are the exact derivatives of the step. An implicit stage is solved by Newton's method.
 */
import { solveInPlace } from '../linalg/lu.ts';
import { addScaled } from '../linalg/vectors.ts';
import type { Method } from './methods.ts';
import type { Linearization, Ode, Solution } from './ode.ts';

/** Unless it is `done`, the solution is as it was. */
type StepResult = 'done' | 'diverged' | 'inaccurate';

const MOST_NEWTON_ITERATIONS = 25;
/** Newton's method squares the error, so after so small a correction none is left. */
const LAST_CORRECTION = 1e-10;
/**
 * A correction below this share of the largest state is rounding error, which a state near zero inherits from the
 * others.
 */
const ROUNDING = 1e-15;
/** The error of a smaller state is judged against this much of the largest. */
const LEAST_SIZE = 1e-6;

export class Stepper {
  readonly method: Method;
  private readonly ode: Ode;
  /** For each stage, the rates of the state and of the sensitivities. */
  private readonly rates: Float64Array[];
  private readonly sensitivityRates: Float64Array[];
  /** A stage's state before its implicit part, and after. */
  private readonly known: Float64Array;
  private readonly staged: Float64Array;
  private readonly knownSensitivities: Float64Array;
  private matrices: (Linearization & { readonly implicit: Float64Array }) | undefined;

  constructor(ode: Ode, method: Method) {
    const { size, width } = ode;
    this.ode = ode;
    this.method = method;
    this.rates = method.stages.map(() => new Float64Array(size));
    this.sensitivityRates = method.stages.map(() => new Float64Array(size * width));
    this.known = new Float64Array(size);
    this.staged = new Float64Array(size);
    this.knownSensitivities = new Float64Array(size * width);
  }

  /** `tolerance` is for the relative error of the step, where the method can tell that. */
  step(from: number, to: number, { state, sensitivities }: Solution, tolerance = Infinity): StepResult {
    const { ode, rates, sensitivityRates, known, knownSensitivities } = this;
    const { stages, implicitness } = this.method;
    const length = to - from;
    if (length === 0) return 'done';
    this.staged.set(state);
    for (let i = 0; i < stages.length; i++) {
      const { reach, coupling } = stages[i];
      const time = from + reach * length;
      combine(known, state, length, coupling, rates);
      if (implicitness > 0) {
        if (!this.solveStage(time, implicitness * length, rates[i])) return 'diverged';
      } else if (sensitivities) {
        ode.linearize(time, known, this.work);
        rates[i].set(this.work.rates);
      } else ode.rates(time, known, rates[i]);
      if (!sensitivities) continue;
      combine(knownSensitivities, sensitivities, length, coupling, sensitivityRates);
      this.findSensitivityRates(implicitness * length, sensitivityRates[i]);
    }
    if (tolerance < Infinity && this.errorOf(length, state) > tolerance) return 'inaccurate';
    stages.forEach(({ weight }, i) => {
      addScaled(state, weight * length, rates[i]);
      if (sensitivities) addScaled(sensitivities, weight * length, sensitivityRates[i]);
    });
    return 'done';
  }

  /** The largest among the states. It is filtered, since stiff parts damp their own error (Hairer and Wanner, IV.8). */
  private errorOf(length: number, state: Float64Array): number {
    const { stages, embedded, implicitness } = this.method;
    if (!embedded) return 0;
    const errors = this.known.fill(0);
    stages.forEach(({ weight }, i) => addScaled(errors, (weight - embedded[i]) * length, this.rates[i]));
    this.solveImplicit(implicitness * length, errors, 1);
    const sizes = state.map((value, i) => Math.max(Math.abs(value), Math.abs(this.staged[i])));
    const least = LEAST_SIZE * Math.max(...sizes);
    return Math.max(...errors.map((error, i) => Math.abs(error) / Math.max(sizes[i], least) || 0));
  }

  /** Made when first needed, since a large model may never need them. */
  private get work() {
    const { size, width } = this.ode;
    return (this.matrices ??= {
      rates: new Float64Array(size),
      byState: new Float64Array(size * size),
      byVariable: new Float64Array(size * width),
      implicit: new Float64Array(size * size),
    });
  }

  /** Solves staged = known + reach f(staged), starting from the stage before. */
  private solveStage(time: number, reach: number, rates: Float64Array): boolean {
    const { known, staged, work } = this;
    const correction = work.rates;
    for (let iteration = 0; iteration < MOST_NEWTON_ITERATIONS; iteration++) {
      this.ode.linearize(time, staged, work);
      for (let i = 0; i < staged.length; i++) correction[i] = known[i] + reach * correction[i] - staged[i];
      this.solveImplicit(reach, correction, 1);
      let [largest, excess] = [0, 0];
      for (let i = 0; i < staged.length; i++) {
        staged[i] += correction[i];
        const size = Math.abs(staged[i]) + Math.abs(known[i]);
        largest = Math.max(largest, size);
        excess = Math.max(excess, Math.abs(correction[i]) - LAST_CORRECTION * size);
      }
      if (!Number.isFinite(largest)) return false;
      if (excess > ROUNDING * largest) continue;
      // Not f(staged), which would multiply the last rounding error by the stiffness.
      for (let i = 0; i < staged.length; i++) rates[i] = (staged[i] - known[i]) / reach;
      return true;
    }
    return false;
  }

  /** (I - reach A) K = A S + B */
  private findSensitivityRates(reach: number, into: Float64Array): void {
    const { size, width } = this.ode;
    const { byState, byVariable } = this.work;
    const known = this.knownSensitivities;
    into.set(byVariable);
    for (let i = 0; i < size; i++) {
      for (let j = 0; j < size; j++) {
        const slope = byState[i * size + j];
        if (slope !== 0) for (let k = 0; k < width; k++) into[i * width + k] += slope * known[j * width + k];
      }
    }
    if (reach > 0) this.solveImplicit(reach, into, width);
  }

  private solveImplicit(reach: number, sides: Float64Array, width: number): void {
    const { size } = this.ode;
    const { byState, implicit } = this.work;
    for (let k = 0; k < implicit.length; k++) implicit[k] = -reach * byState[k];
    for (let i = 0; i < size; i++) implicit[i * size + i] += 1;
    solveInPlace(implicit, size, sides, width);
  }
}

function combine(
  into: Float64Array,
  start: Float64Array,
  length: number,
  coupling: readonly number[],
  rates: readonly Float64Array[],
): void {
  into.set(start);
  for (let j = 0; j < coupling.length; j++) if (coupling[j] !== 0) addScaled(into, coupling[j] * length, rates[j]);
}
