/** Streams that change their rate, exist for part of a flight, or drop out. */
import { expect, test } from 'vitest';
import { assemble } from '../../../src-core/data/assemble.ts';
import { readUlogStreams } from '../../../src-core/data/formats/logs/ulog.ts';
import { interpolateSmoothly, statisticsOf } from '../../../src-core/signal/series.ts';
import { open, openModel } from '../../support/case.ts';
import { scratchCopy } from '../../support/scratch.ts';
import { describeShared, sharedPath } from '../../support/shared.ts';
import { ulogOf } from './made-logs.ts';
import { columnOf, expectClose, mappingsOf, ramp, read, readFile, readingOf, wantedOf } from './support.ts';

const topic = (name, times, signal) => ({ name, fields: 'float x', rows: times.map((time) => [time, signal(time)]) });
const wave = (hertz) => (time) => Math.sin(2 * Math.PI * hertz * time);
const signalsOf = (log, columns) => {
  const wanted = wantedOf(Object.fromEntries(Object.keys(columns).map((name) => [name, ''])));
  return Object.fromEntries(assemble([log], wanted, mappingsOf(columns), 1).signals);
};
const between = (log, values, from, to) => [...values].filter((_, i) => log.time[i] >= from && log.time[i] <= to);

/** 10 Hz, but 100 Hz from 20.003 to 26 s. */
const CHANGING = [...ramp(200, 0.1), ...ramp(600, 0.01, 20.003), ...ramp(340, 0.1, 26.003)];
const STEADY = topic('imu', ramp(1500, 0.04), wave(1));

test('a stream that is fast for a while sets the rate, and its slow part is no dropout', async () => {
  const log = await read(ulogOf([STEADY, topic('rate', CHANGING, wave(0.5))]));
  expectClose(between(log, log.time, 20, 26), CHANGING.slice(200, 800), 1e-6);
  expect([log.time[0] <= 0, log.time.at(-1) >= 59.96, log.warnings]).toEqual([true, true, []]);
  const { values, realSamples } = signalsOf(log, { y: '"rate.x"' }).y;
  expectClose(between(log, values, 0, 59.9), between(log, log.time, 0, 59.9).map(wave(0.5)), 2e-3);
  const measured = (from, to) => between(log, realSamples, from, to).filter(Boolean).length;
  expect([measured(9.95, 14.95), measured(20, 25)]).toEqual([50, 500]);
});

test('the rate suits the part that is read', async () => {
  const { time } = await read(ulogOf([STEADY, topic('rate', CHANGING, wave(1))]), { from: '45' });
  expect(time[1] - time[0]).toBeCloseTo(0.04, 9);
});

test('a dropout is judged by the rate around it', async () => {
  const times = [...ramp(900, 0.1), ...ramp(300, 0.01, 90), ...ramp(300, 0.01, 93.2)];
  const log = await read(ulogOf([topic('rate', times, wave(1))]));
  expect(log.warnings).toEqual([expect.stringContaining('1 dropout, the first from 92.99 to 93.2 s')]);
  expect(columnOf(log, 'rate.x').filter(Number.isNaN)).toHaveLength(20);
});

test('signals that are used together are filtered alike, and not for the sake of an unused one', async () => {
  const log = await read(
    ulogOf([topic('fast', ramp(4000, 0.0025), wave(12.5)), topic('slow', ramp(500, 0.02), wave(12.5))]),
    {
      rate: '50',
    },
  );
  const { u, y } = signalsOf(log, { u: '"slow.x"', y: '"fast.x"' });
  // At its cutoff the filter halves the amplitude.
  const filtered = between(log, log.time, 1, 9).map((time) => wave(12.5)(time) / 2);
  expectClose(between(log, y.values, 1, 9), filtered, 0.005);
  expectClose(between(log, u.values, 1, 9), filtered, 0.005);
  expectClose(signalsOf(log, { u: '"slow.x"' }).u.values, [...log.time].map(wave(12.5)), 1e-5);
});

test.each([
  ['faster', ramp(4000, 0.001)],
  ['slower', ramp(40, 0.1)],
  ['uneven', [...ramp(11, 0.1), 1.01, 1.2, 1.21, ...ramp(27, 0.1, 1.3)]],
])('a pulse in a stream that is %s than the base does not overshoot, even inside its range', async (_, times) => {
  const pulse = (time) => (time > 3.5 ? 9 : time > 3 ? -9 : time > 1.005 && time < 1.205 ? 2 : 0);
  const log = await read(ulogOf([topic('imu', ramp(200, 0.02), wave(1)), topic('flag', times, pulse)]), { rate: '50' });
  const { min, max } = statisticsOf(between(log, columnOf(log, 'flag.x'), 0, 2.5));
  expect([min, max]).toEqual([0, 2]);
});

