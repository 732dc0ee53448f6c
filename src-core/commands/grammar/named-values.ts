/** `NAME=VALUE ...`, where a value may carry a unit: `v=100kt`, or `v=100 kt`. */
import { UserError } from '../../base/errors.ts';
import { quoted } from '../../base/wording.ts';
import type { Word } from '../../base/words.ts';
import { convertValue } from '../../data/units.ts';
import type { NamedValue } from '../../protocol/airplane.ts';
import { numberFrom } from './arguments.ts';

const NUMBER_AND_UNIT = /^([+-]?(?:\d+\.?\d*|\.\d+)(?:[ed][+-]?\d+)?)\s*(.*)$/i;

/** Each value is in the unit of what `lookUp` finds for its name. */
export function valuesByName(
  words: readonly Word[],
  lookUp: (typed: string) => Omit<NamedValue, 'value'>,
  usage: string,
): NamedValue[] {
  const starts = words.flatMap((_, i) => (words[i + 1]?.joint === '=' ? i : []));
  if (words.length > 0 && starts[0] !== 0) throw new UserError(`Unexpected ${quoted(words[0].text)}; use ${usage}.`);
  const values = starts.map((start, k) => {
    const { name, unit } = lookUp(words[start].text);
    const text = words
      .slice(start + 1, starts[k + 1])
      .map((word) => word.text)
      .join(' ');
    const [, number = text, ownUnit = ''] = NUMBER_AND_UNIT.exec(text) ?? [];
    if (/^k[ice]as$/i.test(ownUnit))
      throw new UserError(`${name} is a true speed, so it cannot be given in ${ownUnit}; use kt.`);
    const value = numberFrom(number, name);
    return { name, unit, value: ownUnit ? convertValue(value, ownUnit, unit) : value };
  });
  const twice = values.find(({ name }, i) => values.findIndex((other) => other.name === name) < i);
  if (twice) throw new UserError(`${twice.name} is given twice.`);
  return values;
}
