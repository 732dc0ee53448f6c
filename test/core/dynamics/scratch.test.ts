import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Scratch } from '../../../src-core/dynamics/compile/scratch.ts';

const upTo = (max) => fc.integer({ min: 0, max });

test('a product adds what its formula says, and touches nothing else', () => {
  const shapes = fc.record({
    rows: upTo(5),
    width: upTo(3).map((strips) => 4 * strips),
    terms: upTo(6),
    factorShift: upTo(7),
    fromShift: upTo(9),
    fromStep: fc.integer({ min: -9, max: 9 }),
  });
  const check = (shape) => {
    const scratch = new Scratch({ to: 70, factors: 50, from: 200 });
    const { cells, at } = scratch;
    expect(cells.some(Boolean)).toBe(false);
    // Small whole numbers, so that no order of summing rounds.
    cells.forEach((_, i) => (cells[i] = 1 + ((7 * i) % 11)));
    const product = { ...shape, to: at.to, factors: at.factors, from: at.from + 60 };
    const { to, rows, width, terms, factors, factorShift, from, fromShift, fromStep } = product;
    const expected = [...cells];
    for (let i = 0; i < rows; i++)
      for (let j = 0; j < width; j++)
        for (let k = 0; k < terms; k++)
          expected[to + i * width + j] +=
            cells[factors + i * factorShift + k] * cells[from + i * fromShift + k * fromStep + j];
    scratch.add(product);
    expect([...cells]).toEqual(expected);
  };
  fc.assert(fc.property(shapes, check), { seed: 1, numRuns: 200 });
});

test('a row may build on the rows before it, as in a filter', () => {
  const scratch = new Scratch({ ones: 2, rows: 28 });
  const { cells, at } = scratch;
  cells.set([1, 1], at.ones);
  cells.set([1, 2], at.rows);
  cells.set([1, 1], at.rows + 4);
  const fromTwoBefore = { factors: at.ones, factorShift: 0, from: at.rows + 4, fromShift: 4, fromStep: -4 };
  scratch.add({ to: at.rows + 8, rows: 5, width: 4, terms: 2, ...fromTwoBefore });
  // The seventh of Fibonacci's numbers, and of Lucas's.
  expect([...cells.subarray(at.rows + 24, at.rows + 26)]).toEqual([13, 18]);
});

test('a scratch may be far larger than the last, and a dot product reaches its last cell', () => {
  const scratch = new Scratch({ values: 1e6 });
  scratch.cells.fill(2, scratch.at.values);
  expect(scratch.dot(scratch.at.values, scratch.at.values, 1e6)).toBe(4e6);
});
