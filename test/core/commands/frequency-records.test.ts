/** The frequency domain on awkward records: holes, slow and held signals, tones, tables, and any time scale. */
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { DEVELOPED_ON } from '../../bench/response-cases.ts';
import { open } from '../../support/case.ts';
import { experiment, multisine, responseAt, steps, sweep } from '../../support/responses.ts';
import { projectPath, scratchFolder } from '../../support/scratch.ts';
import { csvOf } from '../../support/tables.ts';
import { expectTruth } from '../../support/truth.ts';

const PITCH = { gain: 6, zeros: [-1.5], poles: [[4, 0.4]], delay: 0.06 };
const TRUTH = { frequency: 4, damping: 0.4, b1: 6, b0: 9, delay: 0.06 };
const FIT = ['set estimator frequency', 'iterate 100'];

const openText = (text) => open(scratchFolder({ 'measured.csv': text }));
const openColumns = (columns) => openText(csvOf(columns).replaceAll('NaN', ''));
const columnsOf = (changes) => experiment({ system: PITCH, input: sweep(0.5, 15, 2, 55), noise: 0.01, ...changes })(2);

/** In bounds, for hundreds of points, each with its noise known from a few bins. */
const FARTHEST = 4.5;

function expectWithinBounds({ frequency, gain, phase, gainBound, phaseBound }, system) {
  frequency.forEach((omega, i) => {
    const truth = responseAt(system, omega);
    expect(Math.abs(gain[i] - truth.gain) / gainBound[i], `gain at ${omega}`).toBeLessThan(FARTHEST);
    expect(Math.abs(((phase[i] - truth.phase + 900) % 360) - 180) / phaseBound[i], `phase at ${omega}`).toBeLessThan(
      FARTHEST,
    );
  });
}

describe('a response with samples missing', () => {
  it.each([
    ['a gap', (t) => t > 40 && t < 44],
    ['a late start and two gaps', (t) => t < 9 || (t > 30 && t < 30.5) || (t > 48 && t < 50)],
    ['one sample in eight', (_, i) => i % 8 > 0],
    ['one sample in five, and a gap', (t, i) => i % 5 > 0 || (t > 40 && t < 44)],
  ])('is fitted and drawn with %s', async (_, isMissing) => {
    const system = await openColumns(columnsOf({ isMissing }));
    await system.run('model second-order', ...FIT, 'set band 1 12', 'bode y u');
    const { frequencyResponse } = system.result();
    expectWithinBounds(frequencyResponse, PITCH);
    expect(frequencyResponse.frequency.length).toBeGreaterThan(50);
    await system.run('iterate 100');
    expectTruth(system.result(), TRUTH, 3);
  });

  it('says where the record is cut', async () => {
    const system = await openColumns(columnsOf({ isMissing: (t) => t > 40 && t < 46 }));
    expect(await system.run('model second-order', ...FIT)).toMatch(/cut .* first at time 40 s.* 2 stretches, with 90%/);
  });

  it('is not fitted above its own Nyquist frequency, where a faster one is', async () => {
    const fast = columnsOf({ system: { gain: 8, poles: [-4] } });
    const slow = fast.y.map((value, i) => (i % 25 ? NaN : 3 * value));
    const model =
      'param a = -3\nparam b = 5\nparam c = 1\ninput u\nstate x\nder(x) = a*x + b*u\noutput y = x\noutput z = c*x';
    const early = slow.map((value, i) => (fast.time[i] < 38 ? value : NaN));
    const text = csvOf({ ...fast, z: early }).replaceAll('NaN', '');
    const system = await open(scratchFolder({ 'measured.csv': text, 'equations.model': model }));
    await system.run('set band 0.5 15', 'set weights auto', ...FIT);
    expectTruth(system.result(), { a: -4, b: 8, c: 3 }, 2);
  });
});

it('fits a held input that has a delay of a sample and a half, at four samples to a time constant', async () => {
  const system = await openColumns(
    columnsOf({ system: { ...PITCH, delay: 0.15 }, rate: 10, isHeld: true, input: sweep(0.5, 25, 2, 55) }),
  );
  await system.run('model second-order', 'set hold u', ...FIT);
  expectTruth(system.result(), { ...TRUTH, delay: 0.15 }, 2);
  expect(system.result().responses.y.bodeCosts.u).toBeLessThan(2);
});

