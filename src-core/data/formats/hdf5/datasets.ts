/** The numbers of an HDF5 dataset: stored whole, or in chunks that may be shuffled and compressed. */
import { Cursor, failDamaged, NUMBER_TYPES, type NumberType } from '../binary.ts';
import { inflate } from '../inflate.ts';
import { type Hdf5File, MESSAGE, type Messages, NOWHERE } from './file.ts';

const { int8, uint8, int16, uint16, int32, uint32, int64, uint64, float, double } = NUMBER_TYPES;
const TYPE_CLASS = { integer: 0, float: 1, compound: 6, reference: 7 };
/** A complex number, of which the real part is read. */
const PAIR: NumberType = { ...double, size: 2 * double.size };
const LAYOUT = { compact: 0, contiguous: 1 };
const FILTER = { deflate: 1, shuffle: 2, checksum: 3 };
const CHECKSUM_BYTES = 4;

export interface Dataset {
  /** The dimension that varies fastest is the last. */
  readonly shape: readonly number[];
  readonly type: NumberType;
  readonly holds: 'numbers' | 'pairs' | 'references';
  load(): Promise<Cursor>;
}

export const productOf = (sizes: readonly number[]): number => sizes.reduce((a, b) => a * b, 1);

/** Undefined if the object is no dataset of numbers or references. */
export function datasetOf(file: Hdf5File, messages: Messages): Dataset | undefined {
  const [space, datatype, layout] = [MESSAGE.dataspace, MESSAGE.datatype, MESSAGE.layout].map((type) =>
    messages(type).at(0),
  );
  if (!space || !datatype || !layout) return undefined;
  const [typeClass, flags] = [datatype.number(uint8) & 15, datatype.number(uint8)];
  datatype.skip(2);
  const size = datatype.number(uint32);
  const integers = flags & 8 ? [int8, int16, int32, int64] : [uint8, uint16, uint32, uint64];
  const holds =
    typeClass === TYPE_CLASS.reference ? 'references' : typeClass === TYPE_CLASS.compound ? 'pairs' : 'numbers';
  const types: Partial<Record<number, NumberType[]>> = {
    [TYPE_CLASS.integer]: integers,
    [TYPE_CLASS.float]: [float, double],
    [TYPE_CLASS.compound]: [PAIR],
    [TYPE_CLASS.reference]: [uint64],
  };
  const type = types[typeClass]?.find((each) => each.size === size);
  if (!type) return undefined;

  const [version, rank] = [space.number(uint8), space.number(uint8)];
  space.skip(version === 1 ? 6 : 2);
  const shape = Array.from({ length: rank }, () => space.number(uint64));
  const load = async () => {
    const bytes = await readStored(file, layout, {
      shape,
      size,
      filters: messages(MESSAGE.filters).flatMap(readFilters),
    });
    return new Cursor(bytes, holds !== 'numbers' || !(flags & 1), file.reading);
  };
  return { shape, type, holds, load };
}

interface Storage {
  readonly shape: readonly number[];
  /** Of one number, in bytes. */
  readonly size: number;
  /** In the order in which they were applied. */
  readonly filters: readonly number[];
}

function readFilters(message: Cursor): number[] {
  const [isOld, count] = [message.number(uint8) === 1, message.number(uint8)];
  message.skip(isOld ? 6 : 0);
  return Array.from({ length: count }, () => {
    const filter = message.number(uint16);
    const nameBytes = isOld || filter >= 256 ? message.number(uint16) : 0;
    message.skip(2);
    const settings = message.number(uint16);
    message.skip(nameBytes + 4 * (settings + (isOld ? settings % 2 : 0)));
    return filter;
  });
}

async function readStored(file: Hdf5File, layout: Cursor, storage: Storage): Promise<Uint8Array> {
  const byteCount = storage.size * productOf(storage.shape);
  const version = layout.number(uint8);
  const isOld = version < 3;
  const oldRank = isOld ? layout.number(uint8) : 0;
  const kind = layout.number(uint8);
  layout.skip(isOld ? 5 : 0);
  if (kind === LAYOUT.compact) {
    layout.skip(isOld ? 4 * oldRank + 4 : 2);
    return layout.take(byteCount).bytes;
  }
  if (kind === LAYOUT.contiguous) return file.at(layout.number(uint64)).take(byteCount).bytes;
  if (version > 3) file.failUnsupported('index of chunks');
  layout.skip(isOld ? 0 : 1);
  const tree = layout.number(uint64);
  const chunkShape = storage.shape.map(() => layout.number(uint32));
  return readChunks(file, tree, chunkShape, storage);
}

async function readChunks(file: Hdf5File, tree: number, chunkShape: number[], storage: Storage): Promise<Uint8Array> {
  const { shape, size, filters } = storage;
  const chunks = tree === NOWHERE ? [] : file.leavesOf(tree, 8 + uint64.size * (shape.length + 1));
  // MATLAB writes every chunk, so one that is lacking would be damage and not zeros.
  const chunkCount = productOf(shape.map((length, axis) => Math.ceil(length / chunkShape[axis])));
  if (chunks.length !== chunkCount) failDamaged(file.reading, 'an array is not of its stated size');
  const chunkBytes = size * productOf(chunkShape);
  const whole = new Uint8Array(size * productOf(shape));
  for (const { key, address } of chunks) {
    let { bytes } = file.at(address).take(key.number(uint32));
    const skipped = key.number(uint32);
    for (const filter of filters.filter((_, index) => !(skipped & (1 << index))).reverse()) {
      if (filter === FILTER.deflate) bytes = await inflate(bytes, chunkBytes + CHECKSUM_BYTES, file.reading);
      else if (filter === FILTER.shuffle) bytes = unshuffled(bytes, size);
      else if (filter === FILTER.checksum) bytes = bytes.subarray(0, -CHECKSUM_BYTES);
      else file.failUnsupported('filter');
    }
    const corner = shape.map(() => key.number(uint64));
    if (bytes.length !== chunkBytes || corner.some((start, axis) => start >= shape[axis] || start % chunkShape[axis])) {
      failDamaged(file.reading, 'a chunk does not fit its array');
    }
    const copy = (axis: number, from: number, to: number) => {
      const count = Math.min(chunkShape[axis], shape[axis] - corner[axis]);
      const [source, target] = [from * chunkShape[axis], to * shape[axis] + corner[axis]];
      if (axis === shape.length - 1) whole.set(bytes.subarray(source * size, (source + count) * size), target * size);
      else for (let index = 0; index < count; index++) copy(axis + 1, source + index, target + index);
    };
    copy(0, 0, 0);
  }
  return whole;
}

/** Shuffling puts the first bytes of all numbers together, then the second bytes, and so on. */
function unshuffled(bytes: Uint8Array, size: number): Uint8Array {
  const count = Math.floor(bytes.length / size);
  return bytes.map((byte, at) => (at < count * size ? bytes[(at % size) * count + Math.floor(at / size)] : byte));
}
