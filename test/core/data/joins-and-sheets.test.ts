/** Files that were once joined or read wrongly, with no warning. */
import { strToU8, zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { Archive } from '../../../src-core/data/formats/workbook/archive.ts';
import { bookOf, linesOf } from '../../../src-core/data/formats/workbook/cells.ts';
import { open } from '../../support/case.ts';
import { scratchCopy, scratchFolder } from '../../support/scratch.ts';
import { describeShared, sharedPath } from '../../support/shared.ts';
import { columnOf, namesOf, readFile, readingOf } from './support.ts';

const MODEL = 'param k\ninput de\noutput q = k*de';
const caseOf = (files) => open(scratchFolder({ 'own.model': MODEL, ...files }));
const tableOf = (name, count, rowAt) =>
  `time,${name}\n${Array.from({ length: count }, (_, i) => rowAt(i).join()).join('\n')}\n`;
const recordOf = ({ session }) => {
  const { time, signals } = session.workspace.data;
  return { time: [...time], q: [...signals.get('q').values], de: [...(signals.get('de')?.values ?? [])] };
};

describe('a join', () => {
  const stamp = (start, second) => new Date(Date.parse(start) + 1000 * second).toISOString();
  const START = '2024-03-01T23:59:50Z';

  it.each([
    ['in another zone', (second) => stamp(START, second + 3600).replace('Z', '+01:00'), (text) => text],
    ['in Unix time', (second) => Date.parse(START) / 1000 + second, (text) => Date.parse(text)],
    ['that starts after midnight', (second) => stamp(START, second), (text) => text],
    [
      'that starts after midnight, with no dates',
      (second) => stamp(START, second).slice(11, -1),
      (text) => text.slice(11, -1),
    ],
  ])('places a file %s', async (_, stampAt, spelt) => {
    const flight = await caseOf({
      'a.csv': tableOf('q', 40, (i) => [spelt(stamp(START, i)), i]),
      'b.csv': tableOf('de', 20, (i) => [stampAt(15 + i), 15 + i]),
    });
    await flight.run('read +join a.csv b.csv');
    const { q, de } = recordOf(flight);
    expect([q.length, de[20], de[30]]).toEqual([40, 20, 30]);
  });

  it.each([
    ['restarts', (i) => [0.1 * (i % 50), 1], /b.csv starts again at its sample 51/],
    ['counts milliseconds', (i) => [100 * i, 1], /share next to no time.*time \[ms\]/],
    ['counts milliseconds, at a high rate', (i) => [i < 50 ? i / 10 : 100 * i, 1], /b.csv .* may count ms/],
    ['comes later', (i) => [500 + 0.1 * i, 1], /b.csv runs from 500 to 509.9 s, so they share next to no time/],
  ])('refuses a file whose time %s', async (_, rowAt, message) => {
    const flight = await caseOf({
      'a.csv': tableOf('q', 200, (i) => [0.05 * i, i]),
      'b.csv': tableOf('de', 100, rowAt),
    });
    expect(await flight.errorOf('read +join a.csv b.csv')).toMatch(message);
  });

  it('checks the clocks of numbered files that ulog2csv did not write', async () => {
    const flight = await caseOf({
      'run_1.csv': tableOf('q', 20, (i) => [i, i]),
      'run_2.csv': tableOf('de', 20, (i) => [100 + i, i]),
    });
    expect(await flight.errorOf('read +join run_1.csv run_2.csv')).toMatch(/share next to no time/);
  });

  it('judges the clock of a few events only if they lie far from the record', async () => {
    const flight = await caseOf({
      'a.csv': tableOf('q', 200, (i) => [0.05 * i, i]),
      'near.csv': tableOf('de', 3, (i) => [4 * i, i]),
      'far.csv': tableOf('de', 3, (i) => [4000 * i, i]),
    });
    expect(await flight.errorOf('read +join a.csv near.csv')).toBeNull();
    expect(await flight.errorOf('read +join a.csv far.csv')).toMatch(/far.csv runs from 0 to 8000 s.*time \[ms\]/);
  });

  const CHANNELS = { 'q.txt': 'q\n4\n2\n6\n5\n', 'de.txt': 'de\n0\n1\n1\n0\n' };

  it.each([
    ['time.txt', '10\n11\n12\n13\n', ''],
    ['t.txt', 'channel 0\nms\n10000\n11000\n12000\n13000\n', ''],
    ['ch0.txt', 'Time\nsec\n10\n11\n12\n13\n', ''],
    ['ch0.txt', 'counter\n10\n11\n12\n13\n', 'time=counter'],
    ['ch0.txt', '10\n11\n12\n13\n', 'time=ch0'],
  ])('finds the time in %s (%#)', async (name, channel, option) => {
    const flight = await caseOf({ ...CHANNELS, [name]: channel });
    await flight.run(`read +join q.txt ${name} de.txt ${option}`);
    expect(recordOf(flight)).toEqual({ time: [10, 11, 12, 13], q: [4, 2, 6, 5], de: [0, 1, 1, 0] });
  });

  it('keeps the place of a channel that begins with no value', async () => {
    const flight = await caseOf({ 'time.txt': 'time\n1\n2\n3\n4\n', 'q.txt': 'q\ndeg/s\nNaN\nNaN\n6\n5\n' });
    await flight.run('read +join time.txt q.txt');
    expect(recordOf(flight).q).toEqual([NaN, NaN, 6, 5]);
  });

  it('names the file that may be the time', async () => {
    const flight = await caseOf({ ...CHANNELS, 'ch0.txt': '10\n11\n12\n13\n' });
    expect(await flight.errorOf('read +join *.txt')).toMatch(/add time=ch0 if that is the time.*rate=HZ/);
    expect(await flight.errorOf('read +join *.txt time=ch9')).toMatch(/No file or column is named "ch9"; add time=ch0/);
  });
});

describe('a workbook', () => {
  const text = (inner, cell = '') => `<c r="${cell}" t="inlineStr"><is><t>${inner}</t></is></c>`;
  const number = (value, style = 0) => `<c s="${style}"><v>${value}</v></c>`;
  function workbookOf({
    heading = text('q'),
    timeAt = (i) => number(i),
    valueAt = (i) => number(5 + i),
    folder = 'xl/',
    slash = '/',
    more = '',
  }) {
    const link = (id, type, target) =>
      `<Relationship Id="${id}" Type="http://example.org/${type}" Target="${target}"/>`;
    const rows = [text('time') + heading, ...[0, 1, 2].map((i) => timeAt(i) + valueAt(i))];
    const parts = {
      '_rels/.rels': `<Relationships>${link('a', 'officeDocument', `${folder}book.xml`)}</Relationships>`,
      [`${folder}_rels/book.xml.rels`]: `<Relationships>${link('s', 'worksheet', 'one.xml')}${link('t', 'styles', 'looks.xml')}</Relationships>`,
      [`${folder}book.xml`]: `<workbook><sheets><sheet name="One" r:id="s"/></sheets>${more}</workbook>`,
      [`${folder}looks.xml`]:
        '<styleSheet><numFmt numFmtId="164" formatCode="0.00_s"/><cellXfs><xf numFmtId="0"/><xf numFmtId="164"/><xf numFmtId="46"/></cellXfs></styleSheet>',
      [`${folder}one.xml`]: `<worksheet><sheetData>${rows.map((row) => `<row>${row}</row>`).join('')}</sheetData></worksheet>`,
    };
    return zipSync(
      Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name.replaceAll('/', slash), strToU8(xml)])),
    );
  }

  it.each([
    ['its parts at the top', { folder: '' }],
    ['backslashes in its paths', { slash: '\\' }],
    ['a heading in CDATA', { heading: text('<![CDATA[q]]>') }],
    ['a heading that is stored twice', { heading: '<c t="inlineStr"><v>q</v><is><t>q</t></is></c>' }],
    ['an escaped line end in a heading', { heading: text('q_x000D_') }],
    ['a padded number format', { valueAt: (i) => number(5 + i, 1) }],
    ['a note beside a row', { valueAt: (i) => number(5 + i) + (i === 1 ? text('doublet', 'XFD3') : '') }],
    ['a note that names a time', { heading: text('q') + text('time', 'D1') + text('after lunch') }],
    ['a formula beside it with no value', { heading: `${text('q')}<c r="D1"><f>MAX(B:B)</f></c>` }],
    [
      'more words than numbers in a row',
      {
        heading: ['q', 'a', 'b', 'c'].map((name) => text(name)).join(''),
        valueAt: (i) => number(5 + i) + text('on').repeat(3),
      },
    ],
    ['formulas with values', { valueAt: (i) => `<c><f>A${i + 2}+5</f><v>${5 + i}</v></c>` }],
  ])('is read with %s', async (_, form) => {
    const flight = await caseOf({ 'a.xlsx': workbookOf(form) });
    await flight.run('read a.xlsx');
    expect(recordOf(flight)).toMatchObject({ time: [0, 1, 2], q: [5, 6, 7] });
  });

  it('warns of a lone formula with no value', async () => {
    const flight = await caseOf({
      'a.xlsx': workbookOf({ valueAt: (i) => (i === 1 ? '<c><f>B2</f></c>' : number(5)) }),
    });
    expect(await flight.run('read a.xlsx')).toMatch(/cell B3 was never calculated and counts as missing/);
    expect(recordOf(flight).q).toEqual([5, NaN, 5]);
  });

  it('counts elapsed time past 48 hours', async () => {
    const flight = await caseOf({ 'a.xlsx': workbookOf({ timeAt: (i) => number(2 + (i - 1) / 86_400, 2) }) });
    await flight.run('read a.xlsx');
    expect(recordOf(flight).time).toEqual([172_799, 172_800, 172_801]);
  });

  it.each([
    ['no value', { valueAt: () => '<c r="B2"><f>A2+5</f><v></v></c>' }],
    [
      'a zero in its place',
      { valueAt: () => '<c r="B2"><f>A2+5</f><v>0</v></c>', more: '<calcPr fullCalcOnLoad="1"/>' },
    ],
  ])('is refused if its formulas have %s', async (_, form) => {
    const flight = await caseOf({ 'a.xlsx': workbookOf(form) });
    expect(await flight.errorOf('read a.xlsx')).toMatch(/formula in cell B2 was never calculated/);
  });
});

