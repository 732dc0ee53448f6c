/** The active equations about a window's mean, at one frequency: with s = j omega, X = inverse(s - A) B U and Y = C X + D U. */
import { keyOf } from '../../base/names.ts';
import { CompiledKernel } from '../../dynamics/compiled-kernel.ts';
import { LinearForm, type LinearValues } from '../../dynamics/graph/linear-form.ts';
import type { OperatingPoint } from '../../dynamics/kernel.ts';
import { type Complex, product, turnedBy } from '../../linalg/complex.ts';
import type { SampleRange } from '../../signal/series.ts';
import { durationOf } from '../../status/windows.ts';
import { meanPointOf, simulationThatFollows } from '../problem/operating-point.ts';
import { variablesAt } from '../passes/pass.ts';
import type { Problem, ProblemWindow } from '../problem/problem.ts';
import type { Simulation } from '../passes/simulate.ts';
import { HeldInput } from './held-input.ts';
import { resolventOf } from './resolvent.ts';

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
  /** For each input: null unless it is held, and then the two above do not apply to it. */
  readonly held: readonly (HeldInput | null)[];
  private readonly resolve: ReturnType<typeof resolventOf>;
  private frequency = 0;

  /** `problem` must be in the form of output error. The samples of `stretch` give the length of a hold. */
  constructor(
    problem: Problem,
    window: ProblemWindow,
    unknowns: Float64Array,
    stretch: SampleRange | null,
    freeCount = 0,
  ) {
    const { setup, kernel, states, responses } = problem;
    const [form, n] = [formOf(problem), states.length];
    this.values = form.at(variablesAt(window, unknowns), pointOf(problem, window));
    [this.slots, this.stateCount] = [form.slots, n];
    const step = stretch && durationOf(setup.data, stretch) / (stretch.last - stretch.first);
    this.held = form.slots.map((slot, input) =>
      step && kernel.signals[slot].isHeld ? new HeldInput(this.values, n, input, step, freeCount) : null,
    );
    const dynamics = new Float64Array(n * n);
    for (const { row, column, value } of this.values.entries)
      if (row < n && column < n) dynamics[row * n + column] = value;
    this.resolve = resolventOf(dynamics);
    this.resolvent = new Float64Array(2 * n * n);
    this.outputMap = new Float64Array(2 * responses.length * (n + responses.length));
  }

  tuneTo(frequency: number): void {
    const { stateCount: n, resolvent, outputMap, values } = this;
    this.frequency = frequency;
    this.resolve([0, frequency], resolvent);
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

  /** What its delay does to an input that is not held. */
  inputFactor(input: number): Complex {
    return this.held[input] ? [0, 0] : turnedBy(this.frequency * this.values.inputShifts[input].value);
  }

  /** From the signal in one slot to a response. */
  gain(response: number, slot: number): Complex {
    const width = 2 * (this.stateCount + this.values.targetShifts.length);
    const ofHeld = this.held.reduce<Complex>(
      (sum, held, input) => {
        const gains = held && this.slots[input] === slot && held.gainsAt(this.frequency)[0];
        return gains ? [sum[0] + gains[2 * response], sum[1] + gains[2 * response + 1]] : sum;
      },
      [0, 0],
    );
    return this.values.entries.reduce<Complex>((sum, { row, column, value }) => {
      if (this.slots[column - this.stateCount] !== slot) return sum;
      const at = response * width + 2 * row;
      const [re, im] = product(
        [this.outputMap[at], this.outputMap[at + 1]],
        this.inputFactor(column - this.stateCount),
      );
      return [sum[0] + value * re, sum[1] + value * im];
    }, ofHeld);
  }
}
