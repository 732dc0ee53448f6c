/** Integration by any method, one call to the equations at a time. The fused Runge-Kutta is several times as fast. */
import { UserError } from '../base/errors.ts';
import { Integrator } from '../integrate/integrator.ts';
import { type MethodName, METHODS } from '../integrate/methods.ts';
import type { Ode, Solution } from '../integrate/ode.ts';
import { timeAt } from '../integrate/step-plan.ts';
import type { Block, Stepping } from './kernel.ts';
import { SignalReader } from './signal-reader.ts';

/** A model's equations between two samples. Their time counts from the window's start. */
export interface SampledOde extends Ode {
  readonly state: Float64Array;
  readonly sensitivities: Float64Array;
  /** Puts a sample's responses at `place` in the block, and applies feedback. The rates are then for the interval after it. */
  observe(sample: number, place: number, withSensitivities: boolean): void;
}

/** The matrices are dense, so the work of a step grows with the cube of this. */
export const MOST_DENSE_STATES = 200;

export class StepByStep {
  private readonly ode: SampledOde;
  private readonly reader: SignalReader;
  private readonly block: Block;
  private readonly integrators: Partial<Record<MethodName, Integrator>> = {};

  constructor(ode: SampledOde, reader: SignalReader, block: Block) {
    this.ode = ode;
    this.reader = reader;
    this.block = block;
  }

  /** As `Kernel.advance`. */
  advance(first: number, count: number, withSensitivities: boolean, stepping: Stepping): number {
    const { ode, reader } = this;
    const { state } = ode;
    if (ode.size > MOST_DENSE_STATES && (withSensitivities || stepping.method === 'stiff'))
      throw new UserError(
        `The stiff method, and steps that end at a switch, allow ${MOST_DENSE_STATES} states: use set integMeth runge-kutta.`,
      );
    const integrator = (this.integrators[stepping.method] ??= new Integrator(ode, METHODS[stepping.method]));
    const solution = { state, sensitivities: withSensitivities ? ode.sensitivities : null };
    for (let place = 0; place < count; place++) {
      const sample = first + place;
      if (!state.every((value, i) => Number.isFinite(value) && Math.abs(value) <= reader.data.limits[i])) return place;
      this.block.states.set(state, place * state.length);
      ode.observe(sample, place, withSensitivities);
      if (sample < reader.window.last && state.length > 0) this.cross(sample, integrator, solution, stepping);
    }
    return count;
  }

  private cross(
    sample: number,
    integrator: Integrator,
    solution: Solution,
    { stepEnds, grossError, choosing }: Stepping,
  ): void {
    const [from, to] = [this.reader.timeOf(sample), this.reader.timeOf(sample + 1)];
    if (choosing) {
      const ends = choosing.control.cross(integrator, from, to, solution.state);
      if (ends.length > 1) choosing.mesh.set(sample, ends);
      return;
    }
    let time = from;
    for (const end of stepEnds?.(sample) ?? [1])
      integrator.step(time, (time = timeAt(from, to, end)), solution, grossError);
  }
}
