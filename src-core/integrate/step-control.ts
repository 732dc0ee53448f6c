/**
 * Chooses the steps between samples by their error, which is the difference between a step and its two halves
 * (Hairer, Norsett and Wanner, Solving ODEs I, II.4). The choice is recorded, and later passes repeat it.
 */
import type { Integrator } from './integrator.ts';
import { timeAt } from './step-plan.ts';

/**
 * The error allowed in a whole step, relative to the largest size that each state has had. The result that is kept
 * comes from two half steps, and is 15 times more accurate.
 */
const TOLERANCE = 1e-4;
/** A state that has never left zero is judged against this much of the largest. */
const LEAST_SCALE = 1e-6;
/** The control gives up on a step that is shorter than this share of the interval between two samples. */
const SHORTEST_STEP = 1e-12;
const [SAFETY, LEAST_FACTOR, MOST_FACTOR] = [0.8, 0.1, 4];

export class StepControl {
  /** Steps taken, rejected ones included. */
  attempts = 0;
  /** Whether it ran out of steps, or they became too short. */
  hasGivenUp = false;
  private readonly mostAttempts: number;
  private scales = new Float64Array();
  private length = Infinity;

  constructor(mostAttempts: number) {
    this.mostAttempts = mostAttempts;
  }

  /** Moves the state on, and returns where each step ended, as fractions of the way. On giving up, the state is NaN. */
  cross(integrator: Integrator, from: number, to: number, state: Float64Array): number[] {
    if (this.scales.length === 0) this.scales = state.map(Math.abs);
    const ends: number[] = [];
    for (let done = 0; done < 1;) {
      // The rest is cut evenly, so that no sliver is left at the end.
      const pieces = Math.ceil(((1 - done) * (to - from)) / this.length);
      const next = pieces > 1 ? done + (1 - done) / pieces : 1;
      this.hasGivenUp ||= ++this.attempts > this.mostAttempts || next - done < SHORTEST_STEP;
      if (this.hasGivenUp) return (state.fill(NaN), [1]);
      if (this.tryStep(integrator, timeAt(from, to, done), timeAt(from, to, next), state)) ends.push((done = next));
    }
    return ends;
  }

  private tryStep(integrator: Integrator, from: number, to: number, state: Float64Array): boolean {
    const [whole, halves] = [state.slice(), state.slice()];
    integrator.step(from, to, { state: whole, sensitivities: null });
    integrator.step(from, (from + to) / 2, { state: halves, sensitivities: null });
    integrator.step((from + to) / 2, to, { state: halves, sensitivities: null });
    const scales = this.scales.map((scale, i) => Math.max(scale, Math.abs(halves[i])));
    const least = LEAST_SCALE * scales.reduce((a, b) => Math.max(a, b), 1e-290);
    const error =
      scales.reduce((most, scale, i) => Math.max(most, Math.abs(halves[i] - whole[i]) / Math.max(scale, least)), 0) /
      TOLERANCE;
    const factor = SAFETY * error ** (-1 / (integrator.order + 1));
    this.length = (to - from) * (factor > LEAST_FACTOR ? Math.min(factor, MOST_FACTOR) : LEAST_FACTOR);
    if (!(error <= 1)) return false;
    this.scales = scales;
    state.set(halves);
    return true;
  }
}
