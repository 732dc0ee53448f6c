import type { SampleRange } from '../signal/series.ts';
import type { KernelData, KernelWindow } from './kernel.ts';

/** A time within this share of a step before a sample counts as that sample's. */
const ROUNDING = 1e-7;

const NO_DATA: KernelData = { time: new Float64Array(), columns: [], limits: [] };

/** Reads measured signals between their samples: linearly, and held past the maneuver's ends. */
export class SignalReader {
  data = NO_DATA;
  window: SampleRange = { first: 0, last: 0 };
  /** The maneuver's ends. */
  first = 0;
  last = 0;
  private origin = 0;
  /** Where each signal was last read; the next reading is nearly always close by. */
  private cursors = new Int32Array();

  begin(data: KernelData, window: KernelWindow): void {
    this.data = data;
    this.window = window;
    ({ first: this.first, last: this.last } = window.maneuver);
    this.origin = data.time[window.first];
    this.cursors = new Int32Array(data.columns.length).fill(window.first);
  }

  end(): void {
    this.data = NO_DATA;
  }

  /** `time` counts from the window's start. */
  valueAt(slot: number, time: number): number {
    if (Number.isNaN(time)) return NaN;
    const sample = this.seek(slot, time);
    const values = this.data.columns[slot];
    const past = time - this.timeOf(sample);
    return past <= 0 || sample === this.last ? values[sample] : values[sample] + past * this.slopeAfter(values, sample);
  }

  /** The latest sample. A delay of whole samples must not slip back by one through rounding. */
  heldAt(slot: number, time: number): number {
    if (Number.isNaN(time)) return NaN;
    const sample = this.seek(slot, time);
    const values = this.data.columns[slot];
    if (sample === this.last) return values[sample];
    const after = this.timeOf(sample + 1);
    return values[after - time < ROUNDING * (after - this.timeOf(sample)) ? sample + 1 : sample];
  }

  /** A fraction of the way from a sample to the next. */
  valueAfter(slot: number, sample: number, fraction: number): number {
    const values = this.data.columns[slot];
    return fraction === 0 ? values[sample] : values[sample] + fraction * (values[sample + 1] - values[sample]);
  }

  /** At a sample, where the two sides differ, their mean. A missing neighbour gives a slope of 0. */
  slopeAt(slot: number, time: number): number {
    const sample = this.seek(slot, time);
    const values = this.data.columns[slot];
    const past = time - this.timeOf(sample);
    if (past < 0) return 0;
    const after = this.slopeAfter(values, sample) || 0;
    return past > 0 ? after : (after + (this.slopeAfter(values, sample - 1) || 0)) / 2;
  }

  timeOf(sample: number): number {
    return this.data.time[sample] - this.origin;
  }

  private slopeAfter(values: Float64Array, sample: number): number {
    if (sample < this.first || sample >= this.last) return 0;
    return (values[sample + 1] - values[sample]) / (this.timeOf(sample + 1) - this.timeOf(sample));
  }

  /** The last sample at or before `time`, or else the maneuver's first. */
  seek(slot: number, time: number): number {
    const cursor = this.cursors[slot];
    if (cursor + 2 <= this.last && this.timeOf(cursor) <= time) {
      if (time < this.timeOf(cursor + 1)) return cursor;
      if (time < this.timeOf(cursor + 2)) return (this.cursors[slot] = cursor + 1);
    }
    return this.search(slot, time);
  }

  private search(slot: number, time: number): number {
    let low = this.cursors[slot];
    let high = low + 1;
    for (let reach = 1; low > this.first && this.timeOf(low) > time; reach *= 2) {
      high = low;
      low = Math.max(low - reach, this.first);
    }
    for (let reach = 1; high <= this.last && this.timeOf(high) <= time; reach *= 2) {
      low = high;
      high = Math.min(high + reach, this.last + 1);
    }
    while (high - low > 1) {
      const middle = (low + high) >>> 1;
      if (this.timeOf(middle) <= time) low = middle;
      else high = middle;
    }
    return (this.cursors[slot] = low);
  }
}
