import { expect, it } from 'vitest';
import { openModel } from '../../support/case.ts';
import { seeded } from '../../support/random.ts';

const MODEL = `
param rate = 0.3
param start
param offset
state x
der(x) = -rate*x
init(x) = start
output y = x + offset`;

/** Each decays at 0.8 a second from its own start, to its own level. */
async function decays(count) {
  const { normal } = seeded(3);
  const truths = Array.from({ length: count }, () => ({ start: 3 + normal(), offset: normal() }));
  const moments = Array.from({ length: 25 }, (_, i) => i / 5);
  const flight = await openModel(MODEL, {
    time: truths.flatMap((_, window) => moments.map((time) => 10 * window + time)),
    y: truths.flatMap(({ start, offset }) =>
      moments.map((time) => offset + start * Math.exp(-0.8 * time) + 0.02 * normal()),
    ),
  });
  await flight.run('param start,offset +each', 'set weights auto', 'iterate 30');
  return { truths, ...flight.result() };
}

it('fits more windows than the limit on parameters would allow, with true bounds', async () => {
  const { truths, converged, parameters } = await decays(400);
  const { value, bound, correctedBound } = parameters.rate;
  expect(converged).toBe(true);
  expect(Math.abs(value - 0.8)).toBeLessThan(3 * bound);
  expect(correctedBound / bound).toBeCloseTo(1, 0);
  const errors = parameters.start.each.map((own, i) => (own.value - truths[i].start) / own.bound);
  expect(Math.hypot(...errors) / Math.sqrt(errors.length)).toBeCloseTo(1, 0.7);

  // These few are fitted all at once, so they show what the bound should be.
  const few = await decays(25);
  expect(few.parameters.rate.bound / bound / 4).toBeCloseTo(1, 0.5);
});
