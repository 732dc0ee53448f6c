/** The loops over a block of samples. They call the routines that hold the model's own arithmetic. */
import { Code, DOUBLE, Op, Type } from '../../wasm/assembler.ts';
import type { SignalUse } from '../kernel.ts';
import type { Layout } from './layout.ts';

/** Makes the points from the columns, and computes at each what depends on measurements alone. Takes a count of steps, and the time from which the window counts. */
export function preparePointsCode(layout: Layout, signals: readonly SignalUse[], atPoint: number): Code {
  const { columns, points, pointStride, pointsPerStep, stages, block } = layout;
  const code = new Code([Type.i32, Type.f64]);
  const [count, origin] = [0, 1];
  const [row, point] = [code.local(Type.i32), code.local(Type.i32)];
  const offsets = Array.from({ length: 1 + signals.length }, (_, slot) => slot * DOUBLE);
  const stepStride = pointsPerStep * pointStride;

  /** Adds the points inside the step that ends at this one. */
  function addInnerPoints(): void {
    code.get(point).integer(stepStride).op(Op.i32Subtract).set(point);
    offsets.forEach((offset, slot) => {
      const end = signals[slot - 1]?.isHeld ? offset : stepStride + offset;
      code.get(point).get(point).load(offset).get(point).load(end);
      code
        .op(Op.add)
        .double(0.5)
        .op(Op.multiply)
        .store(pointStride + offset);
      if (pointsPerStep > 2)
        code
          .get(point)
          .get(point)
          .load(end)
          .store(2 * pointStride + offset);
    });
    for (let inner = 1; inner < pointsPerStep; inner++) code.increase(point, pointStride).get(point).call(atPoint);
    code.increase(point, pointStride);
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
    if (stages.length > 1 || pointsPerStep > 2) code.get(row).when(addInnerPoints);
    code.increase(point, stepStride).increase(row, DOUBLE);
  }

  code.integer(points).set(point);
  return code.repeat(
    row,
    () => code.get(count).integer(DOUBLE).op(Op.i32Multiply).integer(DOUBLE).op(Op.i32Add),
    addSample,
  );
}

/**
 * Takes a count of steps, whether to write the tape, and the place in the block of the first sample among them. Returns
 * how many steps came before a sample whose states were past their limits. Each stage of the method may use only the
 * one before it, and must lie at the start, the middle or the end of the step.
 */
export function integrateCode(layout: Layout, routines: { respond: number; rates: number }): Code {
  const { stages, stageOffsets, pointStride } = layout;
  const { stateCount, responseCount, reportCount } = layout.block;
  const code = new Code([Type.i32, Type.i32, Type.i32], [Type.i32]);
  const [count, withTape, firstPlace] = [0, 1, 2];
  const [done, flag, point, tape, responses, states, reports] = Array.from({ length: 7 }, () => code.local(Type.i32));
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
      code.when(() => code.get(done).op(Op.return));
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
    stages.forEach(({ reach, coupling, weight }, k) => {
      for (const offset of offsets) {
        code.integer(0);
        pushState(offset);
        if (k > 0) addRate(offset, coupling[k - 1]);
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

  function observe(): void {
    recordStates();
    code.get(point).get(tape).get(withTape).get(responses).get(reports).call(routines.respond);
    code
      .increase(responses, responseCount * DOUBLE)
      .increase(states, stateCount * DOUBLE)
      .increase(reports, reportCount * DOUBLE);
  }

  code.integer(layout.points).set(point).integer(layout.tape).set(tape);
  code
    .get(firstPlace)
    .integer(responseCount * DOUBLE)
    .op(Op.i32Multiply)
    .set(responses);
  code
    .get(firstPlace)
    .integer(stateCount * DOUBLE)
    .op(Op.i32Multiply)
    .set(states);
  code
    .get(firstPlace)
    .integer(reportCount * DOUBLE)
    .op(Op.i32Multiply)
    .set(reports);
  code.repeat(
    done,
    () => code.get(count),
    () => {
      code.get(flag).load(layout.isSample).double(0).op(Op.notEqual).when(observe);
      takeStep();
      code.increase(point, layout.pointsPerStep * pointStride).increase(tape, layout.tapeStride);
      code.increase(flag, DOUBLE).increase(done, 1);
    },
  );
  return code.get(count);
}
