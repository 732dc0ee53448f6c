/** What the user changed between two statuses, in a few words. Values that a fit moves are left out. */
import { isSameValue } from '../base/same-value.ts';
import { listed } from '../base/wording.ts';
import { optionsThatChange } from './options.ts';
import type { Estimate, Status, Switchable } from './status.ts';

const MOST_NAMES = 3;

export function describeChanges(before: Status, after: Status): string[] {
  if (before.modelFile !== after.modelFile) return [`model ${after.modelFile ?? 'standard'}`];
  const named = (verb: string, items: readonly { name: string }[]) =>
    items.length === 0
      ? []
      : `${verb} ${listed(
          items.map(({ name }) => name),
          'and',
          MOST_NAMES,
        )}`;
  const changed = <Item extends { name: string }>(
    old: readonly Item[],
    items: readonly Item[],
    settingOf: (item: Item) => unknown,
  ) => {
    const settings = new Map(old.map((item) => [item.name, settingOf(item)]));
    return items.filter((item) => !isSameValue(settings.get(item.name), settingOf(item)));
  };
  const switched = (old: readonly Switchable[], items: readonly Switchable[], on: string, off: string) => {
    const those = changed(old, items, ({ active }) => active);
    return [
      named(
        on,
        those.filter(({ active }) => active),
      ),
      named(
        off,
        those.filter(({ active }) => !active),
      ),
    ].flat();
  };
  const options = Object.entries({
    ...optionsThatChange('results', after.options),
    ...optionsThatChange('data', after.options),
    weights: after.options.weights,
  });
  const mappingsOf = ({ mappings }: Status) => mappings.map(({ signal, expression }) => ({ name: signal, expression }));
  const hasNewData = !isSameValue(before.dataFiles, after.dataFiles);
  const wasFixed = new Set(before.parameters.filter(({ active }) => !active).map(({ name }) => name));
  return [
    hasNewData ? `read ${after.dataFiles.at(-1)?.file ?? 'nothing'}` : [],
    switched(before.parameters, after.parameters, 'freed', 'fixed'),
    options
      .filter(([name, value]) => before.options[name as keyof Status['options']] !== value)
      .map((pair) => pair.join(' ')),
    named(
      'set',
      changed(
        before.parameters,
        after.parameters.filter(({ name, active }) => !active && wasFixed.has(name)),
        ({ value }) => value,
      ),
    ),
    hasNewData
      ? []
      : named(
          'set',
          changed(before.constants, after.constants, ({ value }) => value),
        ),
    named(
      'mapped',
      changed(mappingsOf(before), mappingsOf(after), ({ expression }) => expression),
    ),
    switched(before.responses, after.responses, 'fitted', 'left out'),
    switched([...before.states, ...before.flags], [...after.states, ...after.flags], 'turned on', 'turned off'),
    hasNewData || isSameValue(before.windows, after.windows) ? [] : 'other windows',
  ].flat();
}

/** A change of an estimate, in units of the larger of its two bounds. Null if there is no bound. */
export function shiftInBounds(then: Estimate | undefined, now: Estimate | undefined): number | null {
  const bound = Math.max(then?.bound ?? 0, now?.bound ?? 0);
  return then && now && bound > 0 ? (now.value - then.value) / bound : null;
}
