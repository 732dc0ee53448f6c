/**
 * Takes a planned step, and cuts it wherever a switch turns. Where the rates jump there from f to g, and the time T
 * of the switch depends on the variables, the sensitivities jump by (f - g) dT/dp (Galan, Feehery and Barton, 1999).
 */
import { addScaled } from '../linalg/vectors.ts';
import type { Method } from './methods.ts';
import type { Ode, Solution, Switches } from './ode.ts';
import { Stepper } from './stepper.ts';

const MOST_SWITCHES_IN_A_STEP = 1000;
/** Enough to find a switch to the last digit. */
const BISECTIONS = 52;
/** An implicit step that goes wrong is halved: to this depth, and so many times in all. */
const [DEEPEST_HALVING, MOST_HALVINGS] = [40, 5000];
/** The share of a step over which a switch's level is differenced, to find its slope in time. */
const NUDGE = 1e-4;

export class Integrator {
  private readonly ode: Ode;
  private readonly stepper: Stepper;
  private halvingsLeft = 0;

  constructor(ode: Ode, method: Method) {
    this.ode = ode;
    this.stepper = new Stepper(ode, method);
  }

  get order(): number {
    return this.stepper.method.order;
  }

  /** A step that is found to be worse than `tolerance` is cut up. Where no solution is found, the state becomes NaN. */
  step(from: number, to: number, solution: Solution, tolerance = Infinity): void {
    this.halvingsLeft = tolerance < Infinity ? MOST_HALVINGS : 0;
    const { switches } = this.ode;
    let time = from;
    if (switches) {
      let sides = switches.sidesAt(from);
      const lastSides = switches.sidesAt(to);
      switches.hold(sides);
      for (let count = 0; count < MOST_SWITCHES_IN_A_STEP && !areSame(sides, lastSides); count++) {
        const [before, after] = locateSwitch(switches, sides, time, to);
        this.stepSmoothly(time, before, solution, tolerance);
        if (solution.sensitivities)
          this.jump(switches, [before, after], NUDGE * (to - from), solution.state, solution.sensitivities);
        switches.hold((sides = switches.sidesAt(after)));
        time = after;
      }
    }
    this.stepSmoothly(time, to, solution, tolerance);
  }

  private stepSmoothly(from: number, to: number, solution: Solution, tolerance: number, depth = 0): void {
    const mayHalve = this.halvingsLeft > 0 && depth < DEEPEST_HALVING;
    if (this.stepper.step(from, to, solution, mayHalve ? tolerance : Infinity) === 'done') return;
    if (!mayHalve || solution.state.some(Number.isNaN)) return void solution.state.fill(NaN);
    this.halvingsLeft--;
    const middle = (from + to) / 2;
    this.stepSmoothly(from, middle, solution, tolerance, depth + 1);
    this.stepSmoothly(middle, to, solution, tolerance, depth + 1);
  }

  /** Switches that turn at the same moment are taken one at a time, since each has its own dT/dp. */
  private jump(
    switches: Switches,
    [before, after]: readonly number[],
    nudge: number,
    state: Float64Array,
    sensitivities: Float64Array,
  ): void {
    const { ode } = this;
    const [sides, nextSides] = [switches.sidesAt(before), switches.sidesAt(after)];
    const ratesNow = () => {
      const rates = new Float64Array(ode.size);
      switches.hold(sides);
      ode.rates(before, state, rates);
      return rates;
    };
    let rates = ratesNow();
    let delays: Float64Array = new Float64Array(ode.width);
    for (const [index, side] of nextSides.entries()) {
      if (Object.is(side, sides[index])) continue;
      const [early, left, right, late] = [before - nudge, before, after, after + nudge].map((time) =>
        switches.levelAt(index, time),
      );
      const rise = late.level - early.level;
      // Only a level that crosses smoothly has a dT/dp of its own. One that jumps was moved by the previous switch, and
      // keeps that switch's.
      if (Math.abs(right.level - left.level) < Math.abs(rise) / 2)
        delays = left.slopes.map((slope) => (-slope * 2 * nudge) / rise);
      sides[index] = side;
      const nextRates = ratesNow();
      rates.forEach((rate, i) =>
        addScaled(sensitivities.subarray(i * ode.width, (i + 1) * ode.width), rate - nextRates[i], delays),
      );
      rates = nextRates;
    }
  }
}

const areSame = (a: Float64Array, b: Float64Array): boolean => a.every((side, i) => Object.is(side, b[i]));

/** The last time that still has these sides, and the first that has others. */
function locateSwitch(switches: Switches, sides: Float64Array, from: number, to: number): [number, number] {
  let [before, after] = [from, to];
  for (let i = 0; i < BISECTIONS; i++) {
    const middle = (before + after) / 2;
    if (middle === before || middle === after) break;
    if (areSame(sides, switches.sidesAt(middle))) before = middle;
    else after = middle;
  }
  return [before, after];
}
