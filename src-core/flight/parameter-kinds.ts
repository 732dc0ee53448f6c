/** What a parameter is to a reader of the results. */
import { indexOfName } from '../base/names.ts';
import type { ModelOutline } from '../model/outline.ts';
import { physicsOf } from './conventions.ts';

/** A `sensor` term is a bias, scale, position or time skew. An `offset` is any other constant term, or an initial condition. */
export type ParameterKind = 'main' | 'sensor' | 'offset';

export function kindOf(outline: ModelOutline, name: string): ParameterKind {
  if (indexOfName(physicsOf({ outline }).sensors, name) >= 0) return 'sensor';
  return outline.parameters[indexOfName(outline.parameters, name)].role === null ? 'main' : 'offset';
}
