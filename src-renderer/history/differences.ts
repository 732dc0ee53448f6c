import { keyOf } from '../../src-core/base/names.ts';
import { shiftInBounds } from '../../src-core/status/changes.ts';
import type { Estimate, ParameterStatus } from '../../src-core/status/status.ts';

export interface Difference {
  readonly name: string;
  /** Undefined where that status has no such parameter. */
  readonly then: number | undefined;
  readonly now: number | undefined;
  readonly inBounds: number | null;
}

type Item = Estimate & { name: string; active: boolean };

function itemsOf(parameters: readonly ParameterStatus[]): Map<string, Item> {
  const items = parameters.flatMap((parameter): Item[] => {
    const { name, active, each } = parameter;
    return each?.map((estimate, index) => ({ ...estimate, name: `${name}[${index + 1}]`, active })) ?? [parameter];
  });
  return new Map(items.map((item) => [keyOf(item.name), item]));
}

/** The parameters that are free in either status, or whose values differ. */
export function differences(earlier: readonly ParameterStatus[], present: readonly ParameterStatus[]): Difference[] {
  const [before, after] = [itemsOf(earlier), itemsOf(present)];
  return [...new Map([...after, ...before])].flatMap(([key, { name }]) => {
    const [then, now] = [before.get(key), after.get(key)];
    if (!then?.active && !now?.active && then?.value === now?.value) return [];
    return [{ name, then: then?.value, now: now?.value, inBounds: shiftInBounds(then, now) }];
  });
}
