/** The case's choice of units, for display alone. */
import { parseNumber } from '../../src-core/base/numbers.ts';
import { DEFAULT_OPTIONS } from '../../src-core/status/options.ts';
import { type ShownUnit, shownUnit } from '../../src-core/status/shown-units.ts';
import { host } from '../host/host.svelte.ts';

export const unitChoice = () => host.view?.status.options ?? DEFAULT_OPTIONS;

export const shownAs = (unit: string): ShownUnit => shownUnit(unit, unitChoice());

/** A typed number as a command takes it. Any other text, such as a number with its own unit, stays as it is. */
export function inModelUnit(text: string, factor: number): string {
  const value = factor === 1 ? undefined : parseNumber(text);
  return value === undefined ? text : String(Number((value / factor).toPrecision(10)));
}