describeShared('the files that were misread', () => {
  const joined = async (names) => {
    const flight = await open(scratchCopy(sharedPath('formats/join')));
    const error = await flight.errorOf(`read +join ${names}`);
    return error ?? flight.session.workspace.sources[0].recording;
  };

  it.each([
    ['utc.csv offset-zone.csv', 200],
    ['before-midnight.csv after-midnight.csv', 50],
  ])('%s are on one clock', async (names, value) => {
    const recording = await joined(names);
    expect([recording.time.length, columnOf(recording, 'de')[200]]).toEqual([500, expect.closeTo(value, 6)]);
  });

  it('gyro.csv is not joined to a clock that restarts or counts milliseconds', async () => {
    expect(await joined('gyro.csv time-restarts.csv')).toMatch(/starts again at its sample 251/);
    expect(await joined('gyro.csv milliseconds.csv')).toMatch(/time \[ms\]/);
  });

  it('the pulse of logged-on-change.csv stays from 0 to 2', async () => {
    const pulse = columnOf(await joined('fast.csv logged-on-change.csv'), 'da');
    expect(pulse).toEqual(pulse.map((_, sample) => (sample > 100 && sample <= 110 ? 2 : expect.closeTo(0, 9))));
  });

  it.each([
    ['side-note.xlsx', 400, 7.98, 'q', []],
    ['side-column.xlsx', 1000, 19.98, 'q', [expect.stringContaining('from cell D402 down')]],
    ['wrapped-cr.xlsx', 200, 3.98, 'q', []],
    ['fmt-pad.xlsx', 100, 1.98, 'alt', []],
    ['fmt-48h.xlsx', 200, 172_802.98, 'q', []],
  ])('%s has all its rows', async (name, count, end, signal, warnings) => {
    const recording = await readFile(sharedPath('formats/faults', name));
    const { time } = recording;
    expect([time.length, time.at(-1), namesOf(recording)]).toEqual([count, end, [signal]]);
    expect([columnOf(recording, signal).some(Number.isNaN), recording.warnings]).toEqual([false, warnings]);
  });

  it.each([
    ['formula-openpyxl.xlsx', 'C2'],
    ['formula-xlsxwriter.xlsx', 'C2'],
    ['formula-time-openpyxl.xlsx', 'A3'],
  ])('%s is refused', async (name, cell) => {
    await expect(readFile(sharedPath('formats/faults', name))).rejects.toThrow(`${cell} was never calculated`);
  });

  // None of the three holds a time history, so the cells are checked.
  it.each([
    ['cdata.xlsx', /^Hello CDATA\tWorld\n12345\tNormalText$/],
    ['inline-with-v.xlsx', /^NN\tHierarchy\t.*\n1\.0\t.*\tRQ11610\t/],
  ])('%s has its texts, once each', (name, cells) => {
    const book = bookOf(new Archive(readingOf(sharedPath('formats/workbook', name))), 'xl/workbook.xml');
    expect(linesOf(book, 'xl/worksheets/sheet1.xml').lines.join('\n')).toMatch(cells);
  });

  it('minimal-package.xlsx has its rows', async () => {
    const recording = await readFile(sharedPath('formats/workbook/minimal-package.xlsx'), { sheet: '1', rate: '1' });
    expect([recording.time.length, columnOf(recording, 'WGT').at(-1)]).toEqual([193, 185]);
  });
});
