/** A variable of a MAT-file, whatever its version. What lies inside is read only when it is asked for. */
import { tabulate } from '../../../signal/series.ts';
import type { MatArray } from './variables.ts';

interface Numbers extends Omit<MatArray, 'path'> {
  readonly kind: 'numbers';
  /** `read` then gives the real parts. */
  readonly isComplex?: boolean;
}

export interface Struct {
  readonly kind: 'struct';
  readonly count: number;
  readonly fields: readonly string[];
  field(name: string, index: number): Promise<Value>;
}

interface Cell {
  readonly kind: 'cell';
  readonly count: number;
  item(index: number): Promise<Value>;
}

/** Its properties lie in the file's subsystem, under the number that `reference` holds. */
interface Instance {
  readonly kind: 'object';
  readonly className: string;
  readonly reference: () => Promise<Value>;
}

export type Value =
  Numbers | Struct | Cell | Instance | { readonly kind: 'text'; readonly text: string } | { readonly kind: 'other' };

export const OTHER: Value = { kind: 'other' };

export const countOf = ({ dimensions }: Pick<MatArray, 'dimensions'>): number => dimensions.reduce((a, b) => a * b, 1);

export const allOf = (value: Numbers): Float64Array => value.read(0, countOf(value), 1);

export function numbersOf(values: Float64Array): Numbers {
  return {
    kind: 'numbers',
    dimensions: [values.length, 1],
    read: (first, count, stride) => tabulate(count, (i) => values[first + i * stride]),
  };
}

export const fieldOf = (value: Value, name: string): Promise<Value> =>
  value.kind === 'struct' && value.count === 1 && value.fields.includes(name)
    ? value.field(name, 0)
    : Promise.resolve(OTHER);

export const itemOf = (value: Value, index: number): Promise<Value> =>
  value.kind === 'cell' && index >= 0 && index < value.count ? value.item(index) : Promise.resolve(OTHER);

export const textOf = (value: Value): string => (value.kind === 'text' ? value.text : '');
