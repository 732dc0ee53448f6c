/**
 * Removes the bias that interpolation puts on the estimate of a response's time skew.
 *
 * A recording z that is read a fraction f of the way between two samples has less noise, by 2 f (1 - f) of its
 * variance. The cost then dips halfway between samples, and pulls the skew there by many bounds. So while the skew is
 * free, each sample adds f (1 - f) e^2 to the squares, where e is the step of z less that of the computed response:
 * on average just what the interpolation took out.
 *
 * The slope of z is as noisy as z, and would pass for information. The row of sensitivities gets the computed
 * response's slope in its place, and `descent` makes up the difference, so that the gradient stays exact.
 */
import { keyOf } from '../../base/names.ts';
import { SignalReader } from '../../dynamics/signal-reader.ts';
import type { Problem, ProblemWindow } from './problem.ts';
import { lossOf, type ResponseLoss } from '../passes/response-loss.ts';

/** What a window adds to one response's sums. */
export interface SkewSums {
  readonly response: number;
  readonly squares: number;
  /** To sum(S' r), for each of the window's free variables. */
  readonly descent: Float64Array;
}

/** The computed response at one sample. */
interface Computed {
  time: number;
  value: number;
  readonly slopes: Float64Array;
}

export const skewsIn = (problem: Problem, window: ProblemWindow, variables: Float64Array): Skew[] =>
  problem.freeSkews.map(({ response, column }) => new Skew(problem, window, response, column, variables[column]));

class Skew implements SkewSums {
  readonly response: number;
  readonly descent: Float64Array;
  squares = 0;
  private readonly problem: Problem;
  private readonly column: number;
  private readonly lag: number;
  private readonly slot: number;
  private readonly reader = new SignalReader();
  private readonly loss: ResponseLoss;
  /** The last three samples, by their count modulo 3. */
  private readonly recent: readonly Computed[];
  private seen = 0;

  constructor(problem: Problem, window: ProblemWindow, response: number, column: number, lag: number) {
    const key = keyOf(problem.responses[response].name);
    this.problem = problem;
    this.response = response;
    this.column = column;
    this.lag = lag;
    this.descent = new Float64Array(window.unknowns.length);
    this.loss = lossOf(problem, response);
    this.recent = [0, 1, 2].map(() => ({ time: 0, value: 0, slopes: new Float64Array(this.descent.length) }));
    this.slot = problem.kernel.signals.findIndex(({ name, role }) => role === 'target' && keyOf(name) === key);
    this.reader.begin(problem.kernelData, window);
  }

  addBlock(first: number, count: number, withSensitivities: boolean): void {
    const { reader, response, column, descent, recent } = this;
    const { computed, targets, rows, capacity, responseCount } = this.problem.kernel.block;
    for (let i = 0; i < count; i++, this.seen++) {
      const at = i * responseCount + response;
      const before = recent[(this.seen + 2) % 3];
      const now = recent[this.seen % 3];
      now.time = reader.timeOf(first + i);
      now.value = computed[at];
      if (withSensitivities) {
        const row = (response * capacity + i) * rows.width;
        for (let k = 0; k < descent.length; k++) now.slopes[k] = rows.values[row + k];
        const recordedSlope = reader.slopeAt(this.slot, now.time + this.lag);
        const noise = this.seen > 0 ? recordedSlope - (now.value - before.value) / (now.time - before.time) : 0;
        now.slopes[column] += recordedSlope;
        rows.values[row + column] += noise;
        const residual = targets[at] - computed[at];
        descent[column] -= noise * residual * this.loss.weight(residual ** 2) || 0;
      }
      if (this.seen >= 2) this.addLostNoise(recent[(this.seen + 1) % 3], before, now, withSensitivities);
    }
  }

  /** For the middle one of three samples. */
  private addLostNoise(before: Computed, middle: Computed, after: Computed, withSensitivities: boolean): void {
    const { reader, slot, column, descent, loss } = this;
    const when = middle.time + this.lag;
    const sample = reader.seek(slot, when);
    const past = when - reader.timeOf(sample);
    const recorded = reader.data.columns[slot];
    const step = reader.timeOf(sample + 1) - reader.timeOf(sample);
    const fraction = past / step;
    const back = step / (middle.time - before.time);
    const ahead = step / (after.time - middle.time);
    const rise = (a: number, b: number, c: number) => fraction * back * (b - a) + (1 - fraction) * ahead * (c - b);
    const error = recorded[sample + 1] - recorded[sample] - rise(before.value, middle.value, after.value);
    if (!(past > 0) || sample === reader.last || Number.isNaN(error)) return;
    // A step has twice the variance of a sample.
    const square = 2 * loss.value(error ** 2 / 2);
    this.squares += fraction * (1 - fraction) * square;
    const share = fraction * (1 - fraction) * loss.weight(error ** 2 / 2);
    if (!withSensitivities) return;
    for (let k = 0; k < descent.length; k++)
      descent[k] += share * error * rise(before.slopes[k], middle.slopes[k], after.slopes[k]);
    const bend = back * (middle.value - before.value) - ahead * (after.value - middle.value);
    descent[column] += (share * error * bend - (0.5 - fraction) * square) / step;
  }
}
