import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { seeded } from './random.ts';
import { columnsOf, csvOf } from './tables.ts';

const resonance = (radius, hertz) => [2 * radius * Math.cos((2 * Math.PI * hertz) / 50), -(radius ** 2)];

/** Autoregressive, at the examples' 50 samples a second. `shared` is the correlation between the responses' noises. */
export const NOISES = {
  white: { coefficients: [] },
  'pole 0.8': { coefficients: [0.8] },
  'pole 0.95': { coefficients: [0.95] },
  'pole 0.8, shared': { coefficients: [0.8], shared: 0.8 },
  'narrow band at 1 Hz': { coefficients: resonance(0.97, 1) },
  'narrow band at 4 Hz': { coefficients: resonance(0.97, 4) },
};

const SETTLING_SAMPLES = 500;

function noiseOf(coefficients, count, random) {
  const values = [];
  for (let i = 0; i < SETTLING_SAMPLES + count; i++) {
    values.push(coefficients.reduce((sum, each, k) => sum + each * (values[i - 1 - k] ?? 0), random.normal()));
  }
  const [first = 0, second = 0] = coefficients;
  const variance = (1 - second) / ((1 + second) * ((1 - second) ** 2 - first ** 2));
  return values.slice(SETTLING_SAMPLES).map((value) => value / Math.sqrt(variance));
}

/**
 * The truth is the example's own fit, and each response's noise is as large as its residual. Initial conditions are
 * estimated, since they start from noisy samples; for that reason they have no fixed truth, and are not counted.
 */
export async function coverageOf(openCase, example, folder, { coefficients, shared = 0 }, trials) {
  for (const file of ['measured.csv', 'current']) copyFileSync(join(example, file), join(folder, file));
  const flight = await openCase(folder);
  const { responses } = flight.result();
  const active = Object.keys(responses).filter((name) => responses[name].active);
  const initial = active.map((name) => `${name}0`).filter((name) => name in flight.result().parameters);
  for (const command of ['set msgLevel 0', `param ${initial} +on +each`, 'set weights auto', 'iterate 100'])
    await flight.run(command);
  const truth = flight.result();
  const names = Object.keys(truth.parameters).filter(
    (name) => truth.parameters[name].active && !initial.includes(name),
  );
  const windows = (await flight.run('show windows'))
    .split(/^ *window .*\n/m)[1]
    .trim()
    .split('\n')
    .map((line) => line.trim().split(/ +/));
  const columns = columnsOf(readFileSync(join(folder, 'measured.csv'), 'utf8'));
  const clean = Object.fromEntries(active.map((name) => [name, flight.signal(`${name}-hat`)]));

  const random = seeded(1);
  const held = { plain: names.map(() => 0), corrected: names.map(() => 0) };
  for (let trial = 0; trial < trials; trial++) {
    const common = noiseOf(coefficients, columns.time.length, random);
    const noisy = active.map((name) => {
      const noise = noiseOf(coefficients, common.length, random).map(
        (own, i) => Math.sqrt(1 - shared) * own + Math.sqrt(shared) * common[i],
      );
      return [name, clean[name].map((value, i) => value + truth.responses[name].rms * noise[i])];
    });
    writeFileSync(join(folder, 'trial.csv'), csvOf({ ...columns, ...Object.fromEntries(noisy) }));
    await flight.run('read trial.csv');
    for (const [number, maneuver, start, end] of windows)
      await flight.run(`set window ${number} man ${maneuver} time ${start} ${end}`);
    await flight.run('iterate 100');
    const { parameters } = flight.result();
    names.forEach((name, i) => {
      const error = Math.abs(parameters[name].value - truth.parameters[name].value);
      held.plain[i] += error < 1.96 * parameters[name].bound ? 1 / trials : 0;
      held.corrected[i] += error < 1.96 * parameters[name].correctedBound ? 1 / trials : 0;
    });
  }
  const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
  return {
    plain: mean(held.plain),
    corrected: mean(held.corrected),
    lowest: Math.min(...held.corrected),
    highest: Math.max(...held.corrected),
  };
}
