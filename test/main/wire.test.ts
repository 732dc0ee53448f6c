import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decode, encode } from '../../src-core/protocol/wire.ts';

const text = fc.oneof(fc.string({ unit: 'binary' }), fc.constantFrom('\0', '\0nNaN', '\0f0,8', '\0s'));
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(fc.double(), text, fc.boolean(), fc.constant(null), fc.float64Array(), fc.uint8Array()),
    fc.array(tie('value')),
    fc.dictionary(fc.stringMatching(/^[a-z]{1,5}$/), tie('value'), { noNullPrototype: true }),
  ),
}));

test('any message comes back as it was: NaN, infinities, minus zero, typed arrays and odd text', () => {
  fc.assert(
    fc.property(value, (message) => void expect(decode(encode({ message }))).toStrictEqual({ message })),
    { seed: 1, numRuns: 300 },
  );
});

test('a part of an array is sent alone, and may arrive at any offset', () => {
  const bytes = encode([Float64Array.of(1, NaN, 3, 4).subarray(1, 3)]);
  expect(decode(Uint8Array.of(0, ...bytes).subarray(1))).toEqual([Float64Array.of(NaN, 3)]);
});

test('an array of a kind that would arrive as another is refused', () => {
  expect(() => encode(Int32Array.of(1))).toThrow(/Float64Array/);
});
