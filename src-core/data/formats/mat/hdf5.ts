/** MAT-files of version 7.3, which are HDF5 behind MATLAB's header. */
import type { Dataset, Group } from 'h5wasm';
import { UserError } from '../../../errors.ts';
import { LIMITS } from '../../../limits.ts';
import { keyOf } from '../../../names.ts';
import { finiteOrMissing, tabulate } from '../../series.ts';
import { failDamaged } from '../binary.ts';
import type { Contents, Reading } from '../reader.ts';
import { MOST_COMPRESSION } from './inflate.ts';
import { signalsOf } from './signals.ts';
import { DEEPEST_STRUCT, LONGEST_TEXT, noVariables } from './variables.ts';

type Library = typeof import('h5wasm');

const NUMERIC_CLASS = /^(?:double|single|logical|u?int\d+|)$/;
const PLAIN_CLASS = /^(?:struct|cell|char|string|function_handle|canonical empty)$/;
/** HDF5's classes for integers and floating point. */
const [INTEGER_TYPE, FLOAT_TYPE] = [0, 1];
const MOST_ENTRIES = 4 * LIMITS.signals;

/** The library keeps a file that it failed to close, so no name is used twice. */
let filesOpened = 0;

export async function readMat73(reading: Reading): Promise<Contents> {
  const library = await import('h5wasm');
  const module = await library.ready;
  module.activate_throwing_error_handler();
  const name = `/${++filesOpened}.mat`;
  module.FS.writeFile(name, reading.wholeFile());
  const walk = new Walk(library, reading);
  try {
    const file = new library.File(name, 'r');
    try {
      walk.collect(file, '', 0);
    } finally {
      file.close();
    }
  } catch (error) {
    if (error instanceof UserError) throw error;
    failDamaged(reading, 'its HDF5 structure is not sound');
  } finally {
    module.FS.unlink(name);
  }
  return signalsOf(walk.variables, reading);
}

class Walk {
  readonly variables = noVariables();
  private readonly library: Library;
  private readonly reading: Reading;
  private entries = 0;
  private bytesRead = 0;

  constructor(library: Library, reading: Reading) {
    this.library = library;
    this.reading = reading;
  }

  collect(group: Group, prefix: string, depth: number): void {
    // Names that start with # hold what cells and objects refer to.
    const keys = group.keys().filter((key) => !key.startsWith('#'));
    for (const [index, key] of keys.entries()) {
      if (++this.entries > MOST_ENTRIES) this.reading.checkSize(0, this.entries);
      if (depth === 0) this.reading.progress(index / keys.length);
      const entry = group.get(key);
      if (!(entry instanceof this.library.Group || entry instanceof this.library.Dataset)) continue;
      const { attrs: attributes } = entry;
      const className = 'MATLAB_class' in attributes ? String(attributes.MATLAB_class.json_value) : '';
      if ('MATLAB_empty' in attributes || 'MATLAB_sparse' in attributes) continue;
      if (!NUMERIC_CLASS.test(className) && !PLAIN_CLASS.test(className)) this.variables.objects.push(prefix + key);
      else if (entry instanceof this.library.Dataset) {
        if (NUMERIC_CLASS.test(className)) this.addArray(entry, prefix + key);
        else if (className === 'char') this.addText(entry, prefix + key);
      } else if (depth < DEEPEST_STRUCT) this.collect(entry, `${prefix}${key}.`, depth + 1);
    }
  }

  private addText(dataset: Dataset, path: string): void {
    const { type, shape } = dataset.metadata;
    if (type !== INTEGER_TYPE || shape?.length !== 2 || shape[1] !== 1 || shape[0] > LONGEST_TEXT) return;
    const codes = dataset.value;
    if (codes instanceof Uint16Array) this.variables.texts.set(keyOf(path), String.fromCharCode(...codes));
  }

  private addArray(dataset: Dataset, path: string): void {
    const { type, size, shape } = dataset.metadata;
    const count = (shape ?? []).reduce((a, b) => a * b, 1);
    if (!shape || ![INTEGER_TYPE, FLOAT_TYPE].includes(type) || count < 2) return;
    if (Math.max(...shape) > LIMITS.samples) {
      this.variables.arrays.push({ path, dimensions: shape, read: () => this.reading.failTooManySamples() });
      return;
    }
    this.bytesRead += count * size;
    if (this.bytesRead > Math.min(LIMITS.dataFileBytes, MOST_COMPRESSION * this.reading.source.size)) {
      this.reading.fail('its arrays are larger than the limit of 2 GiB, or it is damaged; save fewer variables.');
    }
    const values = dataset.value;
    if (!ArrayBuffer.isView(values) || values.length !== count) return;
    this.variables.arrays.push({
      path,
      // HDF5 lists the fastest dimension last, and MATLAB first.
      dimensions: shape.toReversed(),
      read: (first, length, stride) =>
        tabulate(length, (index) => finiteOrMissing(Number(values[first + index * stride]))),
    });
  }
}
