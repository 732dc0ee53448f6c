/**
 * MATLAB's tables and timetables. MathWorks does not publish how objects are stored; this follows the description in the
 * docs of foreverallama/matio. A cell array holds every object's properties, after a first cell that says whose is which.
 */
import { LIMITS } from '../../../base/limits.ts';
import { tabulate } from '../../../signal/series.ts';
import { Cursor, NUMBER_TYPES } from '../binary.ts';
import { byteText, type Reading } from '../reader.ts';
import { allOf, countOf, fieldOf, itemOf, numbersOf, OTHER, type Struct, textOf, type Value } from './value.ts';

const { uint32 } = NUMBER_TYPES;
/** The first number of a reference to an object. Its dimensions follow, and then the objects' numbers. */
const REFERENCE_MARK = 0xdd000000;
/** Property 0 lies in this cell. */
const FIRST_PROPERTY = 2;
const IN_A_CELL = 1;

export const TABLE_CLASSES = ['table', 'timetable'];

interface TableColumn {
  readonly name: string;
  readonly unit: string;
  readonly value: Value;
}

export class Subsystem {
  private readonly cells: Value;
  private readonly index: Cursor;
  private readonly names: string[];
  /** Where the lists of classes, of two kinds of properties and of objects begin. */
  private readonly regions: { classes: number; saved: number; objects: number; plain: number };

  constructor(cells: Value, index: Value, isLittleEndian: boolean, reading: Reading) {
    this.cells = cells;
    const bytes = index.kind === 'numbers' ? Uint8Array.from(allOf(index)) : new Uint8Array();
    this.index = new Cursor(bytes, isLittleEndian, reading);
    const [classes, saved, objects, plain] = [2, 3, 4, 5].map((word) => this.wordAt(4 * word));
    this.regions = { classes, saved, objects, plain };
    // Names count from 1, and follow the ten words of the head.
    this.names = ['', ...byteText(bytes, 40, classes - 40).split('\0')];
  }

  /** The rows' times come first, if it is a timetable. Durations and dates are in seconds. */
  async columnsOf(reference: Value): Promise<TableColumn[]> {
    const object = this.propertiesOf(reference);
    const saved = await fieldOf(object, 'any');
    const isTimetable = saved.kind === 'struct';
    const [data, names, units] = await Promise.all(
      isTimetable
        ? ['data', 'varNames', 'varUnits'].map((name) => fieldOf(saved, name))
        : [
            fieldOf(object, 'data'),
            fieldOf(object, 'varnames'),
            fieldOf(object, 'props').then((props) => fieldOf(props, 'VariableUnits')),
          ],
    );
    const columns: TableColumn[] = isTimetable
      ? [{ name: 'Time', unit: 's', value: await this.rowTimesOf(saved) }]
      : [];
    for (let i = 0; data.kind === 'cell' && i < Math.min(data.count, LIMITS.signals + 1); i++) {
      const [name, unit, value] = [textOf(await itemOf(names, i)), textOf(await itemOf(units, i)), await data.item(i)];
      columns.push(
        isReference(value) ? { name, unit: 's', value: await this.secondsOf(value) } : { name, unit, value },
      );
    }
    return columns;
  }

  /** Evenly spaced times are stored as their start and rate. */
  private async rowTimesOf(timetable: Struct): Promise<Value> {
    const times = await fieldOf(timetable, 'rowTimes');
    if (times.kind !== 'struct') return this.secondsOf(times);
    const first = (value: Value) => (value.kind === 'numbers' && countOf(value) > 0 ? value.read(0, 1, 1)[0] : NaN);
    // MATLAB leaves out a property that has its default value, as a start at zero does.
    const origin = first(await this.secondsOf(await fieldOf(times, 'origin'))) || 0;
    const [rate, count] = [first(await fieldOf(times, 'sampleRate')), first(await fieldOf(timetable, 'numRows'))];
    return count > 0 && count <= LIMITS.samples && rate > 0
      ? numbersOf(tabulate(Math.floor(count), (row) => origin + row / rate))
      : OTHER;
  }

  /** Of a duration or a datetime, which both count milliseconds. */
  private async secondsOf(reference: Value): Promise<Value> {
    const object = this.propertiesOf(reference);
    const field = { duration: 'millis', datetime: 'data' }[object.className];
    const value = field ? await fieldOf(object, field) : OTHER;
    return value.kind === 'numbers'
      ? { ...value, isComplex: false, read: (...part) => value.read(...part).map((ms) => ms / 1000) }
      : OTHER;
  }

  private propertiesOf(reference: Value): Struct & { readonly className: string } {
    const words = isReference(reference) && reference.kind === 'numbers' ? allOf(reference) : [];
    const entry = this.regions.objects + 24 * (words.length > 0 ? words[2 + words[1]] : 0);
    const [classNumber, savedNumber, plainNumber] = [0, 12, 16].map((offset) => this.wordAt(entry + offset));
    // Each list is a count and that many triples, padded to eight bytes.
    let at = savedNumber > 0 ? this.regions.saved : this.regions.plain;
    for (let list = 0; list < (savedNumber || plainNumber); list++) at += 8 * Math.ceil((4 + 12 * this.wordAt(at)) / 8);
    const places = new Map<string, number>();
    for (let i = 0; i < this.wordAt(at); i++) {
      const [name, kind, place] = [4, 8, 12].map((offset) => this.wordAt(at + 12 * i + offset));
      if (kind === IN_A_CELL) places.set(this.names[name], FIRST_PROPERTY + place);
    }
    return {
      kind: 'struct',
      count: 1,
      fields: [...places.keys()],
      className: this.names[this.wordAt(this.regions.classes + 16 * classNumber + 4)] ?? '',
      field: (name) => itemOf(this.cells, places.get(name) ?? -1),
    };
  }

  private wordAt(offset: number): number {
    this.index.at = 0;
    this.index.skip(offset);
    return this.index.number(uint32);
  }
}

const isReference = (value: Value): boolean =>
  value.kind === 'numbers' && countOf(value) >= 6 && value.read(0, 1, 1)[0] === REFERENCE_MARK;
