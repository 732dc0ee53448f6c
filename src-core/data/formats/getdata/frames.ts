/** What Dryden's GetData formats share: a header that names the signals, then frames of a time and one value for each. */
import { type Cursor, failDamaged } from '../binary.ts';
import { GrowingTable } from '../growing-table.ts';
import { type Contents, nameColumns, type Reading } from '../reader.ts';

export const MOST_SIGNALS = 2000;
export const NAME_WIDTH = 16;
export const KEYWORD_WIDTH = 8;
export const BLOCK_BYTES = 2048;
const PROGRESS_FRAMES = 1 << 14;

export function checkSignalCount(count: number, reading: Reading): number {
  if (Number.isInteger(count) && count >= 1 && count <= MOST_SIGNALS) return count;
  return failDamaged(reading, `nChans is ${count}, and must be from 1 to ${MOST_SIGNALS}`);
}

/** A binary header's records, by keyword in lower case. */
export class Header extends Map<string, Cursor> {
  required(keyword: string, reading: Reading): Cursor {
    return this.get(keyword.toLowerCase()) ?? failDamaged(reading, `its header has no ${keyword}`);
  }

  /** Takes a record that starts with its keyword, and returns that. */
  add(record: Cursor): string {
    const keyword = record.text(KEYWORD_WIDTH).toLowerCase();
    if (!this.has(keyword)) this.set(keyword, record);
    return keyword;
  }

  /** Frames for the signals that the header names. */
  frames(count: number, reading: Reading): Frames {
    const texts = (record?: Cursor) => Array.from({ length: count }, () => record?.text(NAME_WIDTH) ?? '');
    return new Frames(texts(this.required('names', reading)), texts(this.get('units')), reading);
  }
}

export class Frames {
  /** The frame being read. A value stays until it is set again. */
  readonly values: Float64Array;
  private readonly names: readonly string[];
  private readonly units: readonly string[];
  private readonly reading: Reading;
  private readonly table: GrowingTable;

  constructor(names: readonly string[], units: readonly string[], reading: Reading) {
    this.names = names;
    this.units = units;
    this.reading = reading;
    this.values = new Float64Array(names.length);
    this.table = new GrowingTable(names.length + 1, reading);
  }

  add(time: number, fractionRead: number): void {
    const { table, values } = this;
    const row = table.addRow(fractionRead);
    if (row % PROGRESS_FRAMES === 0) this.reading.progress(fractionRead);
    table.columns[0][row] = time;
    for (let signal = 0; signal < values.length; signal++) table.columns[signal + 1][row] = values[signal];
  }

  finish(): Contents {
    const [time, ...signals] = this.table.finish();
    const columns = signals.map((values, index) => ({
      name: this.names[index],
      unit: this.units[index] ?? '',
      values: () => values,
    }));
    return { time, columns: nameColumns(columns, this.reading), locate: (sample) => `frame ${sample + 1}` };
  }
}
