/** `bode` beside Welch's method at its best segment length; the coverage of bounds; and the time of long records. Usage: [FLIGHTS] */
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import FFT from 'fft.js';
import { openCase } from '../../dist/library.js';
import { HOVER, HOVER_COMMANDS, hoverSweep, resonanceAt, resonanceSweep } from '../support/sweeps.ts';
import { csvOf } from '../support/tables.ts';
import { publish } from './publish.ts';
import { temporaryFolder } from './support.ts';

const [FLIGHTS, SWEEPS, BAND] = [Number(process.argv[2] ?? 200), 12, [1, 20]];
const folder = temporaryFolder();
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

async function resultOf(columns, commands) {
  writeFileSync(join(folder, 'measured.csv'), csvOf(columns));
  const flight = await openCase(folder);
  const start = performance.now();
  for (const command of commands) await flight.run(command);
  return { ...flight.result(), ms: performance.now() - start };
}

/** Hann segments that overlap by 80%. */
function welch({ time, u, y }, size) {
  const fft = new FFT(size);
  const sums = Array.from({ length: size / 2 }, () => [0, 0, 0]);
  for (let at = 0; at + size <= u.length; at += Math.round(size / 5)) {
    const [a, b] = [u, y].map((values) => {
      const out = fft.createComplexArray();
      fft.realTransform(
        out,
        values.slice(at, at + size).map((value, i) => value * Math.sin((Math.PI * i) / size) ** 2),
      );
      return out;
    });
    sums.forEach((sum, k) => {
      sum[0] += a[2 * k] ** 2 + a[2 * k + 1] ** 2;
      sum[1] += a[2 * k] * b[2 * k] + a[2 * k + 1] * b[2 * k + 1];
      sum[2] += a[2 * k] * b[2 * k + 1] - a[2 * k + 1] * b[2 * k];
    });
  }
  return {
    frequency: sums.map((_, k) => (2 * Math.PI * k) / size / time[1]),
    gain: sums.map(([power, re, im]) => 20 * Math.log10(Math.hypot(re, im) / power)),
    phase: sums.map(([, re, im]) => (Math.atan2(im, re) * 180) / Math.PI),
  };
}

const errorsOf = (system, { frequency, gain, phase }) =>
  frequency.flatMap((omega, i) => {
    const truth = resonanceAt(system, omega);
    const turns = (phase[i] - truth.phase) / 360;
    return omega < BAND[0] || omega > BAND[1]
      ? []
      : { i, omega, gain: gain[i] - truth.gain, phase: 360 * (turns - Math.round(turns)) };
  });

/** The relative error of the complex response, with each decade counting alike. */
const squareOf = (errors, weightOf) =>
  mean(errors.map((each) => weightOf(each) * ((each.gain / 8.686) ** 2 + (each.phase / 57.3) ** 2))) /
  mean(errors.map(weightOf));

const rows = [];
for (const system of [
  { frequency: 4, damping: 0.6, delay: 0.05, noise: 0.02 },
  { frequency: 8, damping: 0.3, noise: 0.1 },
  { frequency: 5, damping: 0.02, noise: 0.02 },
]) {
  const [own, theirs, covered] = [[], [256, 512, 1024, 2048].map((size) => ({ size, squares: [] })), []];
  for (let seed = 1; seed <= SWEEPS; seed++) {
    const columns = resonanceSweep({ ...system, seed });
    const found = (await resultOf(columns, [`set band ${BAND.join(' ')}`, 'bode y u'])).frequencyResponse;
    const errors = errorsOf(system, found);
    own.push(squareOf(errors, () => 1));
    covered.push(
      ...errors.flatMap((each) =>
        ['gain', 'phase'].map((key) => Math.abs(each[key]) < 1.96 * found[`${key}Bound`][each.i]),
      ),
    );
    for (const { size, squares } of theirs)
      squares.push(squareOf(errorsOf(system, welch(columns, size)), ({ omega }) => 1 / omega));
  }
  const percent = (squares) => Number((100 * Math.sqrt(mean(squares))).toFixed(1));
  rows.push({
    Damping: system.damping,
    Noise: system.noise,
    '`bode`, %': percent(own),
    'Welch, %': Math.min(...theirs.map(({ squares }) => percent(squares))),
    'Coverage, %': Math.round(100 * mean(covered)),
  });
}
publish('sweeps', rows);

const fits = [];
for (let seed = 1; seed <= FLIGHTS; seed++)
  fits.push((await resultOf(hoverSweep({ seed }), [...HOVER_COMMANDS, 'iterate 50'])).parameters);
console.table(
  Object.entries(HOVER).map(([name, truth]) => ({
    name,
    'mean error, %': (100 * mean(fits.map((fit) => fit[name].value / truth - 1))).toFixed(1),
    'coverage, %': 100 * mean(fits.map((fit) => Math.abs(fit[name].value - truth) < 1.96 * fit[name].correctedBound)),
  })),
);

const lengths = [];
for (const samples of [1e4, 1e5, 1e6]) {
  const columns = resonanceSweep({ frequency: 4, damping: 0.6, noise: 0.02, seed: 1, seconds: samples / 50 });
  const { ms } = await resultOf(columns, ['model second-order', 'set estimator frequency', 'iterate 50', 'bode y u']);
  lengths.push({ samples, 'fit and bode, s': (ms / 1000).toFixed(1) });
}
console.table(lengths);
rmSync(folder, { recursive: true });
