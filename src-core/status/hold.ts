/** The inputs that the option `hold` names. Each stays at a sample's value until the next sample. */
import { UserError } from '../base/errors.ts';
import { indexOfName, keyOf, unknownName } from '../base/names.ts';
import type { ModelOutline } from '../model/outline.ts';

const namesIn = (hold: string): string[] => (hold === 'none' || hold === 'all' ? [] : hold.split(','));

/** The held inputs, as the model spells them. A name that the model lacks, as after a change of model, is skipped. */
export function heldInputs(hold: string, { controls, extras }: ModelOutline): string[] {
  const keys = namesIn(hold).map(keyOf);
  const held = hold === 'all' ? controls : [...controls, ...extras].filter(({ name }) => keys.includes(keyOf(name)));
  return held.map(({ name }) => name);
}

export const strayHeldInputs = (hold: string, { controls, extras }: ModelOutline): string[] =>
  namesIn(hold).filter((name) => indexOfName([...controls, ...extras], name) < 0);

export function checkHeldInputs(hold: string, outline: ModelOutline): void {
  const [stray] = strayHeldInputs(hold, outline);
  const inputs = outline.controls.map(({ name }) => name);
  if (stray !== undefined) throw new UserError(unknownName('input', stray, inputs));
}
