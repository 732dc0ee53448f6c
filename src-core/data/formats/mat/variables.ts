/** What the readers of all MAT levels find in a file, and the names and units that its structs give the arrays. */
import { keyOf } from '../../../base/names.ts';
import { isNoUnit } from '../../units.ts';
import type { Heading } from '../time-column.ts';
import { unitFromName } from '../../unit-suffix.ts';

/** A real numeric array, stored column by column. */
export interface MatArray {
  /** `alpha`, or `flight.imu.q` within structs. */
  readonly path: string;
  readonly dimensions: readonly number[];
  read(first: number, count: number, stride: number): Float64Array;
}

export interface Variables {
  readonly arrays: MatArray[];
  /** Those that are no tables, and cannot be read. */
  readonly objects: string[];
  /** Of the columns of tables, by `keyOf(path)`. */
  readonly units: Map<string, string>;
  /** Short rows of characters, by `keyOf(path)`. */
  readonly texts: Map<string, string>;
}

export const noVariables = (): Variables => ({ arrays: [], objects: [], units: new Map(), texts: new Map() });

/** Structs are not followed deeper than this. */
export const DEEPEST_STRUCT = 16;
/** A longer text is no unit or label. */
export const LONGEST_TEXT = 100;

/** The struct around a variable, with its last dot; empty at the top. */
export const groupOf = (path: string): string => path.slice(0, path.lastIndexOf('.') + 1);

/** A struct with a field `data` or `values` is one signal, and may have `units` and, as in Simulink, a `label`. */
export function headingOf({ path }: MatArray, { texts, units }: Variables): Heading {
  const stated = units.get(keyOf(path));
  if (stated !== undefined) return { name: path, unit: stated || unitFromName(path) };
  const [, struct] = /^(.+)\.(?:data|values?)$/i.exec(path) ?? [];
  if (!struct) return { name: path, unit: unitFromName(path) };
  const field = (name: string) => texts.get(keyOf(`${struct}.${name}`))?.trim();
  const label = field('label');
  const name = label ? groupOf(struct) + label.replaceAll('.', '_') : struct;
  const unit = field('units') ?? field('unit') ?? '';
  return { name, unit: isNoUnit(unit) ? unitFromName(name) : unit };
}
