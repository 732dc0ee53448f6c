import { UserError } from '../../../base/errors.ts';
import { keyOf } from '../../../base/names.ts';
import type { SignalTable } from '../../recording.ts';
import { concatenate, viewOf } from '../binary.ts';
import { inPieces } from '../text/write.ts';
import { ASC1, type FieldLayout, placeOf, TIME_FIELD, UNIT_FIELDS } from './columns.ts';
import { BLOCK_BYTES, KEYWORD_WIDTH, MOST_SIGNALS, NAME_WIDTH } from './frames.ts';
import { END_TICKS } from './unc3.ts';

const MICROSECONDS_PER_TICK = 100;
const TITLE_WIDTH = 80;
const FRAMES_IN_A_PIECE = 1024;

/** Fortran counts bytes, so a field holds only ASCII. */
const padded = (text: string, width: number) =>
  text
    .normalize('NFKC')
    .replace(/[^ -~]/g, '?')
    .slice(0, width)
    .padEnd(width);

/** A unit that is too long for its field is left out, since a cut one would be wrong. */
const unitField = (unit: string) => padded(unit.length > NAME_WIDTH ? '' : unit.replace('°', 'deg'), NAME_WIDTH);

/** Refuses what the format would spoil. Time is stored as a count of `tick` seconds, from `lowest` to `highest`. */
function check({ time, signals }: SignalTable, format: string, tick: number, [lowest, highest]: number[]): void {
  const refuse = (fault: string): never => {
    throw new UserError(`${format} cannot hold ${fault}; write a .csv or .mat file.`);
  };
  if (signals.length < 1 || signals.length > MOST_SIGNALS) refuse(`${signals.length} signals`);
  const names = new Set<string>();
  for (const { name } of signals) {
    const short = keyOf(padded(name, NAME_WIDTH));
    if (names.has(short)) refuse(`the name ${name}, which is another's when cut to ${NAME_WIDTH} characters`);
    names.add(short);
  }
  for (const [sample, now] of time.entries()) {
    const ticks = Math.round(now / tick);
    if (!(ticks >= lowest && ticks <= highest)) refuse(`the time ${now} s`);
    if (now > time[sample - 1] && ticks === Math.round(time[sample - 1] / tick))
      refuse(`samples under ${tick} s apart`);
  }
}

export function writeAsc1(table: SignalTable): Iterable<string> {
  check(table, 'asc1', 1e-3, [-99_999_999, 999_999_999]);
  const { time, signals } = table;
  const names = signals.map(({ name }) => padded(name, NAME_WIDTH));
  const units = signals.map(({ unit }) => unitField(unit));
  // There is no title line, since older programs cannot read one.
  const header = [
    'format  asc 1   .1      \n',
    `nChans  ${String(signals.length).padStart(KEYWORD_WIDTH)}\n`,
    inColumns('names', ASC1.names, names),
    signals.some(({ unit }) => unit) ? inColumns('units', UNIT_FIELDS, units) : '',
    'data001 \n',
  ];
  return inPieces(header.join(''), time.length, (sample) => {
    const fields = signals.map(({ values }) => generalField(values[sample]));
    return inColumns(time[sample].toFixed(TIME_FIELD.decimals).padStart(TIME_FIELD.width), ASC1.values, fields);
  });
}

function inColumns(label: string, layout: FieldLayout, fields: readonly string[]): string {
  const lines = [label];
  for (const [index, field] of fields.entries()) {
    const { line, start } = placeOf(layout, index);
    lines[line] = (lines.at(line) ?? '').padEnd(start) + field;
  }
  return `${lines.join('\n')}\n`;
}

/** Fortran's G20.14. */
function generalField(value: number): string {
  const { digits, values } = ASC1;
  if (!Number.isFinite(value)) return 'NaN'.padStart(values.width);
  const [mantissa, power] = Math.abs(value)
    .toExponential(digits - 1)
    .split('e');
  const figures = mantissa.replace('.', '');
  const exponent = Number(power) + 1;
  const size = String(Math.abs(exponent)).padStart(2, '0');
  const body =
    exponent >= 0 && exponent <= digits
      ? `${figures.slice(0, exponent)}.${figures.slice(exponent)}    `
      : `.${figures}${size.length > 2 ? '' : 'E'}${exponent < 0 ? '-' : '+'}${size}`;
  return `${value < 0 ? '-' : body.startsWith('.') ? '0' : ''}${body}`.padStart(values.width);
}

export function writeUnc3(table: SignalTable): Iterable<Uint8Array> {
  const tick = MICROSECONDS_PER_TICK / 1e6;
  check(table, 'unc3', tick, [-(2 ** 31), 2 ** 31 - 1]);
  if (table.time.some((now) => Math.round(now / tick) === END_TICKS)) {
    throw new UserError(`unc3 cannot hold the time ${-tick} s, which marks its end; write a .csv or .mat file.`);
  }
  return unc3Pieces(table, tick);
}

function* unc3Pieces({ title, time, signals }: SignalTable, tick: number): Iterable<Uint8Array> {
  const header = concatenate([
    record('format', 'unc 3   .1      '),
    record('nChans', integer(signals.length)),
    record('timeKey', integer(MICROSECONDS_PER_TICK)),
    record('title', padded(title, TITLE_WIDTH)),
    record('names', signals.map(({ name }) => padded(name, NAME_WIDTH)).join('')),
    record('units', signals.map(({ unit }) => unitField(unit)).join('')),
    record('endHead', ''),
  ]);
  yield header;
  const frameBytes = 4 * (1 + signals.length);
  for (let first = 0; first < time.length; first += FRAMES_IN_A_PIECE) {
    const times = time.subarray(first, first + FRAMES_IN_A_PIECE);
    const piece = new Uint8Array(times.length * frameBytes);
    const view = viewOf(piece);
    for (const [frame, now] of times.entries()) {
      view.setInt32(frame * frameBytes, Math.round(now / tick));
      signals.forEach(({ values }, signal) =>
        view.setFloat32(frame * frameBytes + 4 * (signal + 1), values[first + frame]),
      );
    }
    yield piece;
  }
  const size = header.length + time.length * frameBytes + 4;
  yield concatenate([integer(END_TICKS), new Uint8Array((BLOCK_BYTES - (size % BLOCK_BYTES)) % BLOCK_BYTES)]);
}

const integer = (value: number) => Uint8Array.of(value >> 24, value >> 16, value >> 8, value);

function record(keyword: string, body: string | Uint8Array): Uint8Array {
  const encoder = new TextEncoder();
  const contents = typeof body === 'string' ? encoder.encode(body) : body;
  const length = integer(2 + KEYWORD_WIDTH + contents.length).subarray(2);
  return concatenate([length, encoder.encode(keyword.padEnd(KEYWORD_WIDTH)), contents]);
}
