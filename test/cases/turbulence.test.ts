/** Filter error and equation error against other implementations, on recorded and simulated flights. */
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { open } from '../support/case.ts';
import { describeShared, sharedPath } from '../support/shared.ts';
import { expectTruth } from '../support/truth.ts';

const FILTER = 'set estimator filter-error';
const expectedOf = (name) => JSON.parse(readFileSync(sharedPath(name, 'expected.json'), 'utf8'));

async function fitted(name, ...commands) {
  const flight = await open(sharedPath(name));
  await flight.run(...commands, 'iterate 100');
  expect(flight.result().converged).toBe(true);
  return flight.result();
}

describeShared('filter error', () => {
  it.each([
    ['flights/rough-pitch', 'longitudinal'],
    ['flights/rough-lateral', 'lateral'],
  ])('finds the truth of %s', async (name, preset) => {
    expectTruth(await fitted(name, `preset ${preset}`, FILTER), expectedOf(name).truth, 1.5, { cnr: 5 });
  });

  it('ends where the reference does on the HFB-320', async () => {
    const { parameters, merit } = await fitted('recorded/hfb320-turbulence', FILTER);
    const { reference } = expectedOf('recorded/hfb320-turbulence');
    expect(merit).toBeCloseTo(reference.merit, 1);
    for (const [name, { value, bound }] of Object.entries(reference.parameters)) {
      expect(Math.abs(parameters[name].value - value) / bound, name).toBeLessThan(0.1);
      expect(parameters[name].bound / bound, name).toBeCloseTo(1, 1);
    }
  });

  it('survives sensors with no noise', async () => {
    const { parameters } = await fitted('recorded/lateral-no-sensor-noise', FILTER);
    const { reference } = expectedOf('recorded/lateral-no-sensor-noise');
    for (const [name, { value }] of Object.entries(reference.parameters).filter(([name]) => /^[LNY]/.test(name)))
      expect(Math.abs(parameters[name].value / value - 1), name).toBeLessThan(0.005);
  });

  it('is right in a closed loop', async () => {
    const { truth, withinPercent } = expectedOf('troubles/closed-loop');
    expectTruth(await fitted('troubles/closed-loop', FILTER, 'set hold u'), truth, withinPercent);
  });

  it('fits an unstable airframe with no feedback gains', async () => {
    const { parameters } = await fitted('cases/sim-unstable', 'param gAlpha,gQ 0', FILTER);
    for (const [name, { value, bound }] of Object.entries(expectedOf('cases/sim-unstable').fixedWeights.parameters))
      expect(Math.abs(parameters[name].value - value) / bound, name).toBeLessThan(3);
  });
});

describeShared('equation error', () => {
  it('agrees with SIDPAC’s regression on the Twin Otter', async () => {
    const { parameters } = await fitted('cases/real-twin-otter', 'set estimator equation-error');
    const perDegree = Math.PI / 180;
    for (const [name, value] of Object.entries({ cma: -1.47609 * perDegree, cmq: -36.354, cmde: -1.86884 * perDegree }))
      expect(Math.abs(parameters[name].value / value - 1), name).toBeLessThan(0.03);
  });
});
