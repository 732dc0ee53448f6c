import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readRecording } from '../../../src-core/data/formats/index.ts';
import { Stopped } from '../../../src-core/base/errors.ts';
import { columnOf, namesOf, ramp, read, sourceOf } from './support.ts';

const NAMES = ['time', 'alpha', 'q', 'de'];
const ROWS = ramp(30, 1).map((row) =>
  [38538500 + 20 * row, 4125 + 7 * row, 250 - 33 * row, -1500].map((value) => value / 1000),
);
const table = (separator, { cell = String, names = NAMES, row = (cells) => cells } = {}) =>
  [
    names,
    ...ROWS.map((values, index) =>
      row(
        values.map((value) => cell(value)),
        index,
      ),
    ),
  ]
    .map((cells) => `${cells.join(separator)}\n`)
    .join('');
const CLEAN = table(',');
const body = (text) => text.slice(text.indexOf('\n') + 1);
const comma = (value) => String(value).replace('.', ',');
const fixed = (cells) => cells.map((cell) => cell.padStart(12));
const utf16 = (text) => Buffer.from(text, 'utf16le');

describe('one flight, however it is saved', () => {
  test.each(
    Object.entries({
      commas: CLEAN,
      semicolons: table(';'),
      tabs: table('\t'),
      bars: table(' | '),
      blanks: table('   '),
      'fixed columns': table('', { names: fixed(NAMES), row: fixed }),
      'tabs and blanks for alignment': table(' \t ', {
        row: (cells, row) => (row % 2 ? cells.with(1, `\t${cells[1]}`) : cells),
      }),
      'double tabs under a header with single ones': `time\talpha\tq\tde\n${body(table('\t\t'))}`,
      'a Markdown table': `| time | alpha | q | de |\n|---|---|---|---|\n${body(table('|', { row: (cells) => ['', ...cells, ''] }))}`,
      'decimal commas and semicolons': table(';', { cell: comma }),
      'decimal commas and tabs': table('\t', { cell: comma }),
      'decimal commas and blanks': table(' ', { cell: comma }),
      'decimal commas in quotes': table(',', { cell: (value) => `"${comma(value)}"` }),
      'thousands points': table(';', { cell: (value) => comma(value).replace(/^38/, '38.') }),
      'thousands commas': table(',', { cell: (value) => String(value).replace(/^38(.*)/, '"38,$1"') }),
      quotes: table(', ', { cell: (value) => `"${value}"`, names: NAMES.map((name) => `"${name}"`) }),
      'D exponents': table(' ', { cell: (value) => value.toExponential().replace('e', 'D') }),
      'typographic minus signs': CLEAN.replaceAll('-', '−'),
      'a byte-order mark': `\ufeff${CLEAN}`,
      'UTF-16': utf16(`\ufeff${table('\t')}`),
      'UTF-16 with no mark': utf16(CLEAN),
      'UTF-16, big-endian': utf16(`\ufeff${CLEAN}`).swap16(),
      'a Windows code page': Buffer.from(`Flügel, 20 °C\n${CLEAN}`, 'latin1'),
      'Windows line ends': CLEAN.replaceAll('\n', '\r\n'),
      'doubled Windows line ends': CLEAN.replaceAll('\n', '\r\r\n'),
      'old Mac line ends': CLEAN.replaceAll('\n', '\r'),
      'no last line end': CLEAN.trim(),
      'zeros and Ctrl-Z at the end': `${CLEAN}\x1a${'\0'.repeat(3000)}`,
      'a title': `Flight 12, run 3\n\n${CLEAN}`,
      'a title of as many words': `Pitch doublet test flight\n${table(' ')}`,
      'export details padded by a spreadsheet': `Date,2024-03-01,12:00:00,\nRate,50,,\n50,,,\n,,,\n${CLEAN}`,
      'a long preamble':
        ramp(400, 1)
          .map((line) => `Channel ${line},gain,1.5\n`)
          .join('') + CLEAN,
      'a sep line': `sep=;\n${table(';')}`,
      comments: `# one, two, three, four\n% five\n${CLEAN.replace('38538.7,', '# event 2, 3\n38538.7,')}// end\n`,
      'a header behind #': `# made by a script\n# ${table(' ')}`,
      'a header behind % over commas': `% time alpha q de\n${body(CLEAN)}`,
      'a comment between header and data': `time,alpha,q,de\n# trimmed, gear up, flaps up, calm\n${body(CLEAN)}`,
      'a rule under the header': `time alpha q de\n---- ----- - --\n${body(table(' '))}`,
      'group names above': `,air data,inertial,controls\n${CLEAN}`,
      'descriptions below': `time,alpha,q,de\nelapsed,angle of attack,pitch rate,elevator\n${body(CLEAN)}`,
      'padded names': table(',', { names: [' TIME ', ' alpha', 'q ', '\tde'] }),
      'a text column': table(',', { names: ['note', ...NAMES], row: (cells) => ['"level; calm, ""ok"""', ...cells] }),
      'mostly text columns': table(';', { names: [...NAMES, ...'abcfgh'], row: (cells) => [...cells, ...'uvwxyz'] }),
      'a line end in a quoted cell': table(',', {
        names: [...NAMES, 'note'],
        row: (cells, row) => [...cells, row === 5 ? '"one\ntwo"' : 'x'],
      }),
      'a stray quote': table(',', {
        names: [...NAMES, 'note'],
        row: (cells, row) => [...cells, row % 2 ? '5" up' : 'x'],
      }),
      'a note on some rows only': table(',', {
        names: [...NAMES, 'note'],
        row: (cells, row) => (row % 9 ? cells : [...cells, 'go']),
      }),
      'empty rows': `\n\n${CLEAN.replace('38538.6,', '\n  \n,,,\n38538.6,')},,,\n\n`,
      'trailing separators': CLEAN.replaceAll('\n', ',,\n'),
      'trailing separators on data only': `time,alpha,q,de\n${body(CLEAN).replaceAll('\n', ',\n')}`,
      'a header that comes again': CLEAN.replace('38538.8,', 'time,alpha,q,de\n38538.8,'),
      'a header that comes again at once': CLEAN.replace('38538.52,', 'time,alpha,q,de\n38538.52,'),
    }),
  )('%s', async (_, content) => {
    const recording = await read(content);
    expect(namesOf(recording)).toEqual(NAMES.slice(1));
    expect([[...recording.time], ...NAMES.slice(1).map((name) => columnOf(recording, name))]).toEqual(
      NAMES.map((_, column) => ROWS.map((row) => row[column])),
    );
    expect(recording.warnings).toEqual([]);
  });
});

