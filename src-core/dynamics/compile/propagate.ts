/**
 * Carries the sensitivities S through a block by the same steps as the state, so that they are the exact derivatives
 * of the discrete integration: S' = A S + B, with A and B read from the tape. Two parameters go at a time.
 */
import { Code, DOUBLE, Op, PAIR, PairOp, Type } from '../../wasm/assembler.ts';
import { Pieces } from '../../wasm/pieces.ts';
import type { Layout, LinearRow, TapePart } from './layout.ts';

/** With more terms than this in a step, the code is cut into pieces. */
const MOST_TERMS_IN_ONE = 1500;

/** The function's parameters and its integer locals. */
const [COUNT, FIRST_PLACE, TAPE, TAPE_PAIR, ROW, PAIR_OFFSET, DONE, FLAG, IS_SAMPLE] = [0, 1, 2, 3, 4, 5, 6, 7, 8];

/** Where a pair of sensitivities is kept: in a local, or in memory if it must pass between pieces. */
interface Slot {
  push(code: Code): Code;
  set(code: Code, pushValue: () => void): void;
}

type Statement = (code: Code) => void;

/** The function takes a count of steps, and the place in the block of the first sample among them. */
export function propagateCode(layout: Layout, pieces: Pieces): Code {
  const { stages, samplePart, stagePart, stageOffsets, block, arena, carriedCount } = layout;
  const { freeCount, stateCount } = block;
  const main = new Code([Type.i32, Type.i32]);
  if (freeCount === 0) return main;
  for (let local = TAPE; local <= IS_SAMPLE; local++) main.local(Type.i32);
  const isInPieces = termsIn(samplePart) + stages.length * termsIn(stagePart) > MOST_TERMS_IN_ONE;
  const slots = (length: number) =>
    Array.from({ length }, () => (isInPieces ? inMemory(arena.take(2)) : inLocal(main.local(Type.v128))));
  const [predicted, corrected, kept] = [carriedCount, carriedCount, samplePart.kept.length].map(slots);
  const [staged, rates, next] = Array.from({ length: 3 }, () => slots(stateCount));
  const sources = [...predicted, ...kept];
  const [reaches, weights] = [slots(stages.length), slots(stages.length)];
  const rowBytes = block.width * DOUBLE;

  function emit(statements: readonly Statement[]): void {
    if (isInPieces) pieces.emitEach(main, PAIR_OFFSET + 1, statements, (statement, code) => statement(code));
    else for (const statement of statements) statement(main);
  }

  const assign =
    (to: Slot, pushValue: (code: Code) => void): Statement =>
    (code) =>
      to.set(code, () => pushValue(code));
  const addScaled = (to: Slot, from: Slot, scale: Slot, rate: Slot) =>
    assign(to, (code) => from.push(rate.push(scale.push(code)).product()).addProduct());

  const keeping = samplePart.kept.map((linear, i) => assign(kept[i], (code) => pushRow(code, linear, 0, sources)));
  const observing = samplePart.rows.map((linear, i): Statement => {
    if (i >= block.channelCount)
      return assign(corrected[i - block.channelCount], (code) => pushRow(code, linear, 0, sources));
    return (code) => {
      code.get(ROW).get(PAIR_OFFSET).op(Op.i32Add);
      pushRow(code, linear, 0, sources);
      code.storePair(block.rows + i * block.capacity * rowBytes);
    };
  });

  const stepping = stages.flatMap((_, k) => [
    ...(k > 0 ? staged.map((slot, i) => addScaled(slot, corrected[i], reaches[k], rates[i])) : []),
    ...stagePart.rows.flatMap((linear, i) => [
      assign(rates[i], (code) => pushRow(code, linear, stageOffsets[k], k > 0 ? staged : corrected)),
      addScaled(next[i], k > 0 ? next[i] : corrected[i], weights[k], rates[i]),
    ]),
  ]);

  function propagatePair(): void {
    const addressOf = (state: number) => layout.sensitivities + state * rowBytes;
    main.get(TAPE).get(PAIR_OFFSET).op(Op.i32Add).set(TAPE_PAIR);
    emit(predicted.map((slot, i) => assign(slot, (code) => code.get(PAIR_OFFSET).loadPair(addressOf(i)))));
    main.get(IS_SAMPLE).either(
      () => emit([...keeping, ...observing]),
      () => emit(corrected.map((slot, i) => assign(slot, (code) => predicted[i].push(code)))),
    );
    emit([
      ...stepping,
      ...[...next, ...corrected.slice(stateCount)].map(
        (slot, i): Statement =>
          (code) =>
            slot.push(code.get(PAIR_OFFSET)).storePair(addressOf(i)),
      ),
    ]);
    main.increase(PAIR_OFFSET, PAIR);
  }

  function propagateStep(): void {
    const scaleStep = (factor: number, slot: Slot) =>
      slot.set(main, () => main.get(TAPE).load(0).double(factor).op(Op.multiply).pairOp(PairOp.splat));
    stages.forEach(({ coupling, weight }, k) => {
      if (k > 0) scaleStep(coupling[k - 1], reaches[k]);
      scaleStep(weight, weights[k]);
    });
    main.get(FLAG).load(layout.isSample).double(0).op(Op.notEqual).set(IS_SAMPLE);
    main.integer(0).set(PAIR_OFFSET);
    main.repeat(PAIR_OFFSET, () => main.integer(freeCount * DOUBLE), propagatePair);
    main.get(IS_SAMPLE).when(() => main.increase(ROW, rowBytes));
    main.increase(TAPE, layout.tapeStride).increase(FLAG, DOUBLE).increase(DONE, 1);
  }

  main.integer(layout.tape).set(TAPE).get(FIRST_PLACE).integer(rowBytes).op(Op.i32Multiply).set(ROW);
  return main.repeat(DONE, () => main.get(COUNT), propagateStep);
}

const termsIn = ({ kept, rows }: TapePart): number =>
  [...kept, ...rows].reduce((sum, { terms }) => sum + terms.length + 1, 0);

const inLocal = (local: number): Slot => ({
  push: (code) => code.get(local),
  set: (code, pushValue) => (pushValue(), code.set(local)),
});

const inMemory = (address: number): Slot => ({
  push: (code) => code.integer(0).loadPair(address),
  set: (code, pushValue) => (code.integer(0), pushValue(), code.storePair(address)),
});

function pushRow(code: Code, { terms, direct }: LinearRow, partOffset: number, inputs: readonly Slot[]): void {
  if (terms.length === 0 && direct === null) return void code.double(0).pairOp(PairOp.splat);
  for (const [i, { source, offset }] of terms.entries()) {
    inputs[source].push(code);
    if (offset === null) continue;
    code.get(TAPE).loadSplat(partOffset + offset);
    if (i < terms.length - 1 || direct !== null) code.product();
    else code.pairOp(PairOp.multiply);
  }
  if (direct !== null) code.get(TAPE_PAIR).loadPair(partOffset + direct);
  for (const { offset } of terms.slice(0, direct === null ? -1 : undefined).reverse()) {
    if (offset === null) code.pairOp(PairOp.add);
    else code.addProduct();
  }
}
