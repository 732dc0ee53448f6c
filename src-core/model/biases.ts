import { keyOf } from '../base/names.ts';
import { childrenOf, type Expression, isSum } from './expression.ts';
import type { Definition } from './model.ts';

/**
 * By key, the names that act only as offsets or initial conditions. Each use is in an `init`, or is a bare
 * term in a sum with something that varies in time, like `cm0` in `cm0 + cma*alpha`.
 */
export function findBiases(
  definitions: readonly Definition[],
  variesInTime: (leaf: Expression) => boolean,
): ReadonlyMap<string, 'offset' | 'initial'> {
  const initial = new Set<string>();
  const offsets = new Set<string>();
  const others = new Set<string>();

  /** Returns whether the expression varies in time. */
  function visit(expression: Expression, found: Set<string>): boolean {
    if (expression.kind === 'name') found.add(keyOf(expression.name));
    const items = childrenOf(expression);
    const hasTerms = isSum(expression);
    let varies = variesInTime(expression);
    for (const item of items) {
      if (hasTerms && item.kind === 'name' ? variesInTime(item) : visit(item, found)) varies = true;
    }
    if (hasTerms)
      for (const item of items) if (item.kind === 'name') visit(item, varies && found === others ? offsets : found);
    return varies;
  }

  for (const { kind, expression } of definitions) visit(expression, kind === 'init' ? initial : others);
  const biases = [...initial, ...offsets].filter((key) => !others.has(key));
  return new Map(biases.map((key) => [key, offsets.has(key) ? 'offset' : 'initial']));
}
