import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { readDataFlashStreams } from '../../../src-core/data/formats/logs/dataflash.ts';
import { readUlogStreams } from '../../../src-core/data/formats/logs/ulog.ts';
import { describeShared, sharedPath } from '../../support/shared.ts';
import { SMALL_DATAFLASH, ulogMessage, ulogOf } from './made-logs.ts';
import { columnOf, expectClose, mapped, namesOf, ramp, read, readFile, readingOf } from './support.ts';

const topic = (name, times, signal) => ({ name, fields: 'float x', rows: times.map((time) => [time, signal(time)]) });
const wave = (hertz) => (time) => Math.sin(2 * Math.PI * hertz * time);
const line = (time) => 2 * time;

describe('one time base', () => {
  test('follows the stream with the most samples, and interpolates the others', async () => {
    const times = ramp(101, 0.02, 5);
    const log = await read(ulogOf([topic('slow', ramp(23, 0.1, 4.907), line), topic('fast', times, wave(3))]));
    expectClose(log.time, times);
    expectClose(columnOf(log, 'fast.x'), times.map(wave(3)), 1e-6);
    expectClose(columnOf(log, 'slow.x'), times.map(line), 1e-5);
    expect(log.warnings).toEqual([]);
  });

  test.each([
    [{}, 200, 190],
    [{ rate: '50' }, 50, 49],
    [{ rate: '50' }, 50, 30],
  ])('with %j the rate is %i Hz, and vibration at %i Hz does not alias', async (options, rate, hertz) => {
    const log = await read(
      ulogOf([topic('imu', ramp(4000, 0.001), (time) => wave(1)(time) + wave(hertz)(time))]),
      options,
    );
    expect(log.time[1]).toBe(1 / rate);
    expectClose(columnOf(log, 'imu.x').slice(20, -20), [...log.time].map(wave(1)).slice(20, -20), 4e-3);
  });

  test('a dropout is missing, and a pause in all streams is left out', async () => {
    const times = [...ramp(100, 0.02), ...ramp(100, 0.02, 60.007)];
    const holed = times.toSpliced(30, 10);
    const log = await read(ulogOf([topic('whole', times, line), topic('holed', holed, line)]));
    expectClose(log.time, times);
    expectClose(
      columnOf(log, 'holed.x'),
      times.map((time) => (holed.includes(time) ? line(time) : NaN)),
      1e-5,
    );
  });

  test.each([0, 50, 99])('a wild timestamp at sample %i costs only that sample', async (sample) => {
    for (const wild of [0, 1e12]) {
      const times = ramp(100, 0.02, 10);
      const { rows, ...rest } = topic('imu', times, line);
      const log = await read(ulogOf([{ ...rest, rows: rows.with(sample, [wild, 999]) }]));
      expect(log.time.length).toBeGreaterThanOrEqual(99);
      expectClose(columnOf(log, 'imu.x'), [...log.time].map(line), 1e-5);
      expect(log.warnings).toEqual([expect.stringContaining('out of line')]);
    }
  });

  test('a heading is interpolated the short way round', async () => {
    const heading = {
      name: 'att',
      fields: 'float yaw',
      rows: [
        [0, 350],
        [0.2, 358],
        [0.4, 6],
      ],
    };
    const log = await read(ulogOf([topic('imu', ramp(5, 0.1), line), heading]));
    expectClose(columnOf(log, 'att.yaw'), [350, 354, 358, 2, 6], 1e-6);
  });

  test('a rate that would make too many samples is refused', async () => {
    await expect(read(ulogOf([topic('imu', ramp(100, 0.1), line)]), { rate: '1e6' })).rejects.toThrow(
      'limit of 5000000',
    );
  });
});

