/** Files as users bring them: in pieces, at several rates, cut short, or from other programs. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { open, openExample, openModel } from '../support/case.ts';
import { scratchCopy, scratchFolder } from '../support/scratch.ts';
import { describeShared, sharedPath } from '../support/shared.ts';
import { csvOf, times } from '../support/tables.ts';

const signalOf = (flight, name) => [...flight.session.workspace.data.signals.get(name).values];
const columnOf = (flight, name) => [
  ...flight.session.workspace.sources[0].recording.columns.find((each) => each.name === name).values(),
];
const FLIGHT = 'time,q\n0,1\n0.1,2\n0.2,3\n';

describe('flights that share a folder', () => {
  it.each([
    ['measured.case6', 'measured.case13'],
    ['flt18.001', 'flt18.002'],
    ['flight.csv', 'flight.txt'],
  ])('%s and %s each keep their status', async (...names) => {
    const folder = scratchFolder(Object.fromEntries(names.map((name) => [name, FLIGHT])));
    for (const name of names) await (await open(join(folder, name))).run(`set title ${name}`, 'save');
    for (const name of names) expect((await open(join(folder, name))).status.title).toBe(name);
  });

  it('a status under the short name is found by its own flight alone', async () => {
    const status = 'version pest-current 2.1\ntitle   old\nformat  workstation 1\ndata    flt18.001\n';
    const folder = scratchFolder({ 'flt18.001': FLIGHT, 'flt18.002': FLIGHT, 'current.flt18': status });
    const titles = ['flt18.001', 'flt18.002'].map(async (name) => (await open(join(folder, name))).status.title);
    expect(await Promise.all(titles)).toEqual(['old', '']);
  });
});

describe('read +join', () => {
  it('names the topics of ulog2csv as the log would, and is kept in the status', async () => {
    const stamps = (count, step) => times(count, step).map((time) => 1e8 + time);
    const flight = await open(
      scratchFolder({
        'log/day_1_sensor_combined_0.csv': csvOf({ timestamp: stamps(101, 10_000), 'gyro_rad[1]': times(101, 0.01) }),
        'log/day_1_airspeed_0.csv': csvOf({ timestamp: stamps(11, 100_000), true_airspeed_m_s: times(11, 1) }),
      }),
    );
    await flight.run('read +join log', 'map +preset px4', 'save');
    const again = await open(flight.folder);
    expect(signalOf(again, 'q')[50]).toBeCloseTo((0.5 * 180) / Math.PI, 9);
    expect(signalOf(again, 'v')[55]).toBeCloseTo(5.5 / 0.3048, 9);
    expect(await again.errorOf('write log/day_1_sensor_combined_0.csv')).toMatch(/measured data/);
  });

  it('adds one file to the present data row by row, and refuses one of another length', async () => {
    const flight = await open(
      scratchFolder({ 'measured.csv': FLIGHT, 'de.txt': '4\n5\n6\n', 'short.txt': 'da\n1\n2\n' }),
    );
    await flight.run('read +join de.txt');
    expect([signalOf(flight, 'q'), signalOf(flight, 'de')]).toEqual([
      [1, 2, 3],
      [4, 5, 6],
    ]);
    expect(await flight.errorOf('read +join short.txt')).toMatch(
      /short.txt has no time and 2 rows, while measured.csv has 3/,
    );
  });
});

it('counts only the real samples of a slow response, with a time skew or without', async () => {
  const [fast, slow] = [times(201, 0.01), times(21, 0.1)];
  const rows = fast.map((t, i) => [
    t,
    Math.sin(t),
    ...(i < slow.length ? [slow[i], 2 * Math.sin(slow[i]) + 0.01 * (-1) ** i] : ['', '']),
  ]);
  const model = 'param k = 1\nparam yLag\ninput u\noutput y = k*u\nlag(y) = yLag\n';
  const system = await open(
    scratchFolder({ 'own.model': model, 'measured.csv': `time,u,time,y\n${rows.join('\n')}\n` }),
  );
  for (const choice of ['+off', '+on']) {
    await system.run(`param yLag ${choice}`, 'iterate 20');
    expect(system.session.evaluation().assessment.point.detail.counts[0]).toBeLessThan(22);
    expect(system.param('k').value).toBeCloseTo(2, 1);
  }
});

it('advises the rate for a log in whole seconds, and the advice works', async () => {
  const time = times(600, 1).map((second) => Math.floor(second + 0.6 * Math.sin(second / 3) + 100));
  const flight = await open(scratchFolder({ 'log.csv': csvOf({ time, q: times(600, 1) }) }));
  const [advice] = /read log.csv \S+/.exec(await flight.run('read log.csv'));
  expect(await flight.run(advice)).toMatch(/600 samples, 1 maneuver, 599 s/);
});

it.each([
  ['\0\x05\x01\x02\x03\x04\x05\x06\xfe\x09', /mavlogdump/],
  ['#ROSBAG V2.0\n', /rostopic/],
])('names a format that it does not read: %#', async (head, advice) => {
  const flight = await open(scratchFolder({ log: Buffer.from(head, 'latin1') }));
  expect(await flight.errorOf('read log')).toMatch(advice);
});

it('takes an intermediate result, and a pasted minus sign', async () => {
  const system = await openModel('param k = \u22122\noutput y = k\n', { time: [0, 1], raw: [1, 2] });
  await system.run('map twice = 2*raw', 'map y = \u2212twice + 1', 'param k \u22121.5e\u22121', 'save');
  const again = await open(system.folder);
  expect([signalOf(again, 'y'), again.param('k').value]).toEqual([[-1, -3], -0.15]);
});

it('keeps the number in a checkpoint’s name, and warns where one is lost', async () => {
  const flight = await openExample('longitudinal');
  await flight.run('checkpoint run #3', 'param cma -0.02', 'checkpoint run #4 # a comment', 'revert run #3');
  expect(flight.session.history.list().map(({ label }) => label)).toEqual(['run #3', 'run #4']);
  expect(flight.param('cma').value).not.toBe(-0.02);
  expect(await flight.run('save run #5')).toMatch(/all from the # on is a comment/);
});

describeShared('the faulty files', () => {
  const opened = async (...commands) => {
    const flight = await open(scratchCopy(sharedPath('formats/faults')));
    return { ...flight, flight, printed: await flight.run(...commands) };
  };

  it('brackets-in-names.csv is in the units of its row', async () => {
    const { flight } = await opened('read brackets-in-names.csv', 'map alt = "Altitude (above 50 m)"');
    expect([signalOf(flight, 'alt')[0], signalOf(flight, 'de')[0]]).toEqual([5000, expect.closeTo(0.573, 3)]);
  });

  it('structs are named maneuvers, some can be picked, and a mapping of 1.0 sets them side by side', async () => {
    const { flight } = await opened('read struct-for-each-maneuver.mat');
    expect(await flight.run('show windows')).toMatch(/0\.98 +el_1[^]*1\.58 +el_2[^]*1\.18 +el_3/);
    await flight.run('read struct-for-each-maneuver.mat maneuvers=el_3,el_1');
    expect(signalOf(flight, 'q')).toEqual([...Array(60).fill(3), ...Array(50).fill(1)]);
    await flight.run('map q = "el_2.q"');
    expect(signalOf(flight, 'q')).toEqual(Array(80).fill(2));
  });

  it('an array of structs, a matrix of another name and loose channels are read', async () => {
    const { flight } = await opened('read struct-array.mat');
    expect(signalOf(flight, 'q')).toHaveLength(20);
    await flight.run('read sidpac-other-name.mat', 'map +preset sidpac');
    expect(signalOf(flight, 'alpha')).toEqual(columnOf(flight, 'fdata_12a_4'));
    await flight.run('map all +delete', 'read +join channel-* rate=10');
    expect([signalOf(flight, 'alpha'), signalOf(flight, 'de')]).toEqual([
      [1, 2, 3, 4],
      [0, 1, 1, 0],
    ]);
  });

  it('what cannot be read is named', async () => {
    const { flight, printed } = await opened(
      'read short-class-name.mat',
      'read unwritten-chunk.mat rate=1',
      'read wild-time.csv',
    );
    expect(printed).toMatch(/objects in it \(sys\)[^]*skipped \w+[^]*line 4: time 1.8e\+13/);
    expect(await flight.errorOf('read large-object.mat')).toMatch(/nothing in it can be read; \w+:/);
    expect(await flight.errorOf('read sdlog2.bin')).toMatch(/sdlog2_dump/);
  });

  it('a status that is cut is refused, and one in a code page can be read', async () => {
    const { flight, printed } = await opened('restore status-cp1251');
    expect(await flight.errorOf('restore status-cut')).toMatch(/cut short/);
    expect(printed).toMatch(/not in Unicode.*encoding=NAME/);
    expect(await flight.run('restore status-cp1251 encoding=windows-1251')).toMatch(/ELEVATOR Сева/);
  });

  it.each(['tables_v7.mat', 'tables_v73.mat'])('%s gives its tables and timetables', async (name) => {
    const flight = await open(scratchFolder({ [name]: readFileSync(sharedPath('formats/mat', name)) }));
    await flight.run(`read ${name} variable=table_var_names rate=1`);
    expect([columnOf(flight, 'X'), columnOf(flight, 'Y')]).toEqual([
      [10, 20, 30],
      [100, 200, 300],
    ]);
    await flight.run(`read ${name} variable=timetable_duration`);
    expect([columnOf(flight, 'data1'), [...flight.session.workspace.data.time]]).toEqual([
      [1, 2, 3],
      [10, 20, 30],
    ]);
    await flight.run(`read ${name} variable=timetable_from_sample_rate`);
    expect(flight.session.workspace.data.time[0]).toBe(0);
  });
});
