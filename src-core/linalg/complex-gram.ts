/** Small complex least squares by the normal equations, for where thousands are solved. Only the upper triangle is kept. */

/** A column is dependent if elimination leaves less than this share of its squared length, which is only rounding. */
const DEPENDENT = 1e-12;

export class ComplexGram {
  readonly size: number;
  readonly entries: Float64Array;
  /** Each column's square before any elimination. */
  readonly wholes: number[];

  /** `rows` holds `size` complex numbers for each row. */
  constructor(size: number, rows: Float64Array = new Float64Array()) {
    const [entries, width] = [new Float64Array(2 * size * size), 2 * size];
    for (let row = 0; row < rows.length; row += width)
      for (let i = 0; i < width; i += 2) {
        const re = rows[row + i];
        const im = rows[row + i + 1];
        for (let j = i, at = i * size + i; j < width; j += 2, at += 2) {
          entries[at] += re * rows[row + j] + im * rows[row + j + 1];
          entries[at + 1] += re * rows[row + j + 1] - im * rows[row + j];
        }
      }
    this.size = size;
    this.entries = entries;
    this.wholes = Array.from({ length: size }, (_, k) => this.squareOf(k));
  }

  /** Beyond the columns that have been eliminated. */
  squareOf(column: number): number {
    return this.entries[2 * column * (this.size + 1)];
  }

  /** Adds the last columns of a larger one. */
  addEndOf({ size, entries, wholes }: ComplexGram): void {
    const skipped = size - this.size;
    for (let i = 0; i < this.size; i++) {
      this.wholes[i] += wholes[skipped + i];
      for (let j = 2 * i; j < 2 * this.size; j++)
        this.entries[2 * i * this.size + j] += entries[2 * ((skipped + i) * size + skipped) + j];
    }
  }

  /** Takes the columns from `from` to before `to` out of all later ones, and returns their rank. */
  eliminate(from: number, to: number): number {
    const { size, entries } = this;
    let rank = 0;
    for (let k = from; k < to; k++) {
      const [pivot, own] = [this.squareOf(k), 2 * k * size];
      if (!(pivot > DEPENDENT * this.wholes[k])) {
        entries[own + 2 * k] = 0;
        continue;
      }
      rank++;
      for (let i = k + 1; i < size; i++) {
        const re = entries[own + 2 * i] / pivot;
        const im = entries[own + 2 * i + 1] / pivot;
        for (let j = 2 * i, at = 2 * i * size + j; j < 2 * size; j += 2, at += 2) {
          entries[at] -= re * entries[own + j] + im * entries[own + j + 1];
          entries[at + 1] -= re * entries[own + j + 1] - im * entries[own + j];
        }
      }
    }
    return rank;
  }

  /** Keeps of the later columns only what these explain, as instruments do. */
  projectOn(from: number, to: number): void {
    const before = this.entries.slice();
    this.eliminate(from, to);
    for (let at = 2 * to * this.size; at < before.length; at++) this.entries[at] = before[at] - this.entries[at];
    for (let k = from; k < to; k++) this.entries[2 * k * (this.size + 1)] = 0;
  }

  /** Given the factors of the later columns, sets those of the first `count` so that the sum of all is least. */
  complete(factors: Float64Array, count: number): void {
    const { size, entries } = this;
    for (let k = count - 1; k >= 0; k--) {
      let re = 0;
      let im = 0;
      for (let j = 2 * k + 2, at = 2 * k * size + j; j < 2 * size; j += 2, at += 2) {
        re += entries[at] * factors[j] - entries[at + 1] * factors[j + 1];
        im += entries[at] * factors[j + 1] + entries[at + 1] * factors[j];
      }
      const pivot = this.squareOf(k);
      factors[2 * k] = pivot && -re / pivot;
      factors[2 * k + 1] = pivot && -im / pivot;
    }
  }
}
