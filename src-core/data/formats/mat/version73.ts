/** MAT-files of version 7.3, which are HDF5 behind MATLAB's header. */
import { LIMITS } from '../../../base/limits.ts';
import { keyOf } from '../../../base/names.ts';
import { attributesOf } from '../hdf5/attributes.ts';
import { type Dataset, datasetOf, productOf } from '../hdf5/datasets.ts';
import { Hdf5File, type Messages } from '../hdf5/file.ts';
import { membersOf } from '../hdf5/groups.ts';
import { MOST_COMPRESSION } from '../inflate.ts';
import type { Contents, Reading } from '../reader.ts';
import { signalsOf } from './signals.ts';
import { DEEPEST_STRUCT, LONGEST_TEXT, noVariables } from './variables.ts';

const HEADER_BYTES = 512;
const NUMERIC_CLASS = /^(?:double|single|logical|u?int\d+|)$/;
const PLAIN_CLASS = /^(?:struct|cell|char|string|function_handle|canonical empty)$/;
const MOST_ENTRIES = 4 * LIMITS.signals;

export async function readMat73(reading: Reading): Promise<Contents> {
  const file = new Hdf5File(reading.wholeFile().subarray(HEADER_BYTES), reading);
  const walk = new Walk(file);
  await walk.collect(file.messagesOf(file.root()), '', 0);
  return signalsOf(walk.variables, reading);
}

class Walk {
  readonly variables = noVariables();
  private readonly file: Hdf5File;
  private entries = 0;
  private bytesRead = 0;

  constructor(file: Hdf5File) {
    this.file = file;
  }

  async collect(group: Messages, prefix: string, depth: number): Promise<void> {
    const { file } = this;
    // Names that start with # hold what cells and objects refer to.
    const members = membersOf(file, group).filter(({ name }) => !name.startsWith('#'));
    for (const [index, { name, address }] of members.entries()) {
      if (++this.entries > MOST_ENTRIES) file.reading.checkSize(0, this.entries);
      if (depth === 0) file.reading.progress(index / members.length);
      const path = prefix + name;
      const messages = file.messagesOf(address);
      const attributes = attributesOf(file, messages);
      if (attributes.has('MATLAB_empty') || attributes.has('MATLAB_sparse')) continue;
      const className = attributes.get('MATLAB_class') ?? '';
      const dataset = datasetOf(file, messages);
      if (!NUMERIC_CLASS.test(className) && !PLAIN_CLASS.test(className)) this.variables.objects.push(path);
      else if (dataset && className === 'char') await this.addText(dataset, path);
      else if (dataset && NUMERIC_CLASS.test(className)) await this.addArray(dataset, path);
      else if (depth < DEEPEST_STRUCT) await this.collect(messages, `${path}.`, depth + 1);
    }
  }

  private async addText(dataset: Dataset, path: string): Promise<void> {
    const { shape, type } = dataset;
    if (shape.length !== 2 || shape[1] !== 1 || shape[0] > LONGEST_TEXT) return;
    const codes = (await dataset.load()).numbers(type, 0, shape[0]);
    this.variables.texts.set(keyOf(path), String.fromCharCode(...codes));
  }

  private async addArray(dataset: Dataset, path: string): Promise<void> {
    const { reading } = this.file;
    const { shape, type } = dataset;
    // HDF5 lists the fastest dimension last, and MATLAB first.
    const dimensions = shape.toReversed();
    if (!(productOf(shape) > 1)) return;
    if (Math.max(...shape) > LIMITS.samples) {
      this.variables.arrays.push({ path, dimensions, read: () => reading.failTooManySamples() });
      return;
    }
    this.bytesRead += productOf(shape) * type.size;
    if (this.bytesRead > Math.min(LIMITS.dataFileBytes, MOST_COMPRESSION * reading.source.size)) {
      reading.fail('its arrays are larger than the limit of 2 GiB, or it is damaged; save fewer variables.');
    }
    const data = await dataset.load();
    this.variables.arrays.push({ path, dimensions, read: (...part) => data.numbers(type, ...part) });
  }
}
