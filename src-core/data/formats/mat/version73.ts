/** MAT-files of version 7.3, which are HDF5 behind MATLAB's header. */
import { LIMITS } from '../../../base/limits.ts';
import { failDamaged } from '../binary.ts';
import { attributesOf } from '../hdf5/attributes.ts';
import { type Dataset, datasetOf, productOf } from '../hdf5/datasets.ts';
import { Hdf5File, NOWHERE } from '../hdf5/file.ts';
import { type Member, membersOf } from '../hdf5/groups.ts';
import { MOST_COMPRESSION } from '../inflate.ts';
import type { Contents, Reading } from '../reader.ts';
import { Collector } from './collect.ts';
import { Subsystem } from './objects.ts';
import { fieldOf, itemOf, OTHER, type Value } from './value.ts';
import { LONGEST_TEXT } from './variables.ts';

const HEADER_BYTES = 512;
const NUMERIC_CLASS = /^(?:double|single|logical|u?int\d+|)$/;
const PLAIN_CLASS = /^(?:struct|cell|char|function_handle|canonical empty)$/;

export async function readMat73(reading: Reading): Promise<Contents> {
  const file = new Hdf5File(reading.wholeFile().subarray(HEADER_BYTES), reading);
  const values = new Values(file);
  const members = membersOf(file, file.messagesOf(file.root()));
  const collector = new Collector(reading, async () => {
    const group =
      members.find(({ name }) => name === '#subsystem#') ??
      failDamaged(reading, 'the contents of its objects are lacking');
    const wrapper = await fieldOf(await values.at(group.address), 'MCOS');
    const cells = wrapper.kind === 'object' ? await wrapper.reference() : wrapper;
    return new Subsystem(cells, await itemOf(cells, 0), true, reading);
  });
  // Names that start with # hold what cells and objects refer to.
  for (const [index, { name, address }] of members.entries()) {
    reading.progress(index / members.length);
    if (!name.startsWith('#')) await collector.addVariable(name, () => values.at(address));
  }
  return collector.finish();
}

class Values {
  private readonly file: Hdf5File;
  private bytesRead = 0;

  constructor(file: Hdf5File) {
    this.file = file;
  }

  async at(address: number): Promise<Value> {
    const { file } = this;
    const messages = file.messagesOf(address);
    const attributes = attributesOf(file, messages);
    if (attributes.has('MATLAB_empty') || attributes.has('MATLAB_sparse')) return OTHER;
    const className = attributes.get('MATLAB_class') ?? '';
    const dataset = datasetOf(file, messages);
    if (!NUMERIC_CLASS.test(className) && !PLAIN_CLASS.test(className))
      return {
        kind: 'object',
        className,
        reference: () => (dataset ? this.contentsOf(dataset) : Promise.resolve(OTHER)),
      };
    if (!dataset) return this.structOf(membersOf(file, messages));
    if (className !== 'char') return this.contentsOf(dataset);
    const { shape, type } = dataset;
    if (shape.length !== 2 || shape[1] !== 1 || shape[0] > LONGEST_TEXT) return OTHER;
    return { kind: 'text', text: String.fromCharCode(...(await dataset.load()).numbers(type, 0, shape[0])) };
  }

  /** In an array of structs, each field is a list of references that has no class of its own. */
  private structOf(members: readonly Member[]): Value {
    const { file } = this;
    const first = members.length > 0 ? file.messagesOf(members[0].address) : undefined;
    const list = first && !attributesOf(file, first).has('MATLAB_class') ? datasetOf(file, first) : undefined;
    const addresses = new Map(members.map(({ name, address }) => [name, address]));
    const known = new Map<string, Promise<Value>>();
    const memberOf = (name: string): Promise<Value> => {
      const value = known.get(name) ?? this.at(addresses.get(name) ?? NOWHERE);
      known.set(name, value);
      return value;
    };
    const isArray = list?.holds === 'references';
    return {
      kind: 'struct',
      fields: [...addresses.keys()],
      count: isArray ? productOf(list.shape) : 1,
      field: async (name, index) => (isArray ? itemOf(await memberOf(name), index) : memberOf(name)),
    };
  }

  private async contentsOf(dataset: Dataset): Promise<Value> {
    const { reading } = this.file;
    const { shape, type, holds } = dataset;
    // HDF5 lists the fastest dimension last, and MATLAB first.
    const [dimensions, count] = [shape.toReversed(), productOf(shape)];
    if (!(count > 0)) return OTHER;
    if (Math.max(...shape) > LIMITS.samples)
      return { kind: 'numbers', dimensions, read: () => reading.failTooManySamples() };
    if (this.bytesRead + count * type.size > Math.min(LIMITS.dataFileBytes, MOST_COMPRESSION * reading.source.size))
      reading.fail('its arrays are larger than the limit of 2 GiB, or it is damaged; save fewer variables.');
    this.bytesRead += count * type.size;
    const data = await dataset.load();
    if (holds === 'references')
      return { kind: 'cell', count, item: (index) => this.at(data.numbers(type, index, 1)[0]) };
    return {
      kind: 'numbers',
      dimensions,
      isComplex: holds === 'pairs',
      read: (...part) => data.numbers(type, ...part),
    };
  }
}
