/**
 * What one `identify` found must not pass for known in the next: its priors, skews and mappings were of another flight,
 * or rested on a constant that has since been corrected. So it notes each setting that it changes, and the next takes
 * back those that the user has left alone.
 */
import { isBadInput } from '../../base/errors.ts';
import { formatNumber } from '../../base/numbers.ts';
import { measuredSignalsOf } from '../../model/model.ts';
import { OPTION_DEFINITIONS, optionText } from '../../status/options.ts';
import { type SettingChange, valueKey } from '../../workspace/kept-results.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import type { Context } from '../command.ts';
import { runEchoed } from '../running/run-command.ts';

/** As many digits as survive a status file, so that a saved setting still compares equal. */
const DIGITS = 10;

/** The command that gives each setting. A preset switches everything on or off, so that is left out. */
function settingsOf({ model, status }: Workspace): Map<string, string> {
  const number = (value: number | null) => (value === null ? 'none' : formatNumber(value, DIGITS));
  return new Map([
    ...OPTION_DEFINITIONS.map(
      (each) => [`set ${each.name}`, `set ${each.name} ${optionText(each, status.options)}`] as const,
    ),
    ...measuredSignalsOf(model.outline).map(({ name }) => {
      const expression = status.mappings.find(({ signal }) => signal === name)?.expression;
      return [`map ${name}`, `map ${name} ${expression === undefined ? '+delete' : `= ${expression}`}`] as const;
    }),
    // The limits go before the value, which must lie within them.
    ...status.parameters.flatMap(({ name, value, predicted, prior, min, max, each }) => [
      [`each ${name}`, `param ${name} ${each ? '+' : '-'}each`] as const,
      [`limits ${name}`, `param ${name} min=${number(min)} max=${number(max)}`] as const,
      [`prior ${name}`, `param ${name} predicted=${number(predicted)} prior=${number(prior)}`] as const,
      [valueKey(name), `param ${name} ${number(value)}`] as const,
    ]),
  ]);
}

/** `axis` is null for the check of the sensors. */
export function withChangesNoted(before: Workspace, after: Workspace, axis: string | null): Workspace {
  const old = settingsOf(before);
  const changes = [...settingsOf(after)].flatMap(([key, left]): SettingChange[] => {
    const given = old.get(key) ?? left;
    return given === left ? [] : [{ axis, key, given, left }];
  });
  return { ...after, kept: { ...after.kept, changes: [...(before.kept.changes ?? []), ...changes] } };
}

/** An axis that is not among these keeps its estimates, so that two flights can give one each. */
export async function withChangesTakenBack(
  workspace: Workspace,
  axes: readonly (string | null)[],
  context: Context,
): Promise<Workspace> {
  const { changes = [], sensors } = workspace.kept;
  const own = changes.filter(({ axis }) => axes.includes(axis));
  if (own.length === 0) return workspace;
  const present = settingsOf(workspace);
  const wanted = new Map(present);
  // Any later fit has moved a free value, which is still no more than an estimate.
  const free = workspace.status.parameters.filter(({ active }) => active).map(({ name }) => valueKey(name));
  for (const { key, given, left } of own.toReversed())
    if (wanted.get(key) === left || free.includes(key)) wanted.set(key, given);

  context.print('First, what the last identify set is taken back.');
  let next = workspace;
  for (const [key, command] of wanted) {
    // A stored case may come from anyone, so only commands that edit a setting are run.
    if (command === present.get(key) || !/^(param \S+ |set |map \S+ (=|\+delete$))/.test(command)) continue;
    next = await runEchoed(next, [command], context).catch((error: unknown) => {
      // The user's later edits or the new data may rule the old setting out.
      if (!isBadInput(error)) throw error;
      context.print(error.message);
      return next;
    });
  }
  const rest = changes.filter((change) => !own.includes(change));
  return { ...next, kept: { ...next.kept, changes: rest, sensors: axes.includes(null) ? null : sensors } };
}