describe('units', () => {
  test.each([
    ['in square brackets', 'time [s],alpha [deg],q [rad/s],de', ','],
    ['in round brackets', 'Time (s),alpha( deg ),q (rad/s),de (-)', ','],
    ['after a comma', 'time, s;alpha, deg;q, rad/s;de', ';'],
    ['after a slash', 't / s;alpha / deg;q / rad/s;de', ';'],
    ['in brackets between blanks', 'time [s] alpha [deg] q [rad/s] de', ' '],
    ['on a second line of the cell', '"time\n(s)","alpha\n(deg)","q\n(rad/s)",de', ','],
    ['in a row below', 'time,alpha,q,de\ns,deg,rad/s,', ','],
    ['in a row above', 's,deg,rad/s,-\ntime,alpha,q,de', ','],
    ['in a sparse row', 'time,alpha,q,de\n,[deg],[rad/s],', ','],
    ['in a row behind #', '# time alpha q de\n# s deg rad/s -', ' '],
    ['in a row of brackets between blanks', 'time alpha q de\n(s) (deg) (rad/s) (-)', ' '],
    ['under their names, between blanks', '  time   alpha       q    de\n           deg   rad/s', ' '],
    ['in a row below descriptions', 'time,alpha,q,de\nelapsed,vane,gyro,left side\ns,deg,rad/s,', ','],
  ])('%s', async (_, header, separator) => {
    const { columns, time } = await read(`${header}\n${body(table(separator))}`);
    const found = columns.filter(({ name }) => name !== 't').map(({ name, unit }) => `${name} ${unit}`);
    expect(found).toEqual(['alpha deg', 'q rad/s', 'de ']);
    expect(time.length).toBe(ROWS.length);
  });

  test('a bracket that is no unit stays in the name', async () => {
    const { columns } = await read(
      'time,gyro_rad[0],vane (left),vane (right),X_{m},Thrust (engine 0),L/D,beta_deg\n0,1,2,3,4,5,6,7',
    );
    expect(columns.map(({ name, unit }) => `${name}|${unit}`)).toEqual([
      'gyro_rad[0]|rad/s',
      'vane (left)|',
      'vane (right)|',
      'X_{m}|',
      'Thrust (engine 0)|',
      'L/D|',
      'beta_deg|deg',
    ]);
  });

  test('names that are also units are still names', async () => {
    expect(namesOf(await read('Run 4,by,test,pilot\ntime,h,m,g\n0,1,2,3\n1,1,2,3'))).toEqual(['h', 'm', 'g']);
  });

  test('a degree sign survives a Windows code page', async () => {
    const { columns } = await read(Buffer.from('time;q [°/s²]\n0;1,5\n', 'latin1'));
    expect(columns[0].unit).toBe('°/s²');
  });
});

