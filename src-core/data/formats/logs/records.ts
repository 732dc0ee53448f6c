/** What the two log formats share: records of a fixed layout, scattered through the file. */
import { counted } from '../../../base/wording.ts';
import { tabulate } from '../../../signal/series.ts';
import type { NumberType } from '../binary.ts';
import type { Reading } from '../reader.ts';
import type { Stream } from '../streams.ts';

export interface Field {
  readonly name: string;
  readonly unit: string;
  readonly type: NumberType;
  /** From the start of the record. */
  readonly offset: number;
  /** What the stored number is divided by. */
  readonly divisor: number;
}

export const readField = (view: DataView, records: readonly number[], { type, offset, divisor }: Field): Float64Array =>
  tabulate(records.length, (index) => type.get(view, records[index] + offset, true) / divisor);

/** Instance 0 of a topic goes by its bare name, and the others are `name[1]` and so on. `clock` must give seconds. */
export function streamOf(
  view: DataView,
  topic: { name: string; instance: number; records: readonly number[] },
  clock: Field,
  fields: readonly Field[],
): Stream {
  const name = topic.instance === 0 ? topic.name : `${topic.name}[${topic.instance}]`;
  const columns = fields
    .filter((field) => field.offset !== clock.offset)
    .map((field) => ({
      name: `${name}.${field.name}`,
      unit: field.unit,
      values: () => readField(view, topic.records, field),
    }));
  return { name, time: readField(view, topic.records, clock), columns };
}

const PROGRESS_BYTES = 1 << 22;

/** Keeps track of a pass through a log: its progress, and the stretches that made no sense. */
export class Scan {
  private readonly reading: Reading;
  private nextReport = 0;
  private readonly damaged: number[] = [];

  constructor(reading: Reading) {
    this.reading = reading;
  }

  reach(offset: number): void {
    if (offset < this.nextReport) return;
    this.reading.progress(offset / this.reading.source.size);
    this.nextReport = offset + PROGRESS_BYTES;
  }

  /** The next offset before `end` where a record starts, else `end`. */
  recover(offset: number, end: number, startsRecord: (offset: number) => boolean): number {
    let next = offset + 1;
    while (next < end && !startsRecord(next)) this.reach(++next);
    if (next < end) this.damaged.push(offset);
    return next;
  }

  report(): void {
    const { length, 0: first } = this.damaged;
    if (length > 0) this.reading.warn(`passed over ${counted(length, 'damaged place')}, the first at byte ${first}.`);
  }
}
