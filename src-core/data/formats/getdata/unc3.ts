/** unc3: a big-endian stream of header records, then frames of a tick count and single-precision values. */
import { Cursor, failDamaged, NUMBER_TYPES } from '../binary.ts';
import type { Contents, Reading } from '../reader.ts';
import { checkSignalCount, Header } from './frames.ts';

const { uint16, int32, float } = NUMBER_TYPES;
export const END_TICKS = -1;

export function readUnc3(reading: Reading): Contents {
  const file = new Cursor(reading.wholeFile(), false, reading);
  const header = new Header();
  for (let keyword = ''; keyword !== 'endhead';) keyword = header.add(file.take(file.number(uint16) - uint16.size));
  const count = checkSignalCount(header.required('nChans', reading).number(int32), reading);
  const microseconds = header.required('timeKey', reading).number(int32);
  if (microseconds <= 0) failDamaged(reading, `timeKey is ${microseconds}`);

  const frames = header.frames(count, reading);
  for (;;) {
    const ticks = file.remaining < int32.size ? undefined : file.number(int32);
    if (ticks === END_TICKS) break;
    if (ticks === undefined || file.remaining < count * float.size) {
      reading.warnCutShort();
      break;
    }
    for (let signal = 0; signal < count; signal++) frames.values[signal] = file.number(float);
    frames.add((ticks * microseconds) / 1e6, file.at / file.bytes.length);
  }
  return frames.finish();
}
