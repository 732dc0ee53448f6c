/** The message levels of the manual's B.14. */
import { expect, it } from 'vitest';
import { openModel } from '../../support/case.ts';
import { times } from '../../support/tables.ts';

// From this start the first full step makes the state pass its limit.
const MODEL =
  'param k = 6\nparam start = 1\nstate x\nder(x) = -k*x\ninit(x) = start\noutput x = x\ndefault states on limit = 3';
const time = times(41, 0.1);

async function printedAt(level, command) {
  const flight = await openModel(MODEL, { time, x: time.map((t, i) => Math.exp(-0.5 * t) + 0.01 * (-1) ** i) });
  return flight.run(`set msgLevel ${level}`).then(() => flight.run(command));
}

it.each([
  [10, /iteration 1: cost/],
  [15, /by response: +x/],
  [20, /k [\d.]+ +start [\d.]+/],
  [40, /newton-raphson: the cost changed/],
  [50, /line search: length/],
  [52, /search stage/],
  [55, /Integration failed at .* x passed its limit/],
  [57, /correlation matrix/],
  [60, /at length/],
  [62, /states at the failure/],
  [65, /second gradient/],
  [65, /inverse second gradient/, 'iterate 3 dfp'],
  [70, /^ *gradient:/m],
  [75, /evaluated: cost/],
  [80, /evaluated by response/],
  [100, /state at .*3\.9 s.*x /],
])('level %i adds %s', async (level, pattern, command = 'iterate 3') => {
  expect(await printedAt(level - 1, command)).not.toMatch(pattern);
  expect(await printedAt(level, command)).toMatch(pattern);
});

it('level 5 adds where a fatal failure left the states', async () => {
  for (const level of [4, 5]) {
    const flight = await openModel(MODEL, { time, x: time }, { fails: `set msgLevel ${level}\nparam k -2\niterate 1` });
    const lines = [];
    flight.session.environment.emit = (event) => lines.push(...(event.lines ?? []).map(({ text }) => text));
    expect(await flight.errorOf('do fails')).toMatch(
      /fails:3: Integration failed at .*0\.6 s.*the state x passed its limit of 3/,
    );
    expect(lines.some((line) => /states at the failure: +x 3\.3/.test(line))).toBe(level === 5);
  }
});
