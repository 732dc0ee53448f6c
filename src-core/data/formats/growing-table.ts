import type { Reading } from './reader.ts';

/** Columns that grow by rows. Their room is estimated from the part of the file read so far, so they seldom move. */
export class GrowingTable {
  columns: Float64Array[];
  rowCount = 0;
  private capacity = 0;
  private readonly reading: Reading;

  constructor(width: number, reading: Reading) {
    this.columns = Array.from({ length: width }, () => new Float64Array(0));
    this.reading = reading;
  }

  /** Makes room for a row and returns its index. `fractionRead` is how much of the file the rows so far came from. */
  addRow(fractionRead: number): number {
    this.reading.checkSize(this.rowCount + 1, this.columns.length - 1);
    if (this.rowCount === this.capacity) this.grow(fractionRead);
    return this.rowCount++;
  }

  finish(): Float64Array[] {
    const hasMuchSlack = this.capacity > 1.25 * this.rowCount;
    return this.columns.map((values) => values[hasMuchSlack ? 'slice' : 'subarray'](0, this.rowCount));
  }

  private grow(fractionRead: number): void {
    const expected = fractionRead > 0 ? (1.1 * this.rowCount) / fractionRead : 0;
    // An estimate from few rows is not trusted far.
    this.capacity = Math.ceil(Math.max(256, 1.5 * this.rowCount, Math.min(expected, 64 * this.rowCount)));
    for (const [index, values] of this.columns.entries()) {
      this.columns[index] = new Float64Array(this.capacity);
      this.columns[index].set(values);
    }
  }
}
