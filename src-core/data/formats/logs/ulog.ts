/** PX4's ULog: a header, then messages that each start with their size (2 bytes) and a letter for their kind. */
import { fieldText, NUMBER_TYPES, type NumberType, viewOf } from '../binary.ts';
import type { Contents, Reading } from '../reader.ts';
import { mergeStreams, type Stream } from '../streams.ts';
import { unitFromName } from '../../unit-suffix.ts';
import { type Field, Scan, streamOf } from './records.ts';

const FILE_HEADER_BYTES = 16;
const MESSAGE_HEADER_BYTES = 3;
const LARGEST_MESSAGE = 0xffff;
const DEEPEST_NESTING = 8;
const KINDS = 'BFIMPQARDLCSO';

const TYPES = new Map<string, NumberType>([
  ...Object.entries(NUMBER_TYPES).map(([name, type]) => [name.includes('int') ? `${name}_t` : name, type] as const),
  ['bool', NUMBER_TYPES.uint8],
  ['char', NUMBER_TYPES.uint8],
]);

interface Layout {
  readonly fields: readonly Field[];
  readonly size: number;
  /** Without the padding at its end, which is not logged. */
  readonly loggedSize: number;
}

interface Topic {
  readonly name: string;
  readonly instance: number;
  readonly layout: Layout;
  readonly records: number[];
}

export const readUlog = (reading: Reading): Contents => mergeStreams(readUlogStreams(reading), reading);

/** Each topic as it was logged. */
export function readUlogStreams(reading: Reading): Stream[] {
  return new UlogParser(reading).parse();
}

class UlogParser {
  private readonly reading: Reading;
  private readonly bytes: Uint8Array;
  private readonly view: DataView;
  private readonly definitions = new Map<string, string>();
  private readonly layouts = new Map<string, Layout | undefined>();
  private readonly topics = new Map<string, Topic>();
  /** Undefined for a topic whose definition cannot be used. */
  private readonly subscriptions = new Map<number, Topic | undefined>();
  /** Where appended data start. The message before each may be cut off. */
  private appendedAt: number[] = [];

  constructor(reading: Reading) {
    this.reading = reading;
    this.bytes = reading.wholeFile();
    this.view = viewOf(this.bytes);
  }

  parse(): Stream[] {
    const { bytes, view, reading } = this;
    const scan = new Scan(reading);
    for (let at = FILE_HEADER_BYTES; at < bytes.length;) {
      scan.reach(at);
      const end = this.appendedAt.find((offset) => offset > at) ?? bytes.length;
      if (this.isMessage(at, end)) {
        const size = view.getUint16(at, true);
        this.take(String.fromCharCode(bytes[at + 2]), at + MESSAGE_HEADER_BYTES, size);
        at += MESSAGE_HEADER_BYTES + size;
      } else {
        at = scan.recover(at, end, (next) => this.isMessage(next, end) && this.isSureMessage(next));
        if (at === bytes.length) reading.warnCutShort();
      }
    }
    scan.report();
    return [...this.topics.values()].flatMap((topic) => {
      const { fields } = topic.layout;
      const clock = fields.find((field) => field.name === 'timestamp');
      return clock && topic.records.length > 0 ? streamOf(view, topic, { ...clock, divisor: 1e6 }, fields) : [];
    });
  }

  private isMessage(at: number, end: number): boolean {
    if (at + MESSAGE_HEADER_BYTES > end) return false;
    const size = this.view.getUint16(at, true);
    const kind = String.fromCharCode(this.bytes[at + 2]);
    const next = at + MESSAGE_HEADER_BYTES + size;
    if (next > end || size < 2 || kind < 'A' || kind > 'Z') return false;
    const layout = kind === 'D' ? this.topicAt(at + MESSAGE_HEADER_BYTES)?.layout : undefined;
    if (layout) return size - 2 >= layout.loggedSize && size - 2 <= layout.size;
    // Later versions may add kinds, which readers are to pass over. Damage must not pass for one.
    return next + MESSAGE_HEADER_BYTES > end || KINDS.includes(String.fromCharCode(this.bytes[next + 2])) || size < 256;
  }

