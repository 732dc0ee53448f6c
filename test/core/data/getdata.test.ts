import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { columnOf, expectClose, fixturePath, namesOf, plainTable, read, readFile } from './support.ts';

const { time, ...truth } = plainTable(fixturePath('getdata/truth.csv'));
const bytesOf = (name) => readFileSync(fixturePath('getdata', name));

describe.each([
  ['synthetic.asc1', 1e-13, 1e-9],
  ['synthetic.asc2', 1e-6, 1e-9],
  ['synthetic_le.unc2', 1e-7, 1e-9],
  ['synthetic_be.unc2', 1e-7, 1e-9],
  ['synthetic.unc3', 1e-7, 1e-9],
  ['synthetic_3byte.cmp3', 4e-5, 1 / 4096],
  ['synthetic_4byte.cmp3', 1e-7, 1 / 4096],
  ['synthetic_8byte.cmp3', 1e-15, 1 / 4096],
])('%s', (name, precision, tick) => {
  function expectTruth(recording, count) {
    expect(namesOf(recording)).toEqual(Object.keys(truth));
    expectClose(recording.time, time.slice(0, count), tick);
    for (const [signal, values] of Object.entries(truth)) {
      expectClose(columnOf(recording, signal), values.slice(0, count), precision * Math.max(...values.map(Math.abs)));
    }
  }

  test('is recognised with no extension, and gives the values it was written from', async () => {
    const recording = await read(bytesOf(name), {}, 'measured');
    expect([recording.format, recording.warnings]).toEqual([name.slice(-4), []]);
    expectTruth(recording, time.length);
  });

  test('cut short, is read up to the cut', async () => {
    const recording = await read(bytesOf(name).subarray(0, 9001));
    expect(recording.time.length).toBeGreaterThan(40);
    expectTruth(recording, recording.time.length);
    expect(recording.warnings).toEqual([expect.stringContaining('cut short')]);
  });
});

test.each(['synthetic.asc2', 'synthetic.unc3', 'synthetic_4byte.cmp3'])('%s has units', async (name) => {
  const { columns } = await readFile(fixturePath('getdata', name));
  expect(columns.map(({ unit }) => unit)).toEqual(['deg', 'deg/sec', 'deg', 'g', 'deg', 'psf', '']);
});

describe.each(['synthetic.asc1', 'synthetic.asc2'])('%s, saved again', (name) => {
  const text = String(bytesOf(name));
  test.each([
    ['as UTF-16', Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['with a byte-order mark', `\ufeff${text}`],
    ['with line ends converted twice', text.replaceAll('\n', '\r\r\n')],
    ['without trailing blanks', text.replace(/ +$/gm, '').trim()],
  ])('%s', async (_, content) => {
    const [original, copy] = [await read(text), await read(content)];
    expect([copy.time, columnOf(copy, 'mach'), copy.warnings]).toEqual([original.time, columnOf(original, 'mach'), []]);
  });
});

test('a cmp3 file that was never closed is read', async () => {
  const bytes = bytesOf('synthetic_4byte.cmp3').subarray(0, 4 * 2048);
  const blocks = bytes.indexOf('blocks') + 8;
  bytes
    .fill(0, blocks, blocks + 28)
    .fill(0, bytes.indexOf('times   ') - 3, 2048)
    .fill(0, 7000);
  const recording = await read(bytes);
  expect(recording.time.length).toBeGreaterThan(50);
  expectClose(columnOf(recording, 'an'), truth.an.slice(0, recording.time.length), 1e-6);
  expect(recording.warnings).toEqual([expect.stringContaining('cut short')]);
});

const ASC2 =
  'FORMAT  ASC 2   .1\r\nNCHANS         5\r\nNAMES        a            b            c            d            e\r\nother\r\nDATA001\r\n';

test("fields follow Fortran's rules", async () => {
  const fields = ['-.1000000D-02', '-1.011993', '.1000000-100', '     12345678'].map((field) => field.padEnd(13));
  const recording = await read(`${ASC2}      1500   ${fields.join('')}\r\n`);
  expect([...recording.time, ...recording.columns.map((column) => column.values()[0])]).toEqual([
    1.5, -0.001, -1.011993, 1e-101, 1.2345678, 0,
  ]);
});

test('a value out of its columns is refused by line', async () => {
  await expect(read(`${ASC2}     1.500   1.0 2.0 3.0\r\n`)).rejects.toThrow(/line 6: "1.0 2.0 3.0" is not a number/);
});

test.each(['cmp2', 'cmp4'])('%s is refused by name', async (name) => {
  const bytes = bytesOf('synthetic_4byte.cmp3');
  bytes.write(`cmp ${name[3]}`, bytes.indexOf('cmp 3'));
  await expect(read(bytes)).rejects.toThrow(`GetData's ${name} is not known`);
});

test('an implausible count of signals is refused', async () => {
  await expect(read(ASC2.replace('       5', '    2001'))).rejects.toThrow('nChans is 2001');
});
