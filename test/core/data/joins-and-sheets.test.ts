/** Files that were once joined or read wrongly, with no warning. */
import { strToU8, zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { open } from '../../support/case.ts';
import { scratchFolder } from '../../support/scratch.ts';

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
    ['comes later', (i) => [500 + 0.1 * i, 1], /b.csv runs from 500 to 509.9 s, so they share next to no time/],
  ])('refuses a file whose time %s', async (_, rowAt, message) => {
    const flight = await caseOf({
      'a.csv': tableOf('q', 200, (i) => [0.05 * i, i]),
      'b.csv': tableOf('de', 100, rowAt),
    });
    expect(await flight.errorOf('read +join a.csv b.csv')).toMatch(message);
  });
});

describe('a workbook', () => {
  const text = (inner) => `<c t="inlineStr"><is><t>${inner}</t></is></c>`;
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
    ['formulas with values', { valueAt: (i) => `<c><f>A${i + 2}+5</f><v>${5 + i}</v></c>` }],
  ])('is read with %s', async (_, form) => {
    const flight = await caseOf({ 'a.xlsx': workbookOf(form) });
    await flight.run('read a.xlsx');
    expect(recordOf(flight)).toMatchObject({ time: [0, 1, 2], q: [5, 6, 7] });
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