  /** After damage, only data of a known topic, or a definition, are sure to be what they seem. */
  private isSureMessage(at: number): boolean {
    const kind = String.fromCharCode(this.bytes[at + 2]);
    if (kind === 'D') return this.topicAt(at + MESSAGE_HEADER_BYTES) !== undefined;
    return kind === 'F' && /^\w+:\w/.test(fieldText(this.bytes, at + MESSAGE_HEADER_BYTES, 64));
  }

  private topicAt(offset: number): Topic | undefined {
    return this.subscriptions.get(this.view.getUint16(offset, true));
  }

  private take(kind: string, at: number, size: number): void {
    if (kind === 'D') this.topicAt(at)?.records.push(at + 2);
    else if (kind === 'A' && size > 3) this.subscribe(at, size);
    else if (kind === 'B' && size >= 40 && at === FILE_HEADER_BYTES + MESSAGE_HEADER_BYTES) this.takeFlags(at);
    else if (kind === 'F') {
      const [name, definition = ''] = fieldText(this.bytes, at, size).split(':');
      this.definitions.set(name, definition);
    }
  }

  private takeFlags(at: number): void {
    const incompatible = this.view.getBigUint64(at + 8, true);
    if (incompatible > 1n) this.reading.fail('it uses a newer feature of ULog; convert it with ulog2csv.');
    const offsets = [16, 24, 32].map((offset) => NUMBER_TYPES.uint64.get(this.view, at + offset, true));
    if (incompatible === 1n) this.appendedAt = offsets.filter((offset) => offset < this.bytes.length);
  }

  private subscribe(at: number, size: number): void {
    const [instance, name] = [this.bytes[at], fieldText(this.bytes, at + 3, size - 3)];
    const layout = this.layoutOf(name, 0);
    const key = `${name}/${instance}`;
    if (layout && !this.topics.has(key)) this.topics.set(key, { name, instance, layout, records: [] });
    this.subscriptions.set(this.view.getUint16(at + 1, true), this.topics.get(key));
  }

  private layoutOf(name: string, depth: number): Layout | undefined {
    if (!this.layouts.has(name)) {
      // Until it is known, a type has no layout, so one that contains itself gets none.
      this.layouts.set(name, undefined);
      const definition = this.definitions.get(name);
      if (definition && depth < DEEPEST_NESTING) this.layouts.set(name, this.layOut(definition, depth));
    }
    return this.layouts.get(name);
  }

  /** A definition reads `uint64_t timestamp;float[4] q;`. Arrays and nested types are flattened to `q[0]` and `a.b`. */
  private layOut(definition: string, depth: number): Layout | undefined {
    const fields: Field[] = [];
    let [size, loggedSize] = [0, 0];
    for (const entry of definition.split(';').filter(Boolean)) {
      const [, typeName = '', length, name] = /^(\w+)(?:\[(\d+)\])? (\S+)$/.exec(entry) ?? [];
      const type = TYPES.get(typeName);
      const inner = type ? undefined : this.layoutOf(typeName, depth + 1);
      const width = type?.size ?? inner?.size;
      const count = Number(length ?? 1);
      if (!width || size + width * count > LARGEST_MESSAGE) return undefined;
      const isPadding = name.startsWith('_padding');
      for (let index = 0; index < count && !isPadding && typeName !== 'char'; index++) {
        const label = length === undefined ? name : `${name}[${index}]`;
        const offset = size + index * width;
        if (type) fields.push({ name: label, unit: unitFromName(label), type, offset, divisor: 1 });
        for (const field of inner?.fields ?? []) {
          fields.push({ ...field, name: `${label}.${field.name}`, offset: offset + field.offset });
        }
      }
      size += width * count;
      if (!isPadding && count > 0) loggedSize = size - (inner ? inner.size - inner.loggedSize : 0);
    }
    return { fields, size, loggedSize };
  }
}