describe('bode', () => {
  const TONES = [0.7, 1.3, 2.9, 6.1, 11.3];

  it.each([
    ['one sine', [1.3], multisine([1.3])],
    ['a multisine', TONES, multisine(TONES)],
    ['a multisine between trims', TONES, multisine(TONES, 5, 50)],
  ])('draws only the tones of %s', async (_, tones, input) => {
    const system = await openColumns(columnsOf({ input }));
    await system.run('model second-order', 'set band 0.3 20', 'bode y u');
    const { frequencyResponse } = system.result();
    expect(frequencyResponse.frequency).toEqual(tones.map((tone) => expect.closeTo(tone, 2)));
    expectWithinBounds(frequencyResponse, PITCH);
    expect(system.read('bode.svg')).not.toContain('NaN');
  });

  it('follows a step down to its lowest frequencies', async () => {
    const system = await openColumns(columnsOf({ input: steps([[10, 1]]) }));
    await system.run('set band 0.25 8', 'bode y u');
    expectWithinBounds(system.result().frequencyResponse, PITCH);
    expect(system.result().frequencyResponse.frequency[0]).toBeLessThan(0.3);
  });

  it.each(['sweep, held, flexible', 'two sweeps'])('has a bias well within its bounds for %s', async (name) => {
    const test = DEVELOPED_ON[name];
    const errors = [];
    // The same noise with either sign leaves only the bias in the mean.
    for (const sign of [1, -1]) {
      const { time, u, y, v } = experiment({ ...test, noise: sign * (test.noise ?? 0.05) })(1);
      const flight = await openColumns({ time, da: u, p: y, ...(v && { dr: v }) });
      await flight.run(`set band 1 ${v ? 8 : 22}`, 'bode p da');
      const { frequency, gain, gainBound } = flight.result().frequencyResponse;
      const truthAt = (omega) => responseAt(test.system, omega, test.isHeld ? 1 / test.rate : 0).gain;
      errors.push(frequency.map((omega, i) => (gain[i] - truthAt(omega)) / gainBound[i]));
    }
    expect(errors[1]).toHaveLength(errors[0].length);
    const biases = errors[0].map((error, i) => (error + errors[1][i]) / 2);
    expect(Math.hypot(...biases) / Math.sqrt(biases.length)).toBeLessThan(0.35);
  });

  it('refuses a band that the input never reached', async () => {
    const system = await openColumns(columnsOf({}));
    await system.run('set band 60 120');
    expect(await system.errorOf('bode y u')).toMatch(/cannot be told from noise/);
  });
});

describe('start values', () => {
  it.each([1e-3, 1, 1e4])('are found when time runs %s times as fast, for a gain of -500', async (speed) => {
    const { time, u, y } = columnsOf({ system: { ...PITCH, delay: 0.4 } });
    const system = await openColumns({ 'time [s]': time.map((t) => t / speed), u, y: y.map((value) => -500 * value) });
    await system.run('set gap 100', 'model second-order', ...FIT);
    const truth = { frequency: 4 * speed, damping: 0.4, b1: -3000 * speed, b0: -4500 * speed ** 2, delay: 0.4 / speed };
    expectTruth(system.result(), truth, 1);
  });

  it('are found for a model that declares no units', async () => {
    const { time, u, y } = columnsOf({ system: { gain: 8, poles: [-4] } });
    const model = 'param k = 1\nparam tau = 1\ninput u\nstate x\nder(x) = (u - x)/tau\noutput y = k*x';
    const text = csvOf({ 'time [s]': time.map((t) => t / 1e4), u, y });
    const system = await open(scratchFolder({ 'measured.csv': text, 'equations.model': model }));
    await system.run(...FIT);
    expectTruth(system.result(), { k: 2, tau: 0.25e-4 }, 1);
  });
});

it.each([
  ['first-order-integrator', { gain: 8, poles: [-1e-7, -4], delay: 0.06 }, { gain: 2, timeConstant: 0.25 }],
  ['second-order-integrator', { ...PITCH, poles: [-1e-7, [4, 0.4]] }, { frequency: 4, damping: 0.4, b1: 6, b0: 9 }],
])('%s fits a drifting response about an operating point, in time and in frequency', async (name, linear, truth) => {
  const { time, u, y } = columnsOf({ system: linear, noise: 0.002 });
  for (const commands of [FIT, ['guess', 'iterate 100']]) {
    const drifting = y.map((value, i) => value + 30 + 0.1 * time[i]);
    const system = await openColumns({ time, u: u.map((value) => value + 5), y: drifting });
    await system.run(`model ${name}`, ...commands);
    expectTruth(system.result(), truth, 3);
  }
});

it('simulates with the noise that a frequency fit left', async () => {
  const [noisy, clean] = [columnsOf({ noise: 0.05 }), columnsOf({ noise: 0 })];
  const rmsBetween = (a, b) => Math.hypot(...a.map((value, i) => value - b[i])) / Math.sqrt(a.length);
  const system = await openColumns(noisy);
  await system.run('model second-order', 'set weights fixed', ...FIT, 'simulate quiet.csv', 'simulate loud.csv seed=1');
  const [quiet, loud] = ['quiet.csv', 'loud.csv'].map((file) => {
    const [header, ...rows] = system.read(file).trim().split('\n');
    return rows.map((row) => Number(row.split(',')[header.split(',').findIndex((name) => name.startsWith('y'))]));
  });
  expect(Math.abs(rmsBetween(quiet, loud) / rmsBetween(noisy.y, clean.y) - 1)).toBeLessThan(0.15);
});

