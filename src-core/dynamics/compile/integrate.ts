/** The loops over a block of samples. They call the routines that hold the model's own arithmetic. */
import { Code, DOUBLE, Op, Type } from '../../wasm/assembler.ts';
import type { Layout } from './layout.ts';

/**
 * Makes the points from the columns, midpoints included, and computes at each what depends on measurements alone.
 * Takes a count, and the time from which the window counts.
 */
export function preparePointsCode(layout: Layout, signalCount: number, atPoint: number): Code {
  const { columns, points, pointStride, stages, block } = layout;
  const code = new Code([Type.i32, Type.f64]);
  const [count, origin] = [0, 1];
  const [row, point] = [code.local(Type.i32), code.local(Type.i32)];
  const offsets = Array.from({ length: 1 + signalCount }, (_, slot) => slot * DOUBLE);

  /** Between the point before and this one. */
  function addMidpoint(): void {
    code
      .get(point)
      .integer(2 * pointStride)
      .op(Op.i32Subtract)
      .set(point);
    for (const offset of offsets) {
      code.get(point).get(point).load(offset);
      code.get(point).load(2 * pointStride + offset);
      code.op(Op.add).double(0.5).op(Op.multiply);
      code.store(pointStride + offset);
    }
    code.increase(point, pointStride).get(point).call(atPoint).increase(point, pointStride);
  }

  function addSample(): void {
    for (const offset of offsets) {
      code
        .get(point)
        .get(row)
        .load(columns + offset * (block.capacity + 1));
      if (offset === 0) code.get(origin).op(Op.subtract);
      code.store(offset);
    }
    code.get(point).call(atPoint);
    // The first row, which is 0, has no point before it.
    if (stages.some(({ reach }) => reach === 0.5)) code.get(row).when(addMidpoint);
    code.increase(point, 2 * pointStride).increase(row, DOUBLE);
  }

  code.integer(points).set(point);
  return code.repeat(
    row,
    () => code.get(count).integer(DOUBLE).op(Op.i32Multiply).integer(DOUBLE).op(Op.i32Add),
    addSample,
  );
}

/** Takes a count and whether to write the tape. Returns how many samples had their states within limits. */
export function integrateCode(layout: Layout, routines: { respond: number; rates: number }): Code {
  const { stages, stageOffsets, pointStride } = layout;
  const { stateCount, responseCount } = layout.block;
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
      pushState(offset).store(layout.block.states + offset);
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
      code.increase(responses, responseCount * DOUBLE).increase(states, stateCount * DOUBLE);
    },
  );
  return code.get(count);
}
