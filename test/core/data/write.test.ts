import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { DATA_EXTENSIONS, writeSignals } from '../../../src-core/data/formats/index.ts';
import { encodeMat } from '../../../src-core/data/formats/mat/write.ts';
import { csvCell } from '../../../src-core/base/csv.ts';
import { bytesOf, columnOf, expectClose, fixturePath, namesOf, plainTable, ramp, read } from './support.ts';

const tableOf = (time, signals, unit = '') => ({
  title: 'synthetic sample',
  time: Float64Array.from(time),
  signals: Object.entries(signals).map(([name, values]) => ({ name, unit, values: Float64Array.from(values) })),
});
const write = async (name, measuredFormat, table) => bytesOf(await writeSignals(name, measuredFormat, table));
const SMALL = tableOf([0, 0.02], { 'alpha-hat': [0.1 + 0.2, NaN], q: [-1e-7, 3] }, 'deg');

test('CSV has plain names, exact numbers and empty cells', async () => {
  expect(String(await write('out.csv', 'unc3', SMALL))).toBe(
    'time,alpha-hat,q\n0,0.30000000000000004,-1e-7\n0.02,,3\n',
  );
});

test.each([
  ['OUT.ASC1', 'text', 'asc1'],
  ['out.mat', null, 'mat5'],
  ['out.tsv', 'asc1', 'text'],
  ['computed', 'unc3', 'unc3'],
  ['run.2/computed', 'mat7.3', 'mat5'],
  ['computed.old', 'asc1', 'asc1'],
  ['computed', 'cmp3', 'text'],
  ['computed', null, 'text'],
])('%s beside measured %s is %s, and reads back', async (name, measuredFormat, format) => {
  const recording = await read(await write(name, measuredFormat, SMALL));
  expect([recording.format, recording.warnings]).toEqual([format, []]);
  expectClose(recording.time, SMALL.time);
  expectClose(recording.columns[0].values(), SMALL.signals[0].values, 1e-7);
  expect(namesOf(recording)).toEqual([format === 'mat5' ? 'alpha_hat' : 'alpha-hat', 'q']);
});

const { time, ...truth } = plainTable(fixturePath('getdata/truth.csv'));

test('asc1 is laid out as Fortran does it', async () => {
  const shape = (text) => String(text).replace(/\d(?=E|\d* {4})/g, '9');
  expect(shape(await write('a.asc1', null, tableOf(time, truth)))).toBe(
    shape(readFileSync(fixturePath('getdata/synthetic.asc1'))),
  );
});

test('asc1 keeps 14 digits at any size', async () => {
  const values = ramp(61, 10, -300)
    .map((power) => -Math.PI * 10 ** power)
    .concat(0.999999999999999, 0.0999999999999999, 1e14, 0);
  const recording = await read(await write('a.asc1', null, tableOf(ramp(values.length, 1), { x: values })));
  expect(columnOf(recording, 'x')).toEqual(values.map((value) => Number(value.toPrecision(14))));
});

test('unc3 has the frames of the sample, and fills its last block', async () => {
  const [ours, sample] = [
    await write('a.unc3', null, tableOf(time, truth)),
    readFileSync(fixturePath('getdata/synthetic.unc3')),
  ];
  const frames = (bytes) => bytes.subarray(bytes.indexOf('endHead')).toString('hex', 0, 8 + 450 * 32 + 4);
  expect([frames(ours), ours.length % 2048]).toEqual([frames(sample), 0]);
  expect(ours.subarray(0, ours.indexOf('names'))).toEqual(sample.subarray(0, sample.indexOf('names')));
});

test.each([
  ['a.cmp3', SMALL, /can be read but not written/],
  ['a.unc3', tableOf([3e5], { x: [1] }), /cannot hold the time 300000/],
  ['a.asc1', tableOf([0, 1e-4], { x: [1, 2] }), /samples under 0.001 s apart/],
  ['a.asc1', tableOf([0], { 'leftAileronAngle-hat': [1], 'leftAileronAngle-res': [1] }), /cut to 16 characters/],
])('%s refuses what it would spoil: case %#', (name, table, message) =>
  expect(write(name, null, table)).rejects.toThrow(message),
);

test('a MAT matrix is given by rows', async () => {
  const bytes = encodeMat({ names: ['a', 'b'], title: 'x', m: { rows: 3, columns: 2, values: [1, 2, 3, 4, 5, 6] } });
  expect([...new Float64Array(bytes.slice(-48).buffer)]).toEqual([1, 3, 5, 2, 4, 6]);
  expect(columnOf(await read(bytes, { rate: '1' }), 'm_2')).toEqual([2, 4, 6]);
});

test.each([
  ['plain', 'plain'],
  ['a, "b"', '"a, ""b"""'],
  ['=1+2', "'=1+2"],
  [' @SUM(A1)', "' @SUM(A1)"],
  ['-x\ny', '"\'-x\ny"'],
])('the CSV cell for %j', (text, cell) => expect(csvCell(text)).toBe(cell));

test('the extensions of measured files start with the likeliest', () => {
  expect(DATA_EXTENSIONS[0]).toBe('.csv');
  expect(DATA_EXTENSIONS).toEqual(expect.arrayContaining(['.asc', '.mat', '.ulg', '.bin', '.cmp3']));
});
