/** ArduPilot's DataFlash log: messages that start with two marker bytes and a type, laid out as FMT messages say. */
import { fieldText, NUMBER_TYPES, type NumberType, viewOf } from '../binary.ts';
import type { Contents, Reading } from '../reader.ts';
import { mergeStreams, type Stream } from '../streams.ts';
import { type Field, readField, Scan, streamOf } from './records.ts';

const { int8, uint8, int16, uint16, int32, uint32, int64, uint64, float, double } = NUMBER_TYPES;

const half: NumberType = {
  size: 2,
  get(view, at) {
    const bits = view.getUint16(at, true);
    const [sign, exponent, fraction] = [bits >> 15 ? -1 : 1, (bits >> 10) & 31, (bits & 1023) / 1024];
    return exponent === 31
      ? NaN
      : sign * (exponent === 0 ? fraction * 2 ** -14 : (1 + fraction) * 2 ** (exponent - 15));
  },
};

/** By format letter. The other letters are texts and arrays, and a message that has one is no time series. */
const NUMBERS: Record<string, NumberType | undefined> = {
  b: int8,
  B: uint8,
  M: uint8,
  h: int16,
  H: uint16,
  i: int32,
  I: uint32,
  q: int64,
  Q: uint64,
  g: half,
  f: float,
  d: double,
  c: int16,
  C: uint16,
  e: int32,
  E: uint32,
  L: int32,
};
const DIVISORS: Record<string, number | undefined> = { c: 100, C: 100, e: 100, E: 100, L: 1e7 };

const HEADER_BYTES = 3;
const FMT = { type: 128, length: 89 };

interface Message {
  readonly name: string;
  readonly length: number;
  readonly letters: string;
  readonly labels: readonly string[];
  /** Where each one's fields start. */
  readonly records: number[];
}

export const readDataFlash = (reading: Reading): Contents => mergeStreams(readDataFlashStreams(reading), reading);

/** Each message type, and each instance of it, as it was logged. */
export function readDataFlashStreams(reading: Reading): Stream[] {
  const bytes = reading.wholeFile();
  const view = viewOf(bytes);
  const messages = scanMessages(bytes, reading);
  const unitsOf = readUnits(bytes, messages);
  return [...messages].flatMap(([type, message]) => {
    const { units, instanceAt } = unitsOf(type, message);
    const fields = fieldsOf(message, units);
    const clock = clockOf(message, fields);
    if (!clock || message.name === 'MULT') return [];
    const instances =
      instanceAt >= 0 && fields.at(instanceAt) ? readField(view, message.records, fields[instanceAt]) : [];
    const byInstance = new Map<number, number[]>();
    for (const [index, record] of message.records.entries()) {
      const instance = (instances.at(index) ?? 0) & 0xff;
      if (!byInstance.get(instance)?.push(record)) byInstance.set(instance, [record]);
    }
    return [...byInstance].map(([instance, records]) =>
      streamOf(view, { ...message, instance, records }, clock, fields),
    );
  });
}

function scanMessages(bytes: Uint8Array, reading: Reading): Map<number, Message> {
  const messages = new Map<number, Message>();
  const lengthAt = (at: number) => {
    if (bytes[at] !== 0xa3 || bytes[at + 1] !== 0x95) return Infinity;
    return bytes[at + 2] === FMT.type ? FMT.length : (messages.get(bytes[at + 2])?.length ?? Infinity);
  };
  const startsMessage = (at: number) => at + lengthAt(at) <= bytes.length;
  const scan = new Scan(reading);
  let latest: Message | undefined;
  for (let at = 0; at < bytes.length;) {
    scan.reach(at);
    if (startsMessage(at)) {
      const type = bytes[at + 2];
      latest = type === FMT.type ? undefined : messages.get(type);
      if (latest) latest.records.push(at + HEADER_BYTES);
      else define(bytes, at + HEADER_BYTES, messages);
      at += lengthAt(at);
      continue;
    }
    const hasMarker = bytes[at] === 0xa3;
    at = scan.recover(at, bytes.length, startsMessage);
    if (at === bytes.length && hasMarker) reading.warnCutShort();
    // Where bytes were lost, the message before the damage has borrowed its end from another.
    if (at < bytes.length && !hasMarker) latest?.records.pop();
  }
  scan.report();
  return messages;
}

function define(bytes: Uint8Array, at: number, messages: Map<number, Message>): void {
  const [type, length] = [bytes[at], bytes[at + 1]];
  if (type === FMT.type || length < HEADER_BYTES || messages.get(type)?.records.length) return;
  const labels = fieldText(bytes, at + 22, 64).split(',');
  messages.set(type, {
    name: fieldText(bytes, at + 2, 4),
    length,
    letters: fieldText(bytes, at + 6, 16),
    labels,
    records: [],
  });
}

/** None if the message is no time series, or does not fit its own length. */
function fieldsOf({ letters, labels, length }: Message, units: readonly string[]): Field[] {
  const fields: Field[] = [];
  let offset = 0;
  for (const [index, letter] of [...letters].entries()) {
    const type = NUMBERS[letter];
    if (!type) return [];
    const name = labels.at(index)?.trim() || `field${index + 1}`;
    fields.push({ name, unit: units.at(index) ?? '', type, offset, divisor: DIVISORS[letter] ?? 1 });
    offset += type.size;
  }
  return HEADER_BYTES + offset <= length ? fields : [];
}

function clockOf({ name }: Message, fields: readonly Field[]): Field | undefined {
  const clock = (label: string, divisor: number) => {
    const field = fields.find((each) => each.name === label);
    return field && { ...field, divisor };
  };
  // Before TimeUS, the TimeMS of a GPS message was GPS time, and T the time since start.
  return clock('TimeUS', 1e6) ?? clock(name.startsWith('GPS') ? 'T' : 'TimeMS', 1e3);
}

/** UNIT messages name the unit letters; FMTU gives each field its unit and multiplier, and marks the instance with #. */
function readUnits(bytes: Uint8Array, messages: ReadonlyMap<number, Message>) {
  const recordsOf = (name: string, letters: string) =>
    [...messages.values()].find((each) => each.name === name && each.letters === letters)?.records ?? [];
  const names = new Map(
    recordsOf('UNIT', 'QbZ').map((at) => [fieldText(bytes, at + 8, 1), fieldText(bytes, at + 9, 64)]),
  );
  const formats = new Map(recordsOf('FMTU', 'QBNN').map((at) => [bytes[at + 8], at + 9]));
  return (type: number, { letters }: Message) => {
    const at = formats.get(type);
    const [codes, multipliers] =
      at === undefined ? ['', ''] : [fieldText(bytes, at, 16), fieldText(bytes, at + 16, 16)];
    // Any other multiplier means that the value, as we give it, is not yet in the named unit.
    const isInUnit = (index: number) => letters[index] in DIVISORS || ['0', '-'].includes(multipliers[index]);
    const units = [...codes].map((code, index) => (code !== '#' && isInUnit(index) ? (names.get(code) ?? '') : ''));
    return { units, instanceAt: codes.indexOf('#') };
  };
}
