/** The active equations about a window's mean, at one frequency: with s = j omega, X = inverse(s - A) B U and Y = C X + D U. */
import { keyOf } from '../../base/names.ts';
import { CompiledKernel } from '../../dynamics/compiled-kernel.ts';
import { LinearForm, type LinearValues } from '../../dynamics/graph/linear-form.ts';
import type { OperatingPoint } from '../../dynamics/kernel.ts';
import { type Complex, product, turnedBy } from '../../linalg/complex.ts';
import { solveInPlace } from '../../linalg/lu.ts';
import { durationOf } from '../../status/windows.ts';
import { meanPointOf, simulationThatFollows } from '../problem/operating-point.ts';
import { variablesAt } from '../passes/pass.ts';
import type { Problem, ProblemWindow } from '../problem/problem.ts';
import type { Simulation } from '../passes/simulate.ts';

function formOf({ kernel }: Problem): LinearForm {
  if (!(kernel instanceof CompiledKernel)) throw new Error('A model that is given as functions has no linear form.');
  return kernel.linearForm;
}

/** The point stays where the problem was posed, so that the gradient is exact. */
const knownPoints = new WeakMap<ProblemWindow, OperatingPoint>();
const knownSimulations = new WeakMap<Problem['windows'], Simulation | null>();

function pointOf(problem: Problem, window: ProblemWindow): OperatingPoint {
  const {
    states,
    windows,
    setup: { data },
  } = problem;
  const simulated = () => {
    if (!states.some(({ name }, i) => !data.signals.has(keyOf(name)) && formOf(problem).variesWith(i))) return null;
    if (!knownSimulations.has(windows))
      knownSimulations.set(
        windows,
        simulationThatFollows(problem, () => undefined),
      );
    return knownSimulations.get(windows) ?? null;
  };
  const point = knownPoints.get(window) ?? meanPointOf(problem, window, simulated);
  knownPoints.set(window, point);
  return point;
}

export class FrequencyModel {
  readonly values: LinearValues;
  /** For each input, its place among the kernel's signals. */
  readonly slots: readonly number[];
  readonly stateCount: number;
  /** inverse(s - A), and [C inverse(s - A), I] as the measurements see it; complex, by rows. */
  readonly resolvent: Float64Array;
  readonly outputMap: Float64Array;
  private readonly dynamics: Float64Array;
  private readonly squared: Float64Array;
  private readonly holds: readonly number[];
  private frequency = 0;

  /** `problem` must be in the form of output error. */
  constructor(problem: Problem, window: ProblemWindow, unknowns: Float64Array) {
    const {
      setup: { data },
      kernel,
      states,
      responses,
    } = problem;
    const form = formOf(problem);
    const [n, seconds] = [states.length, durationOf(data, window)];
    this.values = form.at(variablesAt(window, unknowns), pointOf(problem, window));
    [this.slots, this.stateCount] = [form.slots, n];
    this.holds = form.slots.map((slot) => (kernel.signals[slot].isHeld ? seconds / (window.last - window.first) : 0));
    const dynamics = (this.dynamics = new Float64Array(n * n));
    for (const { row, column, value } of this.values.entries)
      if (row < n && column < n) dynamics[row * n + column] = value;
    this.squared = dynamics.map((_, at) => {
      let sum = 0;
      for (let k = 0; k < n; k++) sum += dynamics[at - (at % n) + k] * dynamics[k * n + (at % n)];
      return sum;
    });
    this.resolvent = new Float64Array(2 * n * n);
    this.outputMap = new Float64Array(2 * responses.length * (n + responses.length));
  }

  /** inverse(s - A) = -(A + s) inverse(A A + omega^2), which needs no complex elimination. */
  tuneTo(frequency: number): void {
    const { stateCount: n, resolvent, outputMap, values } = this;
    const [matrix, sides] = [this.squared.slice(), new Float64Array(2 * n * n)];
    this.frequency = frequency;
    for (let i = 0; i < n; i++) {
      matrix[i * (n + 1)] += frequency ** 2;
      for (let j = 0; j < n; j++) sides[2 * (i * n + j)] = -this.dynamics[i * n + j];
      sides[2 * i * (n + 1) + 1] = -frequency;
    }
    solveInPlace(matrix, n, sides, 2 * n);
    resolvent.set(sides);
    const width = 2 * (n + values.targetShifts.length);
    outputMap.fill(0);
    for (const { row, column, value } of values.entries)
      if (row >= n && column < n)
        for (let k = 0; k < 2 * n; k++) outputMap[(row - n) * width + k] += value * resolvent[2 * n * column + k];
    values.targetShifts.forEach(({ value: shift }, response) => {
      outputMap[response * width + 2 * (n + response)] = 1;
      for (let at = response * width; shift !== 0 && at < (response + 1) * width; at += 2)
        outputMap.set(product([outputMap[at], outputMap[at + 1]], turnedBy(-frequency * shift)), at);
    });
  }

  /** What its delay and its hold do to an input. */
  inputFactor(input: number): Complex {
    const half = (this.frequency * this.holds[input]) / 2;
    return product(turnedBy(this.frequency * this.values.inputShifts[input].value - half), [
      half ? Math.sin(half) / half : 1,
      0,
    ]);
  }

  /** From the signal in one slot to a response. */
  gain(response: number, slot: number): Complex {
    const width = 2 * (this.stateCount + this.values.targetShifts.length);
    return this.values.entries.reduce<Complex>(
      (sum, { row, column, value }) => {
        if (this.slots[column - this.stateCount] !== slot) return sum;
        const at = response * width + 2 * row;
        const [re, im] = product(
          [this.outputMap[at], this.outputMap[at + 1]],
          this.inputFactor(column - this.stateCount),
        );
        return [sum[0] + value * re, sum[1] + value * im];
      },
      [0, 0],
    );
  }
}
