/** Tables in the manner of particular programs and recorders. */
import { describe, expect, test } from 'vitest';
import { withDoubts } from '../../../src-core/flight/signals/sizes.ts';
import { assemble } from '../../../src-core/data/assemble.ts';
import { AIRCRAFT, columnOf, expectClose, namesOf, ramp, read } from './support.ts';

const [TIME, ALPHA, Q] = [ramp(40, 0.125), ramp(40, 0.25, 4), ramp(40, -0.5, 3)];
const rows = (row) => TIME.map((time, index) => `${row(time, ALPHA[index], Q[index], index)}\n`).join('');
const clock = (seconds) => `10:00:${seconds.toFixed(3).padStart(6, '0')}`;
const plain = (separator) => rows((...cells) => cells.slice(0, 3).join(separator));

test.each([
  ['X-Plane', ` _real,_time | alpha,__deg | ____q,rad/s | \n${rows((t, a, q) => ` ${t} | ${a} | ${q} | `)}`, 'deg'],
  [
    'Garmin',
    `#airframe_info, version="1"\n#yyy-mm-dd, hh:mm:ss, hh:mm, ident, deg, rad/s\n Lcl Date, Lcl Time, UTCOfst, Wpt, alpha, q\n${rows((t, a, q) => `2024-03-01, ${clock(t)}, -05:00, , ${a}, ${q}`)}`,
    'deg',
  ],
  [
    'Campbell',
    `"TOA5","rig","CR1000"\n"TIMESTAMP","RECORD","alpha","q"\n"TS","RN","deg","rad/s"\n"","","Smp","Smp"\n${rows((t, a, q, n) => `"2024-03-01 ${clock(t)}",${n},${a},${q}`)}`,
    'deg',
  ],
  [
    'LabVIEW',
    `LabVIEW Measurement\t\nTime\t10:00:00,1\t10:00:00,1\nX_Dimension\tTime\tTime\nX_Value\talpha\tq\tComment\n${plain('\t').replaceAll('.', ',')}`,
  ],
  ['Tecplot', `TITLE = "run 3"\nVARIABLES = "time", "alpha", "q"\nZONE I=40, F=POINT\n${plain(' ')}`],
  ['NumPy', `# time, alpha, q\n${plain(' ')}`],
  ['R', `"time" "alpha" "q"\n${rows((t, a, q, n) => `"${n + 1}" ${t} ${a} ${q}`)}`],
  ["MATLAB's timetable", `Time,alpha,q\n${rows((t, a, q) => `${t} sec,${a},${q}`)}`],
  ["pandas' Timedelta", `time,alpha,q\n${rows((t, a, q) => `0 days ${clock(t)},${a},${q}`)}`],
  [
    'Fortran, with fields that touch',
    `  TIME alpha q\n${rows((...cells) =>
      cells
        .slice(0, 3)
        .reduce((line, value) => line + value.toFixed(4).padStart(7), '')
        .replace(/(\d)(1\d\.)/, '$1 $2'),
    )}`,
  ],
  ['a spreadsheet that expected semicolons', `time,alpha,q\n${plain(',')}`.replaceAll('\n', ';;;\n')],
  ['a spreadsheet that took each row for a cell', `time,alpha,q\n${plain(',')}`.replace(/.+/g, '"$&"')],
  ['single quotes', `time,alpha,q\n${plain(',')}`.replace(/[^,\n]+/g, "'$&'")],
  ['a remark on each row', `time alpha q\n${plain(' ').replaceAll('\n', ' # gear up\n')}`],
  ['an unknown kind of stamp beside the time', `time,at,alpha,q\n${rows((t, a, q) => `${t},17 at 10 41,${a},${q}`)}`],
  ['units after colons', `time:s,alpha:deg,q:rad/s\n${plain(',')}`, 'deg'],
  ['units after blanks and underscores', `time,alpha deg,q_rad/s\n${plain(',')}`, 'deg'],
  ['full-width brackets', `time（s）,alpha（deg）,q［rad/s］\n${plain(',')}`, 'deg'],
  ['a unit with a sense', `time,alpha [deg true],q [rad/s]\n${plain(',')}`, 'deg true'],
  [
    'UTF-8 with a stray byte',
    Buffer.concat([Buffer.of(0xe9, 10), Buffer.from(`time,alpha [°],q [rad/s]\n${plain(',')}`)]),
    '°',
  ],
])('%s', async (_, content, unit = '') => {
  const recording = await read(content);
  const { time, columns, warnings } = recording;
  expect([...time].map((now) => now - time[0])).toEqual(TIME);
  expect([columnOf(recording, 'alpha'), columnOf(recording, 'q'), warnings]).toEqual([ALPHA, Q, []]);
  const unitOf = (name) => columns.find((column) => column.name === name).unit;
  expect([unitOf('alpha'), unitOf('q')]).toEqual([unit, unit && 'rad/s']);
});

test('the end of a name is not taken for a unit', async () => {
  expect(namesOf(await read('time,q bar,alpha min,w/m\n0,1,2,3'))).toEqual(['q bar', 'alpha min', 'w/m']);
});

test("a logger's messages between the rows are left out, however many", async () => {
  const recording = await read(
    `time,alpha,q\n${rows((t, a, q, n) => `${t},${a},${q}${n % 5 === 3 ? '\nno GPS' : ''}`)}`,
  );
  expect(columnOf(recording, 'q')).toEqual(Q);
  expect(recording.warnings).toEqual([expect.stringMatching(/line 6: "no GPS".*7 more lines/)]);
});

describe('a time column for each signal', () => {
  test('goes onto one time base', async () => {
    const slow = (n) => (n % 1 || n > 20 ? ',' : `${TIME[0] + n / 4},${3 - n}`);
    const recording = await read(`time,alpha,time,q\n${rows((t, a, _, n) => `${t},${a},${slow(n)}`)}`);
    expectClose(recording.time, TIME);
    expect([columnOf(recording, 'alpha'), columnOf(recording, 'q')]).toEqual([ALPHA, Q]);
  });

  test('is one table if the times agree', async () => {
    const recording = await read(`time,alpha,time,q\n${rows((t, a, q) => [t, a, t, q])}`);
    expect([columnOf(recording, 'q'), recording.locate(0)]).toEqual([Q, 'line 2']);
  });
});

test('a fill value is pointed out, and is missing once it is named', async () => {
  const text = `time,alpha\n0,4\n1,-9999\n`;
  expect(withDoubts(assemble([await read(text)], AIRCRAFT, [], 1), AIRCRAFT).warnings).toEqual([
    expect.stringContaining('missing=-9999'),
  ]);
  expect(columnOf(await read(text, { missing: '-9999' }), 'alpha')).toEqual([4, NaN]);
});