describe('names', () => {
  test('duplicates are numbered and reported', async () => {
    const recording = await read('time,q,Q,q_2,q\n0,1,2,3,4');
    expect(namesOf(recording)).toEqual(['q', 'Q_3', 'q_2', 'q_4']);
    expect(recording.warnings).toEqual([expect.stringContaining('Q_3 and q_4')]);
  });

  test('with no header, an evenly rising first column is the time, and that is said', async () => {
    const recording = await read(body(table(' ')));
    expect(columnOf(recording, 'column2')).toEqual(ROWS.map((row) => row[1]));
    expect(recording.time[1]).toBe(38538.52);
    expect(recording.warnings).toEqual([expect.stringContaining('time=column1')]);
  });

  test('a row index with no name is no time', async () => {
    await expect(read(',alpha\n0,4.5\n1,4.6\n2,4.7')).rejects.toThrow('read flight rate=HZ');
    expect([...(await read(',time,alpha\n0,0.5,4\n1,0.6,5')).time]).toEqual([0.5, 0.6]);
  });

  test('another code page is read when named', async () => {
    const bytes = Buffer.from('time,\xf2\xe0\xed\xe3\xe0\xe6\n0,1', 'latin1');
    expect((await read(bytes)).warnings).toEqual([expect.stringContaining('encoding=')]);
    expect(namesOf(await read(bytes, { encoding: 'windows-1251' }))).toEqual(['тангаж']);
  });
});

describe('dirty cells and rows', () => {
  test.each([
    '',
    'NaN',
    '-nan',
    'inf',
    '-Infinity',
    '1e999',
    'NA',
    'n/a',
    '#N/A',
    '#DIV/0!',
    '1.#QNAN',
    'null',
    '*******',
    '-',
  ])('"%s" is missing', async (cell) => {
    const recording = await read(`a,time,b\n${cell},0,${cell}\n1,1,2\n${cell},2,3\n4,3,5`);
    expect([columnOf(recording, 'a'), columnOf(recording, 'b')]).toEqual([
      [NaN, 1, NaN, 4],
      [NaN, 2, 3, 5],
    ]);
    expect(recording.warnings).toEqual([]);
  });

  test('empty cells between tabs keep their columns', async () => {
    const recording = await read('time\ta\tb\tc\n0\t\t2\t3\n1\t\t\t4\n2\t\t5\t\n');
    expect(['a', 'b', 'c'].map((name) => columnOf(recording, name))).toEqual([
      [NaN, NaN, NaN],
      [2, NaN, 5],
      [3, 4, NaN],
    ]);
  });

  test('rows that each hold one sensor are all read', async () => {
    const rows = ramp(40, 1).map((row) =>
      [row / 8, ...ramp(6, 1).map((column) => (column === row % 6 ? row : ''))].join(),
    );
    const recording = await read(`time,a,b,c,d,e,f\n${rows.join('\n')}`);
    expect(columnOf(recording, 'a')).toEqual(ramp(40, 1).map((row) => (row % 6 ? NaN : row)));
    expect(recording.warnings).toEqual([]);
  });

  test('a word among numbers is missing, and reported by line', async () => {
    const recording = await read(CLEAN.replace('4.139', 'about 4'));
    expect(columnOf(recording, 'alpha').slice(1, 4)).toEqual([4.132, NaN, 4.146]);
    expect(recording.warnings).toEqual([expect.stringMatching(/line 4: "about 4" in column "alpha"/)]);
  });

  test.each([
    ['lacks a cell', CLEAN.replace('4.139,', ''), 4],
    ['has a cell too many', CLEAN.replace('4.139', '4,139'), 4],
    ['is cut off', CLEAN.slice(0, -9), 31],
    ['is the first and lacks a cell', table(' ').replace('4.125 ', ''), 2],
    ['has no time', CLEAN.replace('38538.54', ''), 4],
  ])('a row that %s is left out, and reported by line', async (_, content, line) => {
    const { time, warnings } = await read(content);
    expect([...time]).toEqual(ROWS.toSpliced(line - 2, 1).map((row) => row[0]));
    expect(warnings).toEqual([expect.stringContaining(`line ${line}`)]);
  });

  test('a summary under the table is left out', async () => {
    const { time, warnings } = await read(`${CLEAN}\nEnd of data\nMean,4.2,0.1,-1.5\n`);
    expect([time.length, warnings.length > 0]).toEqual([ROWS.length, true]);
  });

  test('samples are located past comments and empty lines', async () => {
    const { locate } = await read('title\ntime,a\n0,1\n\n# note\n1,2\n2,3');
    expect([0, 1, 2].map(locate)).toEqual(['line 3', 'line 6', 'line 7']);
  });
});

