import type { Definition } from './model.ts';
import { definitionKey, type Scope, type Uses } from './scope.ts';

export interface CheckedDefinition {
  readonly definition: Definition;
  readonly uses: Uses;
}

export type Definitions = ReadonlyMap<string, CheckedDefinition>;

/**
 * `roots` and all that they need, each after what it uses. A cycle is an error. The search keeps its own stack,
 * since a chain of lets can be far longer than the call stack is deep.
 */
export function inOrderOfUse(roots: Iterable<CheckedDefinition>, all: Definitions, scope: Scope): CheckedDefinition[] {
  const done = new Set<CheckedDefinition>();
  const path: { item: CheckedDefinition; remaining: Iterator<string, undefined> }[] = [];
  const onPath = new Set<CheckedDefinition>();
  const enter = (item: CheckedDefinition): void => {
    if (onPath.has(item)) failOnCycle([...onPath].slice([...onPath].indexOf(item)), scope);
    onPath.add(item);
    path.push({ item, remaining: item.uses.definitions.values() });
  };
  for (const root of roots) {
    if (!done.has(root)) enter(root);
    while (path.length > 0) {
      const { item, remaining } = path[path.length - 1];
      const key = remaining.next().value;
      const used = key === undefined ? undefined : all.get(key);
      if (used && !done.has(used)) enter(used);
      if (key !== undefined) continue;
      done.add(item);
      onPath.delete(item);
      path.pop();
    }
  }
  return [...done];
}

function failOnCycle(cycle: readonly CheckedDefinition[], scope: Scope): never {
  const names = cycle.map(({ definition: { kind, name } }) => (kind === 'let' ? name : `${kind}(${name})`));
  const shown = names.length > 8 ? [...names.slice(0, 8), '...'] : names;
  return scope.fail(cycle[0].definition.expression.place, `This is a cycle: ${[...shown, names[0]].join(' uses ')}.`);
}

/** Adds to `uses` what it reads through other definitions. Those must have had their own turn. */
export function inheritUses(uses: Uses, all: Definitions): void {
  for (const key of uses.definitions) {
    const used = all.get(key);
    if (used?.definition.kind !== 'let') continue;
    uses.variesInTime ||= used.uses.variesInTime;
    uses.residual ??= used.uses.residual;
  }
}

export const keyOfDefinition = ({ kind, name }: Definition): string => definitionKey(kind, name);
