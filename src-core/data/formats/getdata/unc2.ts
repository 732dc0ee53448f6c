/** unc2: Fortran's sequential unformatted records, each between two marks that give its length. */
import { Cursor, failDamaged, NUMBER_TYPES } from '../binary.ts';
import { byteText, type Contents, type Reading } from '../reader.ts';
import { checkSignalCount, Frames, KEYWORD_WIDTH, NAME_WIDTH } from './frames.ts';

const { int32, int64, uint32, uint64, float, double } = NUMBER_TYPES;
const FIRST_RECORD_BYTES = 24;
/** Each of four records holds a quarter of every name. */
const QUARTER = NAME_WIDTH / 4;

export function readUnc2(reading: Reading): Contents {
  const bytes = reading.wholeFile();
  const file = new Cursor(bytes, bytes[0] === FIRST_RECORD_BYTES, reading);
  const mark = byteText(bytes, 8, 6).toLowerCase() === 'format' ? uint64 : uint32;
  /** Undefined where the file ends. */
  const nextRecord = () => {
    const length = file.remaining < mark.size ? Infinity : file.number(mark);
    if (length + mark.size > file.remaining) return undefined;
    const record = file.take(length);
    return file.number(mark) === length ? record : failDamaged(reading, 'the two marks of a record differ');
  };

  let names: string[] = [];
  for (let keyword = ''; keyword !== 'data001';) {
    const record = nextRecord() ?? failDamaged(reading, 'its header has no data001, or its record marks are unknown');
    keyword = record.text(Math.min(KEYWORD_WIDTH, record.remaining)).toLowerCase();
    if (keyword === 'nchans') {
      names = Array<string>(checkSignalCount(record.number(record.remaining === 8 ? int64 : int32), reading)).fill('');
    }
    if (keyword === 'names') names = names.map((name) => name + byteText(record.take(QUARTER).bytes));
  }

  checkSignalCount(names.length, reading);
  const frames = new Frames(names, [], reading);
  while (file.remaining > 0) {
    const record = nextRecord();
    if (!record) {
      reading.warnCutShort();
      break;
    }
    const type = [float, double].find(({ size }) => record.remaining === double.size + names.length * size);
    if (!type) return failDamaged(reading, `a frame of ${record.remaining} bytes does not fit ${names.length} signals`);
    const time = record.number(double);
    for (let signal = 0; signal < names.length; signal++) frames.values[signal] = record.number(type);
    frames.add(time, file.at / bytes.length);
  }
  return frames.finish();
}
