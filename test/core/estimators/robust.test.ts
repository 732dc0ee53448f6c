import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { openExample, openModel } from '../../support/case.ts';
import { seeded } from '../../support/random.ts';
import { projectPath } from '../../support/scratch.ts';
import { columnsOf, csvOf, times } from '../../support/tables.ts';

const pitch = columnsOf(readFileSync(projectPath('resources/examples/longitudinal/measured.csv'), 'utf8'));
const DERIVATIVES = ['cNorma', 'cma', 'cmq', 'cmde'];

async function fitted(data, ...commands) {
  const flight = await openExample('longitudinal', { 'given.csv': csvOf(data) });
  await flight.run('read given.csv', ...commands, 'iterate 40');
  return flight;
}

describe.each(['fixed', 'auto'])('with %s weights', (weights) => {
  it.each([1, 1e3, 1e30])(
    'one sample in 25 that is %d too high hardly moves the estimates or their bounds',
    async (size) => {
      const isWild = (i) => i % 25 === 0;
      const spiked = Object.fromEntries(
        ['alpha', 'q', 'an'].map((name) => [
          name,
          pitch[name].map((value, i) => value + (isWild(i) ? size * (1 + (i % 3)) : 0)),
        ]),
      );
      const clean = (await fitted(pitch, `set weights ${weights}`)).result();
      const { parameters, responses, converged, warnings } = (
        await fitted({ ...pitch, ...spiked }, `set weights ${weights}`, 'set loss robust')
      ).result();
      expect(converged).toBe(true);
      for (const name of DERIVATIVES) {
        expect(
          Math.abs(parameters[name].value - clean.parameters[name].value) / clean.parameters[name].bound,
          name,
        ).toBeLessThan(0.8);
        for (const bound of ['bound', 'correctedBound'])
          expect(Math.abs(parameters[name][bound] / clean.parameters[name][bound] - 1), name).toBeLessThan(0.15);
      }
      expect(responses.q.wildSamples).toEqual(times(20, 0.5).map((time) => ({ maneuver: 1, time })));
      expect(responses.q.rSquared).toBeGreaterThan(0.99);
      expect(warnings).toContainEqual(
        expect.stringMatching(/^q has 20 wild samples, left out of the fit: at 0 s, 0\.5 s/),
      );
    },
  );
});

it('does not take a short maneuver in a long quiet record for wild', async () => {
  const random = seeded(2);
  const time = times(2000, 0.01);
  const u = time.map((t) => (t > 10 && t < 10.5 ? 1 : 0));
  const flight = await openModel('param gain = 0.1\ninput u\noutput y = gain*u', {
    time,
    u,
    y: u.map((each) => 5 * each + 0.01 * random.normal()),
  });
  await flight.run('set loss robust', 'iterate 50');
  expect(flight.param('gain').value).toBeCloseTo(5, 2);
  expect(flight.result().responses.y.wildSamples).toEqual([]);
});

it('loses under 10% of precision on clean data', async () => {
  const random = seeded(3);
  const squares = { squares: 0, robust: 0 };
  const time = times(100, 0.01);
  for (let trial = 0; trial < 100; trial++) {
    const flight = await openModel('param slope\noutput y = slope*time', {
      time,
      y: time.map((t) => t + 0.1 * random.normal()),
    });
    for (const loss of Object.keys(squares)) {
      await flight.run('set msgLevel 0', `set loss ${loss}`, 'iterate 30');
      squares[loss] += (flight.param('slope').value - 1) ** 2;
    }
  }
  expect(Math.sqrt(squares.robust / squares.squares)).toBeLessThan(1.05);
});

it('estimates a time skew through spikes, and rings them in a chart', async () => {
  const q = pitch.q.map((_, i) => pitch.q[Math.max(i - 2, 0)] + (i % 100 === 50 ? 500 : 0));
  const flight = await fitted({ ...pitch, q }, 'param qLag 0.01 +on', 'set loss robust');
  expect(flight.param('qLag').value).toBeCloseTo(0.04, 2);
  await flight.run('plot');
  expect(flight.read('plot.svg')).toMatch(/>wild</);
});
