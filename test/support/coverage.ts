import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { seeded } from './random.ts';
import { columnsOf, csvOf } from './tables.ts';

const resonance = (radius, hertz) => [2 * radius * Math.cos((2 * Math.PI * hertz) / 50), -(radius ** 2)];

/**
 * Autoregressive, at the examples' 50 samples a second. `shared` is the correlation between the responses' noises.
 * With `growth`, the noise is that many times larger at a response's largest excursion than at its start.
 */
export const NOISES = {
  white: { coefficients: [] },
  'pole 0.8': { coefficients: [0.8] },
  'pole 0.95': { coefficients: [0.95] },
  'pole 0.8, shared': { coefficients: [0.8], shared: 0.8 },
  'narrow band at 1 Hz': { coefficients: resonance(0.97, 1) },
  'narrow band at 4 Hz': { coefficients: resonance(0.97, 4) },
  'white, growing with the motion': { coefficients: [], growth: 8 },
  'pole 0.8, growing with the motion': { coefficients: [0.8], growth: 8 },
  'white, first samples fixed': { coefficients: [], hasFixedStart: true },
  'pole 0.8, first samples fixed': { coefficients: [0.8], hasFixedStart: true },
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

function sizesAlong(values, growth) {
  const excursions = values.map((value) => Math.abs(value - values.find(Number.isFinite)) || 0);
  const most = Math.max(...excursions);
  return excursions.map((each) => 1 + ((growth - 1) * each) / most);
}

/**
 * The truth is the example's own fit, and each response's noise is as large as its residual. Initial conditions are
 * estimated unless `hasFixedStart`. They start from noisy samples, so they have no fixed truth, and are not counted.
 */
export async function coverageOf(
  openCase,
  example,
  folder,
  { coefficients, shared = 0, growth = 1, hasFixedStart = false },
  trials,
) {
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

  const sizes = Object.fromEntries(active.map((name) => [name, sizesAlong(clean[name], growth)]));
  if (hasFixedStart) await flight.run(`param ${initial} 0 +off -each`);

  const random = seeded(1);
  const held = { plain: names.map(() => 0), corrected: names.map(() => 0) };
  for (let trial = 0; trial < trials; trial++) {
    const common = noiseOf(coefficients, columns.time.length, random);
    const noisy = active.map((name) => {
      const noise = noiseOf(coefficients, common.length, random).map(
        (own, i) => Math.sqrt(1 - shared) * own + Math.sqrt(shared) * common[i],
      );
      return [name, clean[name].map((value, i) => value + truth.responses[name].rms * sizes[name][i] * noise[i])];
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

const DECAYS = {
  'decay, noise of 5% of the signal': { start: 'param start = 80\ninit(x) = start', noise: (x) => 0.05 * x },
  'decay, started from its first sample': { start: '', noise: () => 2 },
};

/** The same figures for x = 100 exp(-0.8 t), where each of the two faults has its full effect. */
export async function* decayCoverages(openCase, folder, trials) {
  const time = Array.from({ length: 200 }, (_, i) => i / 20);
  const random = seeded(2);
  const write = (noise) =>
    writeFileSync(
      join(folder, 'decay.csv'),
      csvOf({ time, x: time.map((t) => 100 * Math.exp(-0.8 * t)).map((x) => x + noise(x) * random.normal()) }),
    );
  for (const [name, { start, noise }] of Object.entries(DECAYS)) {
    writeFileSync(join(folder, 'decay.model'), `param k = 0.5\nstate x\nder(x) = -k*x\noutput x = x\n${start}`);
    write(noise);
    const flight = await openCase(join(folder, 'decay.csv'));
    let [plain, corrected] = [0, 0];
    for (let trial = 0; trial < trials; trial++) {
      write(noise);
      for (const command of ['read decay.csv', 'iterate 100']) await flight.run(command);
      const { value, bound, correctedBound } = flight.result().parameters.k;
      plain += Math.abs(value - 0.8) < 1.96 * bound ? 1 / trials : 0;
      corrected += Math.abs(value - 0.8) < 1.96 * correctedBound ? 1 / trials : 0;
    }
    yield { name, plain, corrected };
  }
}
