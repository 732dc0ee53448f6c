/** The loops over a block of samples. They call the routines that hold the model's own arithmetic. */
import { Code, DOUBLE, Op, Type } from './assembler.ts';
import type { Layout } from './layout.ts';

/** Fills in the midpoints, and computes at every point what depends on measurements alone. Takes a count. */
export function preparePointsCode(layout: Layout, signalCount: number, atPoint: number): Code {
  const { points, pointStride, stages } = layout;
  const code = new Code([Type.i32]);
  const count = 0;
  const [sample, point] = [code.local(Type.i32), code.local(Type.i32)];
  const prepare = (offset: number) => code.get(point).integer(offset).op(Op.i32Add).call(atPoint);
  code.integer(points).set(point);
  prepare(0);
  return code.repeat(
    sample,
    () => code.get(count),
    () => {
      if (stages.some(({ reach }) => reach === 0.5)) {
        for (let offset = 0; offset <= signalCount * DOUBLE; offset += DOUBLE) {
          code
            .get(point)
            .get(point)
            .load(offset)
            .get(point)
            .load(2 * pointStride + offset);
          code
            .op(Op.add)
            .double(0.5)
            .op(Op.multiply)
            .store(pointStride + offset);
        }
        prepare(pointStride);
      }
      prepare(2 * pointStride);
      code.increase(point, 2 * pointStride).increase(sample, 1);
    },
  );
}

/** Takes a count and whether to write the tape. Returns how many samples had their states within limits. */
export function integrateCode(layout: Layout, stateCount: number, routines: { respond: number; rates: number }): Code {
  const { stages, stageOffsets, pointStride } = layout;
  const code = new Code([Type.i32, Type.i32], [Type.i32]);
  const [count, withTape] = [0, 1];
  const [sample, point, tape, responses, states] = Array.from({ length: 5 }, () => code.local(Type.i32));
  const step = code.local(Type.f64);
  const offsets = Array.from({ length: stateCount }, (_, i) => i * DOUBLE);
  const next = offsets.map(() => code.local(Type.f64));
  const pushState = (offset: number) => code.integer(0).load(layout.state + offset);
  const addRate = (offset: number, fraction: number) =>
    code
      .get(step)
      .double(fraction)
      .op(Op.multiply)
      .integer(0)
      .load(layout.rates + offset)
      .op(Op.multiply)
      .op(Op.add);

  function recordStates(): void {
    for (const offset of offsets) {
      // A NaN fails the comparison too.
      pushState(offset)
        .op(Op.abs)
        .integer(0)
        .load(layout.limits + offset)
        .op(Op.atMost)
        .op(Op.i32IsZero);
      code.when(() => code.get(sample).op(Op.return));
      code.get(states);
      pushState(offset).store(layout.states + offset);
    }
  }

  function takeStep(): void {
    code
      .get(point)
      .load(2 * pointStride)
      .get(point)
      .load(0)
      .op(Op.subtract)
      .set(step);
    code.get(tape).get(step).store(0);
    offsets.forEach((offset, i) => pushState(offset).set(next[i]));
    stages.forEach(({ reach, weight }, k) => {
      for (const offset of offsets) {
        code.integer(0);
        pushState(offset);
        if (k > 0) addRate(offset, reach);
        code.store(layout.stageState + offset);
      }
      code
        .get(point)
        .integer(2 * reach * pointStride)
        .op(Op.i32Add);
      code.get(tape).integer(stageOffsets[k]).op(Op.i32Add).get(withTape).call(routines.rates);
      offsets.forEach((offset, i) => {
        code.get(next[i]);
        addRate(offset, weight).set(next[i]);
      });
    });
    offsets.forEach((offset, i) =>
      code
        .integer(0)
        .get(next[i])
        .store(layout.state + offset),
    );
  }

  code.integer(layout.points).set(point).integer(layout.tape).set(tape);
  code.repeat(
    sample,
    () => code.get(count),
    () => {
      recordStates();
      code.get(point).get(tape).get(withTape).get(responses).call(routines.respond);
      takeStep();
      code
        .increase(point, 2 * pointStride)
        .increase(tape, layout.tapeStride)
        .increase(sample, 1);
      code.increase(responses, layout.rows.responseCount * DOUBLE).increase(states, stateCount * DOUBLE);
    },
  );
  return code.get(count);
}
