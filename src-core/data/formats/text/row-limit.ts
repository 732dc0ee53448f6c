import type { Reading } from '../reader.ts';

const PIECE_BYTES = 1 << 20;
const [LINE_FEED, ZERO, NINE] = [0x0a, 0x30, 0x39];

/** Refuses a table that is too long by counting the lines that begin with a digit, which is far quicker than reading them. */
export function refuseTooManyRows(reading: Reading, linesAbove: number, signals: number): void {
  const { source, progress } = reading;
  let count = -linesAbove;
  for (let offset = 0; offset < source.size; offset += PIECE_BYTES) {
    const bytes = source.read(offset, PIECE_BYTES + 1);
    for (let at = bytes.indexOf(LINE_FEED); at >= 0; at = bytes.indexOf(LINE_FEED, at + 1)) {
      if (bytes[at + 1] >= ZERO && bytes[at + 1] <= NINE) count++;
    }
    // The first line has no line feed before it.
    reading.checkSize(count + 1, signals);
    const expected = (count * source.size) / (offset + bytes.length);
    if (expected < reading.mostSamples(signals) / 2) return;
    progress(0);
  }
}
