/** The case's choice of units, for display alone. */
import { parseNumber } from '../../src-core/base/numbers.ts';
import { textInShownUnits } from '../../src-core/status/quantities.ts';
import { inUnit, MODEL_UNITS, type ShownUnit, shownUnit, shownUnitOf } from '../../src-core/status/shown-units.ts';
import { host } from '../host/host.svelte.ts';

export const unitChoice = () => host.view?.status.options ?? MODEL_UNITS;

export const shownAs = (unit: string): ShownUnit => shownUnit(unit, unitChoice());

/** A message of the host's. */
export const shownText = (text: string): string => textInShownUnits(text, unitChoice());

type List = 'parameters' | 'responses';

/** Of one of the model's parameters or responses. `cm0[2]` counts as `cm0`. */
const shownUnitFor = (list: List, name: string): ShownUnit =>
  shownUnitOf(host.view?.model[list] ?? [], name.replace(/\[\d+\]$/, ''), unitChoice());

export const shownValue = (list: List, name: string, value: number | null | undefined) =>
  inUnit(value, shownUnitFor(list, name));

/** A typed number as a command takes it. Any other text, such as a number with its own unit, stays as it is. */
export function inModelUnit(text: string, factor: number): string {
  const value = factor === 1 ? undefined : parseNumber(text);
  return value === undefined ? text : String(Number((value / factor).toPrecision(10)));
}