describe('ULog', () => {
  const times = ramp(100, 0.02);
  const plain = ulogOf([topic('imu', times, line)]);

  test('arrays, nested types and instances are named', async () => {
    const esc = {
      name: 'esc',
      fields: 'motor[2] motors;float speed_m_s',
      rows: [
        [0, 1, 2, 3],
        [1, 1, 2, 3],
      ],
    };
    const log = await read(ulogOf([esc, { ...esc, instance: 1 }], ['motor:float rpm;']));
    const fields = ['motors[0].rpm', 'motors[1].rpm', 'speed_m_s'];
    expect(namesOf(log)).toEqual(['esc', 'esc[1]'].flatMap((name) => fields.map((field) => `${name}.${field}`)));
    expectClose(mapped(log, '"esc[1].speed_m_s"', 'km/h'), [10.8, 10.8]);
  });

  test('a log of more than 5,000 fields is usable', async () => {
    const log = await read(
      ulogOf([{ name: 'wide', fields: 'float[6000] x', rows: [0, 1].map((time) => [time, ...ramp(6000, 1)]) }]),
    );
    expect(mapped(log, '"wide.x[5999]"')).toEqual([5999, 5999]);
  });

  test('a cut log is read up to the cut', async () => {
    const log = await read(plain.subarray(0, -20));
    expectClose(columnOf(log, 'imu.x'), times.slice(0, 98).map(line), 1e-6);
    expect(log.warnings).toEqual([expect.stringContaining('cut short')]);
  });

  test.each([
    ['a message of a future kind', ulogMessage('X', 'whatever'), []],
    ['damage', Buffer.alloc(300, 0xfe), [expect.stringContaining('1 damaged place')]],
  ])('%s is passed over', async (_, insert, warnings) => {
    const at = plain.length - 50 * 17;
    const log = await read(Buffer.concat([plain.subarray(0, at), insert, plain.subarray(at)]));
    expectClose(columnOf(log, 'imu.x'), times.map(line), 1e-6);
    expect(log.warnings).toEqual(warnings);
  });

  test('a type that contains itself is passed over', async () => {
    const log = await read(ulogOf([topic('imu', times, line), { name: 'loop', fields: 'loop[9] inner', rows: [[0]] }]));
    expect(namesOf(log)).toEqual(['imu.x']);
  });
});

test('DataFlash instances are told apart, with their units and scales', async () => {
  const log = await read(SMALL_DATAFLASH);
  expectClose(columnOf(log, 'IMU.GyrY'), ramp(20, 2));
  expectClose(mapped(log, '"IMU[1].GyrY"', 'mrad/s'), ramp(20, 2000, 1000), 1e-6);
  expect(columnOf(log, 'IMU.T')[0]).toBe(21.5);
});

describeShared('real logs agree with their reference parsers', () => {
  function expectTopics(streams, topics, streamName) {
    for (const [key, { fields, rows, count }] of Object.entries(topics)) {
      const stream = streams.find(({ name }) => name === streamName(key));
      expect(stream.time.length, key).toBe(count);
      const columns = fields.map((field) =>
        stream.columns.find(({ name }) => name === `${stream.name}.${field}`)?.values(),
      );
      for (const [row, values] of Object.entries(rows)) {
        const found = fields.map((field, index) =>
          /^(timestamp|TimeUS)$/.test(field) ? Math.round(stream.time[row] * 1e6) : columns[index]?.[row],
        );
        const wanted = values.map((value, index) =>
          fields[index].includes('_padding') ? undefined : finiteOrMissing(value),
        );
        expect(found, `${key} row ${row}`).toEqual(
          wanted.map((value) => (Number.isFinite(value) ? expect.closeTo(value, 9) : value)),
        );
      }
    }
  }
  const finiteOrMissing = (value) => (Number.isFinite(value) ? value : NaN);
  const expectedOf = (path) =>
    JSON.parse(readFileSync(`${path}.expected.json`, 'utf8').replace(/-?Infinity|NaN/g, 'null'));

  test.each(['ekf_selector_whipsaw.ulg', 'sample_appended_multiple.ulg', 'sample_log_small.ulg'])('%s', (file) => {
    const path = sharedPath('formats/ulog', file);
    const { counts, topics } = expectedOf(path);
    const reading = readingOf(path);
    const streams = readUlogStreams(reading);
    const streamName = (key) => key.replace('/0', '').replace(/\/(\d+)/, '[$1]');
    expect(Object.fromEntries(streams.map(({ name, time }) => [name, time.length]))).toEqual(
      Object.fromEntries(Object.entries(counts).map(([key, count]) => [streamName(key), count])),
    );
    expectTopics(streams, topics, streamName);
    expect(reading.warnings).toEqual([]);
  });

  test.each(['test.BIN', 'center_0003.bin'])('%s', (file) => {
    const path = sharedPath('formats/dataflash', file);
    const { counts, topics } = expectedOf(path);
    const streams = readDataFlashStreams(readingOf(path));
    const found = {};
    for (const { name, time } of streams) found[name.split('[')[0]] = (found[name.split('[')[0]] ?? 0) + time.length;
    const withText = ['FMT', 'FMTU', 'UNIT', 'MULT', 'PARM', 'MSG', 'VER', 'STAK', 'FILE'];
    expect(found).toEqual(Object.fromEntries(Object.entries(counts).filter(([name]) => !withText.includes(name))));
    expectTopics(streams, topics, (key) => key);
  });

  test('a topic with a clock of its own does not stretch the flight', async () => {
    const { time } = await readFile(sharedPath('formats/ulog/sample_log_small.ulg'));
    expect(time.at(-1) - time[0]).toBeCloseTo(6.5, 0);
  });
});
