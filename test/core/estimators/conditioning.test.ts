/** Problems whose normal equations lose most of their digits. Each is set beside a well-scaled form of itself. */
import { expect, it } from 'vitest';
import { openModel } from '../../support/case.ts';
import { seeded } from '../../support/random.ts';
import { times } from '../../support/tables.ts';

const random = seeded(8);
const time = times(300, 0.01);
const year = time.map((t) => 2000 + 2 * t);
let drift = 0;
const y = year.map((each) => 0.3 * (each - 2003) ** 3 - each + 2000 + (drift = 0.7 * drift + 0.05 * random.normal()));
const cubicIn = (x) =>
  `param a\nparam b\nparam c\nparam d\ninput year\nlet x = ${x}\noutput y = a + b*x + c*x^2 + d*x^3`;

it.each(['newton', 'levenberg'])(
  'a cubic in the calendar year gets the digits and both bounds of a centred one, by %s',
  async (method) => {
    const [raw, centred] = await Promise.all(
      ['year', 'year - 2003'].map(async (x) => {
        const flight = await openModel(cubicIn(x), { time, year, y });
        await flight.run(`iterate 100 ${method}`);
        return flight.result();
      }),
    );
    expect(raw.converged).toBe(true);
    expect(raw.warnings.join()).not.toMatch(/determined/);
    expect(Math.abs(raw.parameters.d.value - centred.parameters.d.value) / centred.parameters.d.bound).toBeLessThan(
      0.01,
    );
    for (const bound of ['bound', 'correctedBound'])
      expect(raw.parameters.d[bound] / centred.parameters.d[bound]).toBeCloseTo(1, 3);
  },
);

it('still names a true dependency among them, and keeps limits and priors', async () => {
  const flight = await openModel(`param e\n${cubicIn('year')} + 2*e*x`, { time, year, y });
  await flight.run('param d max=0.25', 'param c predicted=-1500 prior=1000', 'iterate 100');
  expect(flight.param('d').value).toBe(0.25);
  expect(flight.result().warnings).toContainEqual(
    expect.stringMatching(/cannot tell e and b apart: only (b \+ 2 e|e \+ 0\.5 b) is determined/),
  );
});
