import { expect, it } from 'vitest';
import { airplaneTests } from '../../../src-core/flight/match-tests.ts';

// Work that grew with the square of the record's length would not end at this size.
it('judges the short period until six seconds after the input, however long the record', () => {
  const time = Float64Array.from({ length: 400_000 }, (_, i) => i / 100);
  const pulse = (from, to, size) => time.map((t) => (t >= from && t <= to ? size : 0));
  const signals = { de: pulse(1, 2, 1), q: pulse(1, 2, 5), p: pulse(0, 0, 0), r: pulse(0, 0, 0) };
  const withErrorFrom = (start) => {
    const error = pulse(start, 20, 3);
    const q = { name: 'q', unit: 'deg/s', measured: signals.q, computed: signals.q.map((each, i) => each + error[i]) };
    return airplaneTests({ time, responses: [q], signalOf: (name) => signals[name] });
  };
  expect(withErrorFrom(7.9)).toMatchObject([{ name: 'short period', passed: false, judgements: [{ largest: 3 }] }]);
  expect(withErrorFrom(8.1)).toMatchObject([{ name: 'short period', passed: true, judgements: [{ largest: 0 }] }]);
});
