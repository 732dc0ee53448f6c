import { expect, it } from 'vitest';
import { sumPass } from '../../../src-core/estimators/passes/sums.ts';
import { PassThread } from '../../../src-main/host/parallel/pass-thread.ts';
import { sumOnAllCores } from '../../../src-main/host/parallel/window-pool.ts';
import { openModel } from '../../support/case.ts';
import { times } from '../../support/tables.ts';

const MODEL =
  'param a = 1\nparam b = 0.1\nparam k = 1\nparam late\ninput u\nstate x\nder(x) = k*(delay(u, late) - x)\noutput y = a*x + b';
const time = Array.from({ length: 5 }, () => times(60_000, 0.001)).flat();
const data = {
  time,
  u: time.map((t, i) => Math.sin(t) + i / 1e5),
  y: time.map((t, i) => (i % 1000 === 7 ? NaN : Math.cos(t))),
};

async function passAfter(...commands) {
  const flight = await openModel(MODEL, data);
  await flight.run('set window 2 man 2 time 10 50', 'param b +each', ...commands);
  const { problem } = flight.session.evaluation();
  return { problem, values: problem.start, withSensitivities: true, form: 'products', progress() {} };
}

it.each(['param late 0.3', 'param late +off'])('gives the sums of one core, after %s', async (command) => {
  const pass = await passAfter(command);
  const [shared, alone] = [sumOnAllCores(pass), sumPass(pass)];
  expect(shared[0].count).toEqual(alone[0].count);
  alone[0].rows.values.forEach((product, i) =>
    expect(Math.abs(shared[0].rows.values[i] - product)).toBeLessThanOrEqual(1e-10 * Math.abs(product)),
  );

  // The pool falls back on its own thread, so the other is asked directly too.
  const thread = new PassThread();
  for (const batch of [pass.problem.windows.slice(1, 3), pass.problem.windows.slice(4)]) {
    thread.order(pass, batch);
    expect(thread.answer(Infinity, () => {}).sums).toEqual(sumPass(pass, batch));
  }
});

it('reports the first failure, whichever core meets it', async () => {
  const pass = await passAfter('state x limit=1.7');
  expect(sumOnAllCores(pass).message).toMatch(/maneuver 2/);
  expect(sumOnAllCores(pass)).toEqual(sumPass(pass));
});
