/** The words of `design` and `simulate` that are neither plain keys nor names. */
import { matchKeyword } from '../../base/keywords.ts';
import { indexOfName, keyOf } from '../../base/names.ts';
import type { Word } from '../../base/words.ts';
import { LIMIT_PREFIX } from '../../protocol/plan.ts';

/** It must be typed whole, since a file's name may begin with a sign. */
export function takeUnitsSwitch(words: readonly Word[]): { hasUnitsInHeader: boolean; rest: Word[] } {
  const rest = words.filter(({ text, isQuoted, joint }) => isQuoted || joint === '=' || keyOf(text) !== '+units');
  return { hasUnitsInHeader: rest.length < words.length, rest };
}

/** Takes each `limit.RESPONSE=VALUE` out of `words`. It comes as one word, unless there are blanks around its sign. */
export function takeLimits(
  words: readonly Word[],
  responses: readonly { name: string }[],
): { limits: Map<string, string>; rest: Word[] } {
  const limits = new Map<string, string>();
  const rest: Word[] = [];
  for (let i = 0; i < words.length; i++) {
    const { text, joint } = words[i];
    if (joint === '=' || !keyOf(text).startsWith(LIMIT_PREFIX)) {
      rest.push(words[i]);
      continue;
    }
    const [typed, ...value] = text.slice(LIMIT_PREFIX.length).split('=');
    const { name } = responses[indexOfName(responses, typed)] ?? matchKeyword('active response', typed, responses);
    const isApart = value.length === 0 && words.at(i + 1)?.joint === '=';
    limits.set(name, isApart ? words[++i].text : value.join('=').replace(/^(["'])(.*)\1$/, '$2'));
  }
  return { limits, rest };
}