test('a rounded peak between two samples is kept', () => {
  const time = Float64Array.from(ramp(40, 0.1, 0.05));
  const decaying = (when) => Math.exp(-0.2 * when) * Math.cos(2 * Math.PI * when);
  expect(interpolateSmoothly(time, time.map(decaying), Float64Array.of(2))[0]).toBeCloseTo(decaying(2), 2);
});

test('a number that stands for no value is not interpolated', async () => {
  const holed = topic('slow', ramp(20, 0.1), (time) => (Math.abs(time - 1) < 0.01 ? -9999 : 5));
  const log = await read(ulogOf([topic('imu', ramp(95, 0.02), wave(1)), holed]), { missing: '-9999' });
  expect(statisticsOf(columnOf(log, 'slow.x'))).toMatchObject({ min: 5, max: 5, missingCount: 9 });
});

test('all the gaps that block a fit are named at once, and one command cuts them out', async () => {
  const time = ramp(1000, 0.02);
  const holed = (signal, ...holes) =>
    time.map((now, i) => (holes.some(([first, last]) => i >= first && i <= last) ? NaN : signal(now)));
  const flight = await openModel('param k = 1\ninput a\ninput b\ninput c\noutput y = k*(a + b + c)', {
    time,
    a: holed(wave(1), [100, 149], [500, 549]),
    b: holed(wave(1), [100, 149], [500, 549]),
    c: holed(wave(1), [555, 599]),
    y: time.map((now) => 6 * wave(1)(now)),
  });
  expect(await flight.errorOf('iterate 5')).toBe(
    'a and b are missing from time 2 s to time 2.98 s and from time 10 s to time 10.98 s; c is missing from time 11.1 s ' +
      'to time 11.98 s. That is too long to bridge: set window +cut leaves 3 windows with 85% of the samples.',
  );
  await flight.run('set window +cut', 'set window +cut', 'iterate 5');
  expect(flight.status.windows.map(({ start, end }) => `${start} ${end}`)).toEqual(['0 1.98', '3 9.98', '12 19.98']);
  expect(flight.param('k').value).toBeCloseTo(2, 6);
});

describeShared('logs', () => {
  test.each(['', 'rate=25'])('sysid-900s.bin %s gives the truth within three bounds', async (option) => {
    const flight = await open(scratchCopy(sharedPath('formats/faults')));
    await flight.run('model hover', `read sysid-900s.bin ${option}`, 'map +auto', 'preset roll');
    await flight.run('set estimator frequency', 'set reference SIDD.Targ', 'set window +cut', 'iterate 50');
    expect(flight.status.windows).toEqual([{ maneuver: 1, start: expect.closeTo(60, 1), end: expect.closeTo(133, 1) }]);
    for (const [name, truth] of Object.entries({ Lv: -3, Lp: -1, Llat: 120, delay: 0.015, motorLag: 0.03 })) {
      const { value, correctedBound } = flight.result().parameters[name];
      expect(Math.abs(value - truth) / correctedBound, name).toBeLessThan(3);
    }
  });

  test('a status that release 1.1 saved of a log keeps its windows, though the log is now resampled otherwise', async () => {
    const saved = [
      'version pest-current',
      'input   lat              .8163768260E-04',
      'maneuver  00.00.20.000  00.03.39.900',
      'window    00.01.21.000  00.02.30.000',
      'format  workstation 2',
      'model   hover',
      'data    sysid-200s.bin',
      'map     lat = unit("RATE.ROut", "")',
      '',
    ].join('\n');
    const flight = await open(
      scratchCopy(sharedPath('formats/faults'), { current: saved, other: saved.replace('E-04', '') }),
    );
    expect(flight.status.windows).toEqual([{ maneuver: 1, start: 61, end: 130 }]);
    expect(await flight.run('restore other')).toMatch(/the average of lat differs/);
  });

  test.each(['ekf_selector_whipsaw.ulg', 'sample_log_small.ulg'])('no field of %s leaves its range', async (name) => {
    const path = sharedPath('formats/ulog', name);
    const resampled = new Map((await readFile(path, { rate: '20' })).columns.map((column) => [column.name, column]));
    const outside = readUlogStreams(readingOf(path))
      .flatMap(({ columns }) => columns)
      .filter((column) => {
        const [logged, found] = [column, resampled.get(column.name)].map((each) => statisticsOf(each.values()));
        const isAngle = /yaw|roll|heading/.test(column.name);
        return !isAngle && (found.min < logged.min || found.max > logged.max);
      });
    expect(outside.map((column) => column.name)).toEqual([]);
  });
});
