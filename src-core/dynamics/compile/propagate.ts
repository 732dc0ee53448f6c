/**
 * Carries the sensitivities S through a block by the same steps as the state, so that they are the exact derivatives
 * of the discrete integration: S' = A S + B, with A and B read from the tape. Two parameters go at a time.
 */
import { Code, DOUBLE, Op, PAIR, PairOp, Type } from '../../wasm/assembler.ts';
import type { Layout, LinearRow } from './layout.ts';

/** The function takes the number of samples. */
export function propagateCode(layout: Layout): Code {
  const { stages, samplePart, stagePart, stageOffsets, block } = layout;
  const { freeCount, stateCount } = block;
  const code = new Code([Type.i32]);
  if (freeCount === 0) return code;
  const count = 0;
  const [sample, tape, row, pair, tapePair] = Array.from({ length: 5 }, () => code.local(Type.i32));
  const pairLocals = (length: number) => Array.from({ length }, () => code.local(Type.v128));
  const [predicted, corrected, staged, rates, next] = Array.from({ length: 5 }, () => pairLocals(stateCount));
  const [reaches, weights] = [pairLocals(stages.length), pairLocals(stages.length)];
  const rowBytes = block.width * DOUBLE;

  function pushRow({ terms, direct }: LinearRow, partOffset: number, inputs: readonly number[]): void {
    if (terms.length === 0 && direct === null) return void code.double(0).pairOp(PairOp.splat);
    for (const [i, { state, offset }] of terms.entries()) {
      code.get(inputs[state]);
      if (offset === null) continue;
      code.get(tape).loadSplat(partOffset + offset);
      if (i < terms.length - 1 || direct !== null) code.product();
      else code.pairOp(PairOp.multiply);
    }
    if (direct !== null) code.get(tapePair).loadPair(partOffset + direct);
    for (const { offset } of terms.slice(0, direct === null ? -1 : undefined).reverse()) {
      if (offset === null) code.pairOp(PairOp.add);
      else code.addProduct();
    }
  }

  const addScaled = (to: number, from: number, scale: number, rate: number) =>
    code.get(scale).get(rate).product().get(from).addProduct().set(to);

  function propagatePair(): void {
    code.get(tape).get(pair).op(Op.i32Add).set(tapePair);
    predicted.forEach((local, i) =>
      code
        .get(pair)
        .loadPair(layout.sensitivities + i * rowBytes)
        .set(local),
    );
    samplePart.rows.forEach((linear, i) => {
      const isResponse = i < block.responseCount;
      if (isResponse) code.get(row).get(pair).op(Op.i32Add);
      pushRow(linear, 0, predicted);
      if (isResponse) code.storePair(block.rows + i * block.capacity * rowBytes);
      else code.set(corrected[i - block.responseCount]);
    });
    stages.forEach((_, k) => {
      if (k > 0) staged.forEach((local, i) => addScaled(local, corrected[i], reaches[k], rates[i]));
      stagePart.rows.forEach((linear, i) => {
        pushRow(linear, stageOffsets[k], k > 0 ? staged : corrected);
        code.set(rates[i]);
        addScaled(next[i], k > 0 ? next[i] : corrected[i], weights[k], rates[i]);
      });
    });
    next.forEach((local, i) =>
      code
        .get(pair)
        .get(local)
        .storePair(layout.sensitivities + i * rowBytes),
    );
    code.increase(pair, PAIR);
  }

  function propagateSample(): void {
    const scaleStep = (factor: number, local: number) =>
      code.get(tape).load(0).double(factor).op(Op.multiply).pairOp(PairOp.splat).set(local);
    stages.forEach(({ reach, weight }, k) => {
      scaleStep(reach, reaches[k]);
      scaleStep(weight, weights[k]);
    });
    code.integer(0).set(pair);
    code.repeat(pair, () => code.integer(freeCount * DOUBLE), propagatePair);
    code.increase(tape, layout.tapeStride).increase(row, rowBytes).increase(sample, 1);
  }

  code.integer(layout.tape).set(tape);
  return code.repeat(sample, () => code.get(count), propagateSample);
}