describe('what cannot be read', () => {
  test.each([
    ['', /empty/],
    ['time,alpha\n', /no rows of numbers/],
    ['Dear colleague,\nthe data follow on Monday.', /no rows of numbers/],
    [table(',', { cell: comma }), /line 1: the header has 4 names.*decimal comma/],
    ['time;a\n1;1,234\n2;2,345', /line 2: .*"1,234".*decimal=comma/],
    ['time alpha q\n0 1 2 3\n1 1 2 3', /line 1: the header has 3 names, but the rows have 4/],
    ['PK\x03\x04rest', /archive does not unpack/],
    [Buffer.from(ramp(500, 7)), /not a text table/],
    [`time,a\n0,${'1'.repeat(2 ** 21)}`, /line 2: .*million characters/],
    [`${ramp(5002, 1)}\n`.repeat(2), /limit of 5000/],
  ])('case %#', (content, message) => expect(read(content)).rejects.toThrow(message));

  test('an option settles a doubtful mark', async () => {
    const text = 'time;a\n1;1,234\n2;2,345';
    expect(columnOf(await read(text, { decimal: 'comma' }), 'a')).toEqual([1.234, 2.345]);
    expect(columnOf(await read(text, { decimal: 'point' }), 'a')).toEqual([1234, 2345]);
  });

  test('options are checked', async () => {
    await expect(read(CLEAN, { rte: '5' })).rejects.toThrow('did you mean rate?');
    await expect(read(CLEAN, { rate: '-5' })).rejects.toThrow('must be a positive number');
    await expect(read(CLEAN, { time: 'tim' })).rejects.toThrow('did you mean time?');
  });

  test('one sample over the limit is refused', async () => {
    await expect(read(`time\n${'1\n'.repeat(5_000_001)}`)).rejects.toThrow('limit of 5000000');
  });

  test('a file over the limit is refused unread', async () => {
    const source = { name: 'huge', size: 2 ** 31 + 1, read: () => expect.unreachable() };
    await expect(readRecording(source, {}, () => {})).rejects.toThrow('2 GiB');
  });
});

test('numbers are read exactly', async () => {
  const number = fc.oneof(
    fc.double({ noNaN: true, min: -1e300, max: 1e300 }),
    fc.integer().map((whole) => whole / 1e4),
  );
  const texts = fc
    .sample(number, { seed: 1, numRuns: 3000 })
    .flatMap((value) => [String(value), value.toExponential(9), value.toPrecision(16)]);
  const recording = await read(`time,x\n${texts.map((text, row) => `${row},${text}`).join('\n')}`);
  expect(columnOf(recording, 'x')).toEqual(texts.map(Number));
});

test('a long file is read in pieces, with progress, and can be stopped', async () => {
  const source = sourceOf(
    `time,x\r\n${ramp(200_000, 1)
      .map((row) => `${row},${row % 7}\r\n`)
      .join('')}`,
  );
  const fractions = [];
  const { time, locate } = await readRecording(source, {}, (fraction) => fractions.push(fraction));
  expect([time.length, time.at(-1), locate(199_999)]).toEqual([200_000, 199_999, 'line 200001']);
  expect(fractions).toEqual([0, expect.closeTo(0.5, 0), 1]);
  const stop = () => {
    throw new Stopped();
  };
  await expect(readRecording(source, {}, stop)).rejects.toThrow(Stopped);
});
