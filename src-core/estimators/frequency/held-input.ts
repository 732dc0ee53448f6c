/**
 * The sampled response to an input that is held between samples, with all its aliases: the zero-order hold's exact
 * discrete equivalent. With a step T, a delay of m + f steps and z = exp(j omega T),
 *
 *   (z - 1) X = P X + (G0 + (G - G0) / z) U / z^m,   Y = C X + D U / z^ceil(m + f)
 *
 * where [P G] is the top of exp([A B; 0 0] T) - I, and G0 is the G of a step of (1 - f) T.
 */
import type { LinearValues } from '../../dynamics/graph/linear-form.ts';
import { type Complex, product, turnedBy } from '../../linalg/complex.ts';
import { exponentialLessOne, type MatrixWithSlopes } from '../../linalg/exponential.ts';
import { resolventOf } from './resolvent.ts';

/** A delay within this share of a whole number of steps is whole: the rest is the rounding of the times. */
const ROUNDING = 1e-6;

export class HeldInput {
  private readonly values: LinearValues;
  private readonly column: number;
  private readonly step: number;
  private readonly n: number;
  private readonly wholeSteps: number;
  private readonly isBetweenSamples: boolean;
  private readonly whole: MatrixWithSlopes;
  /** G0, and its slope by each free variable. */
  private readonly early: Float64Array[];
  private readonly resolve: ReturnType<typeof resolventOf>;
  private readonly resolvent: Float64Array;
  /** Each value, and then its slopes. They are filled anew at each frequency. */
  private readonly states: Float64Array[];
  private readonly gains: Float64Array[];

  constructor(values: LinearValues, n: number, input: number, step: number, freeCount: number) {
    [this.values, this.n, this.column, this.step] = [values, n, n + input, step];
    const size = n + 1;
    const [value, ...slopes] = Array.from({ length: freeCount + 1 }, () => new Float64Array(size * size));
    for (const entry of values.entries) {
      if (entry.row >= n || (entry.column >= n && entry.column !== this.column)) continue;
      const at = entry.row * size + Math.min(entry.column, n);
      value[at] = entry.value;
      for (const [free, slope] of entry.slopes) if (free < freeCount) slopes[free][at] = slope;
    }
    const shift = values.inputShifts[input];
    this.wholeSteps = Math.floor(ROUNDING - shift.value / step);
    const fraction = -shift.value / step - this.wholeSteps;
    this.isBetweenSamples = fraction > ROUNDING;
    this.whole = exponentialLessOne({ value, slopes }, step);
    const part = fraction === 0 ? this.whole : exponentialLessOne({ value, slopes }, (1 - fraction) * step);
    const inputColumn = (matrix: Float64Array) => Float64Array.from({ length: n }, (_, i) => matrix[i * size + n]);
    this.early = [part.value, ...part.slopes].map(inputColumn);
    const b = inputColumn(value);
    for (const [free, slope] of shift.slopes)
      for (let i = 0; free < freeCount && i < n; i++)
        for (let j = 0; j < n; j++)
          this.early[free + 1][i] += slope * (part.value[i * size + j] + Number(i === j)) * b[j];
    this.resolve = resolventOf(this.whole.value.filter((_, at) => at < n * size && at % size < n));
    this.resolvent = new Float64Array(2 * n * n);
    this.states = this.early.map(() => new Float64Array(2 * n));
    this.gains = this.early.map(() => new Float64Array(2 * values.targetShifts.length));
  }

  /** The gain to each response, as a complex vector, and then its slope by each free variable. */
  gainsAt(frequency: number): Float64Array[] {
    const { n, values, resolvent, states, gains } = this;
    const angle = frequency * this.step;
    this.resolve([-2 * Math.sin(angle / 2) ** 2, Math.sin(angle)], resolvent);
    const now = turnedBy(-angle * this.wholeSteps);
    const before = product(now, turnedBy(-angle));
    const through: Complex = this.isBetweenSamples ? before : now;
    for (let k = 0; k < states.length; k++) {
      this.findStates(k, now, before);
      gains[k].fill(0);
    }
    for (const { row, column, value, slopes } of values.entries) {
      if (row < n || (column >= n && column !== this.column)) continue;
      for (let part = 0, at = 2 * (row - n); part < 2; part++, at++) {
        const seen = column < n ? states[0][2 * column + part] : through[part];
        gains[0][at] += value * seen;
        for (const [free, slope] of slopes) if (free + 1 < states.length) gains[free + 1][at] += slope * seen;
        for (let k = 1; column < n && k < states.length; k++) gains[k][at] += value * states[k][2 * column + part];
      }
    }
    values.targetShifts.forEach(({ value: shift }, r) => {
      for (const own of shift === 0 ? [] : gains)
        own.set(product([own[2 * r], own[2 * r + 1]], turnedBy(-frequency * shift)), 2 * r);
    });
    return gains;
  }

  /** X for a unit input, or with k > 0 a slope of it. `now` and `before` delay the two samples that act within a step. */
  private findStates(k: number, now: Complex, before: Complex): void {
    const { n, resolvent } = this;
    const matrix = k > 0 ? this.whole.slopes[k - 1] : this.whole.value;
    const early = this.early[k];
    const known = this.states[0];
    const states = this.states[k].fill(0);
    for (let j = 0; j < n; j++) {
      const late = matrix[j * (n + 1) + n] - early[j];
      let re = early[j] * now[0] + late * before[0];
      let im = early[j] * now[1] + late * before[1];
      for (let i = 0; k > 0 && i < n; i++) {
        re += matrix[j * (n + 1) + i] * known[2 * i];
        im += matrix[j * (n + 1) + i] * known[2 * i + 1];
      }
      for (let i = 0, at = 2 * j; i < n; i++, at += 2 * n) {
        states[2 * i] += resolvent[at] * re - resolvent[at + 1] * im;
        states[2 * i + 1] += resolvent[at] * im + resolvent[at + 1] * re;
      }
    }
  }
}
