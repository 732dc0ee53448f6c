/** `identify` on recorded flights, against what their owners know, and on the troubles that such flights showed. */
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { open } from '../support/case.ts';
import { describeShared, sharedPath } from '../support/shared.ts';
import { expectTruth } from '../support/truth.ts';

async function identified(name, ...commands) {
  const flight = await open(sharedPath(name));
  await flight.run(...commands);
  return flight.result();
}

/** The expected values are per radian. */
function expectWithin({ parameters }, expected, share) {
  for (const [name, value] of Object.entries(expected)) {
    const perRadian = parameters[name].value * (/[pqr]$/.test(name) ? 1 : 180 / Math.PI);
    expect(Math.abs(perRadian / value - 1), name).toBeLessThan(share);
  }
}

describeShared('recorded flights', () => {
  it('gives the Citation’s lateral derivatives, with no window on the ground', { timeout: 120_000 }, async () => {
    const result = await identified('flown/citation', 'do setup.do', 'identify lateral', 'modes window=3');
    expectWithin(result, { clp: -0.71, cnb: 0.135 }, 0.35);
    // In that window's free motion, the recorded r has troughs at 3721.9, 3725.0, 3728.1, 3731.0 and 3734.0 s.
    const { period } = result.modes.find(({ name }) => name === 'Dutch roll');
    expect(Math.abs(period / 3.025 - 1)).toBeLessThan(0.05);
    const { value, grade } = result.parameters.cyb;
    expect([result.windows[0].start > 620, value < 0, grade === 'firm']).toEqual([true, true, false]);
  });

  it('leaves out ATTAS’s stall, and finds its stabilizer and thrust', { timeout: 120_000 }, async () => {
    const result = await identified('flown/attas-stall', 'do setup.do', 'set effort quick', 'identify longitudinal');
    expect(result.account.join('\n')).toMatch(
      /stall from 8\d to[^]*stabilizer also moves[^]*Thrust also moves.*one unit of thrust over qbar/,
    );
    expectWithin(result, { cma: -1.04, cmde: -1.45 }, 0.2);
  });
});

describeShared('troubles of identify', () => {
  it.each([
    ['airspeed-knots', /v is in kt/],
    ['ground-taxi', /ground from/],
    ['airspeed-gap', /Firm: cNorma/],
    ['dead-gyro', /r is dead/],
  ])('%s is right', async (name, cause) => {
    const { first, truth, withinPercent } = JSON.parse(
      readFileSync(sharedPath('troubles', name, 'expected.json'), 'utf8'),
    );
    const result = await identified(`troubles/${name}`, ...first);
    expect(result.account.join('\n')).toMatch(cause);
    expectTruth(result, truth, withinPercent);
  });

  it('names a control that is updated slowly, and holds the truth in its intervals', async () => {
    const { first, truth } = JSON.parse(readFileSync(sharedPath('troubles/stale-control/expected.json'), 'utf8'));
    const { account, parameters } = await identified('troubles/stale-control', ...first);
    expect(account.join('\n')).toMatch(/de is stale: it is updated only 5 times a second/);
    for (const [name, value] of Object.entries(truth))
      expect(parameters[name].interval, name).toSatisfy(([low, high]) => low < value && value < high);
  });

  it('finds a heading’s offset, and unwraps one in radians', async () => {
    expect((await identified('troubles/heading-offset', 'calibrate')).calibration.psi.bias.value).toBeCloseTo(25, 0);
    const flight = await open(sharedPath('troubles/radian-heading-lag'));
    await flight.run('calibrate +apply');
    const { min, max } = flight.session.workspace.data.signals.get('alpha');
    // The truth runs from 1.5 to 6.5 degrees, and the attitude's noise adds to that.
    expect([min, max]).toEqual([expect.closeTo(1.5, 0), expect.closeTo(6.5, 0)]);
  });
});
