/** Walks a MAT-file's variables, and lists every array of numbers under its path. */
import { LIMITS } from '../../../base/limits.ts';
import { keyOf, unknownName } from '../../../base/names.ts';
import { missingValues } from '../../../signal/series.ts';
import type { Contents, Reading } from '../reader.ts';
import { Subsystem, TABLE_CLASSES } from './objects.ts';
import { signalsOf } from './signals.ts';
import { allOf, countOf, numbersOf, type Struct, type Value } from './value.ts';
import { DEEPEST_STRUCT, noVariables, type Variables } from './variables.ts';

/** A longer cell array, or array of structs that hold vectors, is no set of signals. */
const MOST_ELEMENTS = 200;
/** A position or a quaternion in a record; anything longer is a signal. */
const LONGEST_VECTOR = 4;
const MOST_ENTRIES = 4 * LIMITS.signals;

export class Collector {
  private readonly variables: Variables = noVariables();
  private readonly reading: Reading;
  private readonly openSubsystem: () => Promise<Subsystem>;
  private subsystem: Promise<Subsystem> | undefined;
  private readonly names: string[] = [];
  private entries = 0;

  constructor(reading: Reading, openSubsystem: () => Promise<Subsystem>) {
    this.reading = reading;
    this.openSubsystem = openSubsystem;
  }

  /** A variable that cannot be read is named and skipped. */
  async addVariable(name: string, load: () => Promise<Value>): Promise<void> {
    const { variable = name } = this.reading.settings;
    this.names.push(name);
    if (keyOf(variable) === keyOf(name)) await this.add(name, load, 0);
  }

  finish(): Contents {
    const { reading, variables, names } = this;
    const { variable } = reading.settings;
    if (variable !== undefined && !names.some((name) => keyOf(name) === keyOf(variable)))
      reading.fail(unknownName('variable', variable, names));
    if (variables.arrays.length === 0 && reading.faults.length > 0)
      reading.fail(`nothing in it can be read; ${reading.faults[0]}`);
    return signalsOf(variables, reading);
  }

  private async add(path: string, load: () => Promise<Value>, depth: number): Promise<void> {
    if (depth > DEEPEST_STRUCT || ++this.entries > MOST_ENTRIES + 1) return;
    await this.reading.skippingFaults(path, async () => {
      if (this.entries > MOST_ENTRIES) this.reading.checkSize(0, this.entries);
      await this.addValue(path, await load(), depth);
    });
  }

  private async addValue(path: string, value: Value, depth: number): Promise<void> {
    const { arrays, texts, objects, units } = this.variables;
    const elementPath = (index: number) => ('count' in value && value.count > 1 ? `${path}_${index + 1}` : path);
    if (value.kind === 'numbers' && !value.isComplex && countOf(value) > 1) arrays.push({ ...value, path });
    else if (value.kind === 'text') texts.set(keyOf(path), value.text);
    else if (value.kind === 'cell' && value.count <= MOST_ELEMENTS)
      for (let i = 0; i < value.count; i++) await this.add(elementPath(i), () => value.item(i), depth + 1);
    else if (value.kind === 'struct' && !(await this.addRecords(path, value, depth)) && value.count <= MOST_ELEMENTS)
      for (let i = 0; i < value.count; i++)
        for (const name of value.fields)
          await this.add(`${elementPath(i)}.${name}`, () => value.field(name, i), depth + 1);
    else if (value.kind === 'object' && TABLE_CLASSES.includes(value.className)) {
      const subsystem = await (this.subsystem ??= this.openSubsystem());
      for (const column of await subsystem.columnsOf(await value.reference())) {
        units.set(keyOf(`${path}.${column.name}`), column.unit);
        if (column.value.kind === 'numbers') await this.addValue(`${path}.${column.name}`, column.value, depth + 1);
      }
    } else if (value.kind === 'object' && value.className !== 'string') objects.push(path);
  }

  /** An array of structs with a single number in a field is a list of samples. False if it has no such field. */
  private async addRecords(path: string, records: Struct, depth: number): Promise<boolean> {
    if (records.count < 2 || records.count > LIMITS.samples) return false;
    const firsts = await Promise.all(records.fields.map((name) => records.field(name, 0)));
    const isSingle = (value: Value) => value.kind === 'numbers' && countOf(value) === 1;
    const fields = records.fields.filter((_, i) => isSingle(firsts[i]));
    const holdsSignals = firsts.some((value) => value.kind === 'numbers' && countOf(value) > LONGEST_VECTOR);
    if (fields.length === 0 || holdsSignals) return false;
    for (const name of fields) {
      const values = missingValues(records.count);
      for (let i = 0; i < records.count; i++) {
        const value = await records.field(name, i);
        if (value.kind === 'numbers' && isSingle(value)) [values[i]] = allOf(value);
      }
      this.reading.progress(0);
      await this.addValue(`${path}.${name}`, numbersOf(values), depth + 1);
    }
    return true;
  }
}
