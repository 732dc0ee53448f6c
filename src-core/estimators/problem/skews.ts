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
import { lossOf } from '../passes/response-loss.ts';

/** What a window adds to one response's sums. */
export interface SkewSums {
  readonly response: number;
  readonly squares: number;
  /** To sum(S' r), for each of the window's free variables. */
  readonly descent: Float64Array;
}

interface Computed {
  readonly time: number;
  readonly value: number;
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
  private recent: Computed[] = [];

  constructor(problem: Problem, window: ProblemWindow, response: number, column: number, lag: number) {
    const key = keyOf(problem.responses[response].name);
    this.problem = problem;
    this.response = response;
    this.column = column;
    this.lag = lag;
    this.descent = new Float64Array(window.unknowns.length);
    this.slot = problem.kernel.signals.findIndex(({ name, role }) => role === 'target' && keyOf(name) === key);
    this.reader.begin(problem.kernelData, window);
  }

  addBlock(first: number, count: number, withSensitivities: boolean): void {
    const { reader, response, column, problem } = this;
    const { computed, targets, rows, capacity } = problem.kernel.block;
    for (let i = 0; i < count; i++) {
      const [time, at] = [reader.timeOf(first + i), i * problem.responses.length + response];
      const row = (response * capacity + i) * rows.width;
      const slopes = rows.values.slice(row, row + (withSensitivities ? this.descent.length : 0));
      const before = this.recent.at(-1);
      if (withSensitivities) {
        const recordedSlope = reader.slopeAt(this.slot, time + this.lag);
        const noise = before ? recordedSlope - (computed[at] - before.value) / (time - before.time) : 0;
        slopes[column] += recordedSlope;
        rows.values[row + column] += noise;
        const residual = targets[at] - computed[at];
        this.descent[column] -= noise * residual * lossOf(problem, response).weight(residual ** 2) || 0;
      }
      this.recent = [...this.recent.slice(-2), { time, value: computed[at], slopes }];
      if (this.recent.length === 3) this.addLostNoise(this.recent);
    }
  }

  /** For the middle one of three samples. */
  private addLostNoise([before, middle, after]: readonly Computed[]): void {
    const { reader, slot, column, descent } = this;
    const when = middle.time + this.lag;
    const sample = reader.seek(slot, when);
    const past = when - reader.timeOf(sample);
    const recorded = reader.data.columns[slot];
    const step = reader.timeOf(sample + 1) - reader.timeOf(sample);
    const fraction = past / step;
    const [back, ahead] = [step / (middle.time - before.time), step / (after.time - middle.time)];
    const rise = (a: number, b: number, c: number) => fraction * back * (b - a) + (1 - fraction) * ahead * (c - b);
    const error = recorded[sample + 1] - recorded[sample] - rise(before.value, middle.value, after.value);
    if (!(past > 0) || sample === reader.last || Number.isNaN(error)) return;
    // A step has twice the variance of a sample.
    const loss = lossOf(this.problem, this.response);
    const square = 2 * loss.value(error ** 2 / 2);
    this.squares += fraction * (1 - fraction) * square;
    const share = fraction * (1 - fraction) * loss.weight(error ** 2 / 2);
    if (middle.slopes.length === 0) return;
    for (let k = 0; k < descent.length; k++)
      descent[k] += share * error * rise(before.slopes[k], middle.slopes[k], after.slopes[k]);
    const bend = back * (middle.value - before.value) - ahead * (after.value - middle.value);
    descent[column] += (share * error * bend - (0.5 - fraction) * square) / step;
  }
}
