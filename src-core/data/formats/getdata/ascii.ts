/** asc1 and asc2, which are read by column as Fortran does, since fields can touch. */
import { quoted } from '../../../base/wording.ts';
import { failDamaged } from '../binary.ts';
import type { Contents, Reading } from '../reader.ts';
import { Lines } from '../text/lines.ts';
import { DECIMAL_POINT, readNumber, readPlainNumber } from '../text/numbers.ts';
import { ASC1, ASC2, type FieldLayout, placeOf, TIME_FIELD, UNIT_FIELDS } from './columns.ts';
import { checkSignalCount, Frames, KEYWORD_WIDTH } from './frames.ts';

export const readAsc1 = (reading: Reading): Contents => readAscii(ASC1, reading);
export const readAsc2 = (reading: Reading): Contents => readAscii(ASC2, reading);

const POINT = 46;
/** G editing leaves this many blanks after a number in fixed notation, and an editor may trim them. */
const TRAILING_BLANKS = 4;

function readAscii(format: typeof ASC1, reading: Reading): Contents {
  const lines = new Lines(reading);
  const frames = readHeader(lines, format.names, reading);
  const { width } = format.values;
  const places = Array.from(frames.values, (_, signal) => placeOf(format.values, signal));
  const lastPlace = places[places.length - 1];
  const field = (text: string, decimals: number, line: number) =>
    readField(text, decimals) ??
    reading.fail(
      `${quoted(text.trim())} is not a number; the values of a GetData file must keep to their columns.`,
      line,
    );

  for (let first; (first = lines.next()) !== undefined;) {
    if (first.trim() === '') continue;
    const number = lines.number;
    const frame = readLines(first, lastPlace.line, lines);
    const endsEarly = frame[frame.length - 1].length < lastPlace.start + width - TRAILING_BLANKS;
    if (frame.length <= lastPlace.line || (endsEarly && lines.isAtEnd)) {
      reading.warnCutShort();
      break;
    }
    for (const [signal, { line, start }] of places.entries()) {
      frames.values[signal] = field(frame[line].slice(start, start + width), format.digits, number + line);
    }
    frames.add(field(first.slice(0, TIME_FIELD.width), TIME_FIELD.decimals, number), lines.fractionRead);
  }
  return frames.finish();
}

/** `first` and the lines after it; fewer at the end of the file. */
function readLines(first: string, moreCount: number, lines: Lines): string[] {
  const group = [first];
  for (let line; group.length <= moreCount && (line = lines.next()) !== undefined;) group.push(line);
  return group;
}

function readHeader(lines: Lines, nameFields: FieldLayout, reading: Reading): Frames {
  let count = 0;
  let [names, units]: string[][] = [[], []];
  const readTexts = (first: string, layout: FieldLayout) => {
    const group = readLines(first, placeOf(layout, checkSignalCount(count, reading) - 1).line, lines);
    return Array.from({ length: count }, (_, signal) => {
      const { line, start } = placeOf(layout, signal);
      return (group.at(line) ?? '').slice(start, start + layout.width).trim();
    });
  };
  for (let line; (line = lines.next()) !== undefined;) {
    const keyword = line.slice(0, KEYWORD_WIDTH).trim().toLowerCase();
    if (keyword === 'nchans') count = Number(line.slice(KEYWORD_WIDTH, 2 * KEYWORD_WIDTH));
    if (keyword === 'names') names = readTexts(line, nameFields);
    if (keyword === 'units') units = readTexts(line, UNIT_FIELDS);
    if (keyword === 'data001' && names.length > 0) return new Frames(names, units, reading);
  }
  return failDamaged(reading, `its header has no ${names.length > 0 ? 'data001' : 'names'}`);
}

/** A blank field is 0, and one with no point has implied decimals. Undefined if it is no number. */
function readField(field: string, decimals: number): number | undefined {
  const text = field.trim();
  if (text === '') return 0;
  const [, digits, exponent = '0'] = /^([+-]?\d+)(?:(?:[ed]|(?=[+-]))([+-]?\d{1,3}))?$/i.exec(text) ?? [];
  if (digits) return readField(`${digits}.e${Number(exponent) - decimals}`, decimals);
  const plain = readPlainNumber(text, 0, text.length, POINT);
  const value = Number.isNaN(plain) ? readNumber(text, DECIMAL_POINT) : plain;
  return typeof value === 'number' && !text.includes(',') ? value : undefined;
}