it('plans with the noise that a frequency fit left', async () => {
  const [noisy, clean] = [columnsOf({ noise: 0.05 }), columnsOf({ noise: 0 })];
  const variance = Math.hypot(...noisy.y.map((value, i) => value - clean.y[i])) ** 2 / noisy.y.length;
  const DESIGN = 'design sweep u seconds=30 amplitude=1';
  const system = await openColumns(noisy);
  await system.run('model second-order', 'set weights fixed', 'set band 0.5 15', ...FIT, DESIGN);
  const { bounds } = system.result().design;
  // With no data, the noise is that of the weight.
  const told = await open(scratchFolder());
  const values = Object.entries(TRUTH).map(([name, value]) => `param ${name} ${value}`);
  await told.run('model second-order', ...values, `response y weight=${1 / variance}`, 'set band 0.5 15');
  await told.run(`${DESIGN} rate=50`);
  for (const name of Object.keys(TRUTH))
    expect(bounds[name] / told.result().design.bounds[name], name).toBeCloseTo(1, 0.6);
});

describe('a table of frequency, gain and phase', () => {
  const rows = Array.from({ length: 30 }, (_, i) => 0.3 * 1.17 ** i).map((omega, i) => {
    const { gain, phase } = responseAt(PITCH, omega);
    return { omega, gain: gain + 0.02 * Math.sin(i * i), phase: phase + 0.13 * Math.cos(i * i) };
  });
  const tableOf = (header, cells) => [header, ...rows.map((row) => cells(row).join())].join('\n');
  const YAW = { gain: (6 * 180) / Math.PI / 0.03, poles: [-2, -1 / 0.03], delay: 0.01 };
  const hertz = (omega) => omega / 2 / Math.PI;

  it.each([
    ['frequency [rad/s],gain [dB],phase [deg]', ({ omega, gain, phase }) => [omega, gain, phase]],
    ['Phase (°),Frequency (Hz),Magnitude (dB)', ({ omega, gain, phase }) => [phase + 360, hertz(omega), gain]],
    [
      'freq_hz,mag [ratio],phase_rad,coherence',
      (row) => [hertz(row.omega), 10 ** (row.gain / 20), row.phase / 57.29578, 0.9],
    ],
  ])('is fitted from %s', async (header, cells) => {
    const system = await openText(tableOf(header, cells));
    await system.run('model second-order', ...FIT, 'bode', 'report', 'save');
    expectTruth(system.result(), TRUTH, 1);
    expect(system.result().frequencyResponse.gain[3]).toBeCloseTo(rows[3].gain, 6);
    expect((await open(system.folder)).param('b0').value).toBeCloseTo(9, 1);
  });

  it.each(['workbook/frequency-response.xlsx', 'mat/frequency-response.mat'])('is fitted from %s', async (path) => {
    const file = path.split('/')[1];
    const system = await open(scratchFolder({ [file]: readFileSync(projectPath(`test/fixtures/data/${path}`)) }));
    await system.run(`read ${file}`, 'model first-order', ...FIT, 'bode');
    expect(['gain', 'timeConstant'].map((name) => system.param(name).value)).toEqual([
      expect.closeTo(2, 2),
      expect.closeTo(0.25, 3),
    ]);
    expect(system.result().frequencyResponse.frequency).toEqual(
      Array.from({ length: 20 }, (_, i) => expect.closeTo(0.1 * Math.PI * 1.3 ** i, 6)),
    );
  });

  it('is fitted by a preset of a model whose other axes are off', async () => {
    const system = await openText(
      [
        'omega [rad/s],gain [dB],phase [deg]',
        ...rows.map(({ omega }) => [omega, ...Object.values(responseAt(YAW, omega))]),
      ].join('\n'),
    );
    await system.run('model hover', 'preset yaw', ...FIT);
    expect([system.param('Nr').value, system.param('Nped').value]).toEqual([
      expect.closeTo(-2, 3),
      expect.closeTo(6, 3),
    ]);
  });

  it('can be one that bode wrote', async () => {
    const system = await openColumns(columnsOf({}));
    await system.run('bode y u file=found.csv', 'read found.csv', 'model second-order', 'guess', ...FIT);
    for (const [name, value] of Object.entries(TRUTH)) expect(system.param(name).value / value).toBeCloseTo(1, 1);
  });

  it('is refused without its units, and by an estimator in time', async () => {
    const cells = ({ omega, gain, phase }) => [omega, gain, phase];
    const files = {
      'measured.csv': tableOf('f [Hz],gain [dB],phase [deg]', cells),
      'bare.csv': tableOf('f,gain,phase', cells),
    };
    const system = await open(scratchFolder(files));
    expect(await system.errorOf('read bare.csv')).toMatch(/unit of f is not known: write \[rad\/s\] or \[Hz\]/);
    await system.run('model second-order');
    expect(await system.errorOf('iterate 5')).toMatch(/use set estimator frequency/);
    expect(await system.errorOf('simulate flight.csv')).toMatch(/use design first/);
  });
});
