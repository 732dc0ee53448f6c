/** From a raw record to a reviewed model. It is only other commands, printed as they run. */
import { isBadInput, UserError } from '../base/errors.ts';
import { matchKeyword } from '../base/keywords.ts';
import { listed } from '../base/wording.ts';
import { splitWords } from '../base/words.ts';
import { areWindowsSlivers } from '../charts/windows-only.ts';
import type { Preset } from '../model/outline.ts';
import type { Verdict } from '../protocol/results.ts';
import { withWindows } from '../status/edit.ts';
import { samplesOfEach } from '../status/windows.ts';
import { dataOf } from '../workspace/data.ts';
import { withResult, withStatus, type Workspace } from '../workspace/workspace.ts';
import { calibrated } from './calibrate.ts';
import type { Command, Context } from './command.ts';
import { expectNoMore } from './shared/arguments.ts';
import { identifyAxis } from './shared/identify-axis.ts';

export const identify: Command = {
  name: 'identify',
  since: 2,
  names: 'presets',
  async run(text, context) {
    const { workspace, history, print } = context;
    const [word, ...more] = splitWords(text);
    expectNoMore(more, 'identify [PRESET]');
    const presets = await presetsFor(word?.text, context);
    const step = (index: number, title: string): Context => ({
      ...context,
      report: (label) => context.report(`Step ${index + 1} of ${presets.length + 1}, ${title}: ${label.toLowerCase()}`),
    });

    const { next: mended, account } = await withSensorsMended(workspace, step(0, 'sensors'));
    const fits: { name: string; workspace: Workspace; verdict: Verdict }[] = [];
    let next = mended;
    for (const preset of presets) {
      const { name } = preset;
      // Each axis starts from the whole record, and keeps the estimates of the one before.
      const start = withStatus(next, withWindows(next.status, mended.status.windows));
      const fitted = await identifyAxis(start, preset, step(fits.length + 1, name)).catch((error: unknown) => {
        for (const done of fits) print(`The ${done.name} fit is in the history: revert ${done.name} brings it back.`);
        throw error;
      });
      next = fitted.next;
      account.push(...fitted.account);
      fits.push({ name, workspace: next, verdict: fitted.verdict });
      if (word) history.addInInteractiveUse(next, 'iterate', `identify ${name}`);
      else {
        print(`checkpoint ${name}`, 'command');
        history.addIfPossible(next, 'checkpoint', name);
      }
    }
    print(['', ...account]);
    const windows = areWindowsSlivers(samplesOfEach(next.status.windows, next.data), dataOf(next).time.length);
    context.sessionState.plot = { ...context.sessionState.plot, windows };
    context.emit({ type: 'reveal', panel: 'charts' });
    context.emit({ type: 'reveal', panel: 'parameters' });
    const identification = {
      account,
      fits: fits.map(({ name, verdict }) => ({ name, verdict })),
      present: fits[fits.length - 1].name,
    };
    const checked = 'calibrate' in mended.results ? withResult(next, 'calibrate', mended.results.calibrate) : next;
    return withResult(checked, 'identify', { summary: { account }, views: { identification }, fits });
  },
};

/** All that is lacking is named before any long work. */
async function presetsFor(typed: string | undefined, { workspace, emit }: Context): Promise<Preset[]> {
  const { presets, constants } = workspace.model.outline;
  if (presets.length === 0)
    throw new UserError('identify needs a model with presets; "help models" says how to write one.');
  const { needsOf, presetsToIdentify } = await import('../workspace/identify-needs.ts');
  const chosen = typed === undefined ? presetsToIdentify(workspace) : [matchKeyword('preset', typed, presets)];
  if (chosen.length === 0)
    throw new UserError(
      'No test input was found in de, da or dr: map the controls, or set the windows and name a preset, as in identify longitudinal.',
    );
  const needs = needsOf(workspace, chosen);
  const lacking = constants
    .filter(({ name }) => needs.constants.includes(name))
    .map(({ name, unit }) => (unit ? `${name} (${unit})` : name));
  const remedies = [
    ...(lacking.length > 0 ? [`${listed(lacking)}: give each with const NAME VALUE.`] : []),
    ...needs.signals.map(
      (name) =>
        `the signal ${name}: use map ${name} = ${name === 'qbar' ? 'qbar(AIRSPEED, ALTITUDE), or a column' : 'COLUMN'}.`,
    ),
  ];
  if (remedies.length === 0) return chosen;
  emit({ type: 'reveal', panel: 'setup' });
  throw new UserError(`identify needs ${remedies.join(' It also needs ')}`);
}

async function withSensorsMended(
  workspace: Workspace,
  context: Context,
): Promise<{ next: Workspace; account: string[] }> {
  context.print('calibrate +apply', 'command');
  try {
    const { next, view } = await calibrated(workspace, true, context);
    return {
      next,
      account: [`Sensors: ${view.remedies.map(({ message }) => message).join(' ') || 'they agree with each other.'}`],
    };
  } catch (error) {
    if (!isBadInput(error)) throw error;
    context.print(error.message);
    return { next: workspace, account: ['Sensors: they could not be checked against each other.'] };
  }
}
