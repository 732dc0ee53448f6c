/** cmp3: chains of blocks that hold a header, and frames that list only the values that changed. */
import { finiteOrMissing } from '../../../signal/series.ts';
import { concatenate, Cursor, failDamaged, NUMBER_TYPES, type NumberType, viewOf } from '../binary.ts';
import type { Contents, Reading } from '../reader.ts';
import { BLOCK_BYTES, checkSignalCount, Header } from './frames.ts';

const { uint8, uint16, int32, float, double } = NUMBER_TYPES;
const LINK_BYTES = 4;
const BLOCK_KIND = { header: 1, data: 3 };
const FRAME_KIND = { end: 0, full: 1, bitMap: 2, list: 3 };
const SHORTEST_RECORD = 11;
const SHORTEST_FRAME = 7;

const scratch = new DataView(new ArrayBuffer(4));
/** The top three bytes of a single-precision number. */
const shortFloat: NumberType = {
  size: 3,
  get(view, at) {
    scratch.setUint32(0, (view.getUint16(at) << 16) | (view.getUint8(at + 2) << 8));
    return finiteOrMissing(scratch.getFloat32(0));
  },
};
const VALUE_TYPES: Record<number, NumberType | undefined> = { 0: shortFloat, 3: shortFloat, 4: float, 8: double };

export function readCmp3(reading: Reading): Contents {
  const bytes = reading.wholeFile();
  const { header, namesEnd } = readHeader(chain(bytes, 1, BLOCK_KIND.header, reading));
  const channels = header.required('nChans', reading).number(int32);
  const count = checkSignalCount(channels & 0xffff, reading);
  const type = VALUE_TYPES[channels >>> 16] ?? failDamaged(reading, `its values have ${channels >>> 16} bytes`);
  const timeKey = header.required('timeKey', reading);
  const [baseTime, tick, keyOffset] = [timeKey.number(double), timeKey.number(double), timeKey.number(int32)];
  const blocks = header.required('blocks', reading);
  blocks.skip(5 * int32.size);
  // A file that was never closed does not say where its data start: they follow the names and one block of index.
  const firstBlock = blocks.number(int32) || Math.ceil(namesEnd / (BLOCK_BYTES - LINK_BYTES)) + 2;

  const data = chain(bytes, firstBlock, BLOCK_KIND.data, reading);
  // In such a file, the zeros that fill the last block may stand in for the rest of a frame.
  const isFilled = !header.has('endhead') && bytes.length % BLOCK_BYTES === 0;
  const soundEnd = isFilled ? data.bytes.findLastIndex((byte) => byte !== 0) + 1 : Infinity;
  const frames = header.frames(count, reading);
  for (;;) {
    const frame = nextRecord(data, SHORTEST_FRAME);
    if (!frame || data.at > soundEnd) {
      reading.warnCutShort();
      break;
    }
    const [key, kind] = [frame.number(int32), frame.number(uint8)];
    if (kind === FRAME_KIND.end) break;
    for (const signal of changedSignals(frame, kind, count)) frames.values[signal] = frame.number(type);
    frames.add((key - keyOffset) * tick + baseTime, data.at / data.bytes.length);
  }
  return frames.finish();
}

/** The contents of linked blocks, as far as the links are sound. Blocks count from 1. */
function chain(bytes: Uint8Array, firstBlock: number, kind: number, reading: Reading): Cursor {
  const blocks = new Map<number, Uint8Array>();
  for (let number = firstBlock; number > 0 && !blocks.has(number);) {
    const block = bytes.subarray((number - 1) * BLOCK_BYTES, number * BLOCK_BYTES);
    if (block.length < LINK_BYTES || block[0] !== kind) break;
    blocks.set(number, block.subarray(LINK_BYTES));
    number = viewOf(block).getUint32(0) & 0xffffff;
  }
  return new Cursor(concatenate([...blocks.values()]), false, reading);
}

/** Undefined where the stream ends. */
function nextRecord(stream: Cursor, shortest: number): Cursor | undefined {
  const length = stream.remaining < shortest ? 0 : stream.number(uint16);
  return length < shortest || length - uint16.size > stream.remaining ? undefined : stream.take(length - uint16.size);
}

function readHeader(stream: Cursor): { header: Header; namesEnd: number } {
  const header = new Header();
  let namesEnd = 0;
  for (let record; !header.has('endhead') && (record = nextRecord(stream, SHORTEST_RECORD));) {
    record.skip(1);
    if (header.add(record) === 'names') namesEnd = stream.at;
  }
  return { header, namesEnd };
}

function changedSignals(frame: Cursor, kind: number, count: number): number[] {
  const signals: number[] = [];
  if (kind === FRAME_KIND.list) {
    for (let number; (number = frame.number(uint8)) !== 0;) signals.push(number - 1);
    return signals.every((signal) => signal < count) ? signals : failDamaged(frame.reading, 'a frame names no signal');
  }
  if (kind !== FRAME_KIND.full && kind !== FRAME_KIND.bitMap) failDamaged(frame.reading, `a frame is of kind ${kind}`);
  const map = kind === FRAME_KIND.bitMap ? frame.take(Math.ceil(count / 8)).bytes : undefined;
  for (let signal = 0; signal < count; signal++) {
    if (!map || map[signal >> 3] & (0x80 >> (signal & 7))) signals.push(signal);
  }
  return signals;
}
