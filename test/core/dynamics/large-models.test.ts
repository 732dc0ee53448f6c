import { expect, it } from 'vitest';
import { openModel } from '../../support/case.ts';
import { times } from '../../support/tables.ts';

const range = (count) => Array.from({ length: count }, (_, i) => i);
const time = times(60, 0.05);

it('searches a table of 5,000 points, some of them parameters', async () => {
  const breaks = range(5000).map((i) => i / 1000);
  const values = breaks.map((x, i) => (i === 1000 ? 'bump' : x * x));
  const u = time.map((t) => 2 * t - 0.4996).with(7, 1.00025);
  const y = u.map((x) => Math.min(Math.max(x, 0), 4.999) ** 2 + 2 * Math.max(1 - 1000 * Math.abs(x - 1), 0));
  const flight = await openModel(`param bump\ninput u\noutput y = table(u, [${breaks}], [${values}])`, { time, u, y });
  await flight.run('iterate 5');
  expect(flight.param('bump').value).toBeCloseTo(3, 5);
  expect(flight.result().responses.y.rms).toBeLessThan(1e-6);
});

it('fits a chain of 20,000 lets', async () => {
  const lets = range(20_000).map((i) => `let v${i + 1} = v${i}*1.0001`);
  const model = ['param k = 0.1\nstate x\ninit(x) = 1\nlet v0 = -k*x\nder(x) = v20000\noutput x = x', ...lets].join(
    '\n',
  );
  const flight = await openModel(model, { time, x: time.map((t) => Math.exp(-t)) });
  await flight.run('set integMeth rk', 'iterate 20');
  expect(flight.param('k').value * 1.0001 ** 20_000).toBeCloseTo(1, 5);
});

const cascade = (count) =>
  [
    'param k = 0.5\nstate x0\ninit(x0) = 1\nder(x0) = -k*x0\noutput y = x2',
    ...range(count - 1).map((i) => `state x${i + 1}\nder(x${i + 1}) = k*(x${i} - x${i + 1})`),
  ].join('\n');

it('fits 600 states, and refuses over 2,000', async () => {
  const data = { time, y: time.map((t) => ((t * t) / 2) * Math.exp(-t)) };
  const flight = await openModel(cascade(600), data);
  await flight.run('set integMeth rk', 'iterate 30');
  expect(flight.param('k').value).toBeCloseTo(1, 5);
  expect(await (await openModel(cascade(2001), data)).errorOf('iterate 1')).toMatch(
    /2001 states are active, and the limit is 2000/,
  );
});

it('refuses equations whose derivatives would not fit', async () => {
  const states = range(900).map((i) => `state x${i}\nder(x${i}) = k*sin(all*${i + 1})`);
  const flight = await openModel(
    [
      `param k = 1\nlet all = ${range(900)
        .map((i) => `x${i}^2`)
        .join('+')}\noutput y = x0`,
      ...states,
    ].join('\n'),
    { time, y: time },
  );
  expect(await flight.errorOf('iterate 1')).toMatch(/too large to compile/);
});
