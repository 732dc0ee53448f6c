/** Compiled equations, one point at a time. It borrows the block's first point, and the tape of its first two steps. */
import type { Linearization, Switches } from '../integrate/ode.ts';
import { DOUBLE } from '../wasm/assembler.ts';
import { CompiledEquations } from './compiled-equations.ts';
import type { SampledOde } from './step-by-step.ts';

export class CompiledOde implements SampledOde {
  readonly size: number;
  readonly width: number;
  readonly state: Float64Array;
  readonly sensitivities: Float64Array;
  readonly switches: Switches | undefined;
  private readonly equations: CompiledEquations;
  private readonly stageState: Float64Array;
  private readonly stageRates: Float64Array;
  private readonly stageTape: number;
  /** The interval that the rates are for. */
  private sample = 0;
  private from = 0;
  private length = 0;

  constructor(equations: CompiledEquations) {
    const { layout, system } = equations;
    this.equations = equations;
    ({ stateCount: this.size, width: this.width } = layout.block);
    this.state = equations.view(layout.state, this.size);
    this.sensitivities = equations.view(layout.sensitivities, this.size * this.width);
    this.stageState = equations.view(layout.stageState, this.size);
    this.stageRates = equations.view(layout.rates, this.size);
    this.stageTape = layout.tape + layout.tapeStride + layout.samplePart.size;
    this.switches = system.switches.length > 0 ? switchesOf(equations) : undefined;
  }

  observe(sample: number, place: number, withSensitivities: boolean): void {
    const { equations } = this;
    const { layout, run, reader, cells } = equations;
    const { responseCount, reportCount } = layout.block;
    this.sample = sample;
    this.from = reader.timeOf(sample);
    this.length = reader.timeOf(sample + 1) - this.from;
    equations.writeSignals(layout.points, sample, 0, this.from);
    run.atPoint(layout.points);
    // The sensitivities go through the sample, and then through a step of no length and no slopes.
    if (withSensitivities) cells.fill(0, layout.tape / DOUBLE, (layout.tape + layout.tapeStride) / DOUBLE);
    run.respond(
      layout.points,
      layout.tape,
      Number(withSensitivities),
      place * responseCount * DOUBLE,
      place * reportCount * DOUBLE,
    );
    cells[layout.isSample / DOUBLE] = 1;
    if (withSensitivities) run.propagate(1, place);
  }

  rates(time: number, state: Float64Array, into: Float64Array, withTape = false): void {
    const { equations } = this;
    const { layout, run } = equations;
    equations.writeSignals(layout.points, this.sample, (time - this.from) / this.length, time);
    (this.switches ? run.atPointOnHeldSides : run.atPoint)(layout.points);
    this.stageState.set(state);
    run.rates(layout.points, this.stageTape, Number(withTape));
    into.set(this.stageRates);
  }

  linearize(time: number, state: Float64Array, { rates, byState, byVariable }: Linearization): void {
    const { size, width } = this;
    const { cells, layout } = this.equations;
    this.rates(time, state, rates, true);
    for (let i = 0; i < size; i++) {
      const { terms, direct } = layout.stagePart.rows[i];
      for (const { source: j, offset } of terms)
        byState[i * size + j] = offset === null ? 1 : cells[(this.stageTape + offset) / DOUBLE];
      if (direct === null) continue;
      for (let k = 0; k < width; k++) byVariable[i * width + k] = cells[(this.stageTape + direct) / DOUBLE + k];
    }
  }
}

function switchesOf(equations: CompiledEquations): Switches {
  const { layout, run, cells } = equations;
  const [count, { width }] = [equations.system.switches.length, layout.block];
  const [held, sides, levels] = (['held', 'sides', 'levels'] as const).map((part) =>
    equations.view(layout.switches[part], count),
  );
  const slopes = equations.view(layout.switches.slopes, count * width);
  const findSides = (time: number) => {
    cells[layout.points / DOUBLE] = time;
    run.findSides(layout.points);
  };
  return {
    sidesAt: (time) => (findSides(time), sides.slice()),
    hold: (taken) => held.set(taken),
    levelAt: (index, time) => (
      findSides(time),
      { level: levels[index], slopes: slopes.slice(index * width, (index + 1) * width) }
    ),
  };
}
