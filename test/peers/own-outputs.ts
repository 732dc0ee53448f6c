import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { listsIn, parsePrinted, PROGRAMS } from './programs.ts';

const SAMPLES = 120;

function interpolated({ time, signals }, { first, last }, name, at) {
  const values = signals.get(name.toLowerCase())?.values;
  if (!values || at <= time[first] || at >= time[last]) return values?.[at <= time[first] ? first : last] ?? 0;
  const i = time.subarray(first, last).findLastIndex((each) => each <= at) + first;
  return values[i] + ((values[i + 1] - values[i]) * (at - time[i])) / (time[i + 1] - time[i]);
}

/** Exports the model in each language, integrates its first window there, and compares that with our own integration. */
export async function expectOwnOutputs(flight) {
  await flight.run(
    'set estimator output-error',
    'set integMeth euler',
    ...Object.keys(PROGRAMS).map((file) => `export ${file}`),
  );
  const evaluation = flight.session.evaluation();
  const { states, responses, failure } = evaluation.simulate('all');
  const { data } = evaluation.workspace;
  const [{ first, last, maneuver }] = evaluation.problem.windows;
  const samples = Array.from({ length: Math.min(SAMPLES, last - first) }, (_, i) => first + i);
  const expected = samples.map((i) => [...states, ...responses].map(({ values }) => values[i]));
  expect(expected.flat().every(Number.isFinite), failure?.message).toBe(true);

  const { STATES, INPUTS, OUTPUTS, INITIAL_INPUTS, DELAYS, INITIAL_DELAYS = [] } = listsIn(flight.folder);
  expect([STATES, OUTPUTS]).toEqual([states, responses].map((list) => list.map(({ name }) => name)));
  const read = evaluation.problem.kernel.signals.filter(({ role, atStartOnly }) => role === 'input' && !atStartOnly);
  expect(INPUTS).toEqual(expect.arrayContaining(read.map(({ name }) => name)));
  const valuesAt = (names, delays, i) =>
    names.map((name, k) => interpolated(data, maneuver, name, data.time[i] - (delays[k] ?? 0)));
  const rows = samples.map((i) => [
    data.time[i] - data.time[first],
    data.time[i + 1] - data.time[i],
    ...valuesAt(INPUTS, DELAYS, i),
  ]);
  const numbers = [valuesAt(INITIAL_INPUTS, INITIAL_DELAYS, first), ...rows];
  writeFileSync(join(flight.folder, 'rows.txt'), numbers.map((row) => `${row.join(' ')}\n`).join(''));

  for (const [file, run] of Object.entries(PROGRAMS)) {
    const printed = parsePrinted(run(flight.folder, flight.read(file)));
    expect(printed.lists, file).toEqual({ STATES, INPUTS, OUTPUTS, INITIAL_INPUTS });
    const errors = expected.flatMap((row, i) =>
      row.map((value, k) => Math.abs(printed.rows[i][k] - value) / (1 + Math.abs(value))),
    );
    expect(Math.max(...errors), file).toBeLessThan(1e-9);
  }
}
