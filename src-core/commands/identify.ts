/** From a raw record to a reviewed model. It is only other commands, printed as they run. */
import { isBadInput, UserError } from '../base/errors.ts';
import { matchKeyword } from '../base/keywords.ts';
import { formatNumber } from '../base/numbers.ts';
import { counted, listed } from '../base/wording.ts';
import { splitWords } from '../base/words.ts';
import { refusal } from '../estimators/validity.ts';
import { AXES, SLOW_PRESET } from '../flight/conventions.ts';
import { filterCommands } from '../flight/filter-set-up.ts';
import { sumOf } from '../linalg/vectors.ts';
import type { Preset } from '../model/outline.ts';
import { describeVerdict } from '../protocol/results.ts';
import { reviewOf } from '../review/quick-review.ts';
import { FIT } from '../review/trial-runner.ts';
import { withWindows } from '../status/edit.ts';
import { durationOf } from '../status/windows.ts';
import { dataOf } from '../workspace/data.ts';
import { withResult, withStatus, type Workspace } from '../workspace/workspace.ts';
import { calibrated } from './calibrate.ts';
import type { Command, Context } from './command.ts';
import { windowsFor } from './find.ts';
import { printReview, withRemedies } from './review.ts';
import { expectNoMore } from './shared/arguments.ts';
import { crossValidate } from './shared/cross-validation.ts';
import { estimateTables } from './shared/displays.ts';
import { runEchoed, runSilently } from './shared/subcommands.ts';

export const identify: Command = {
  name: 'identify',
  since: 2,
  names: 'presets',
  async run(text, context) {
    const { workspace, history, print } = context;
    const [word, ...more] = splitWords(text);
    expectNoMore(more, 'identify [PRESET]');
    const { presets } = workspace.model.outline;
    if (presets.length === 0)
      throw new UserError('identify needs a model with presets; "help models" says how to write one.');
    const chosen = word ? [matchKeyword('preset', word.text, presets)] : await excitedPresets(workspace);
    for (const preset of chosen) await requireConstants(preset, context);

    let { next, account } = await withSensorsMended(workspace, context);
    const { results } = next;
    const start = next;
    for (const preset of chosen) {
      // Each axis starts from the whole record, and keeps the estimates of the one before.
      const fitted = await fitAxis(withStatus(next, withWindows(next.status, start.status.windows)), preset, context);
      [next, account] = [fitted.next, [...account, ...fitted.account]];
      if (word) history.addInInteractiveUse(next, 'iterate', `identify ${preset.name}`);
      else {
        print(`checkpoint ${preset.name}`, 'command');
        history.addIfPossible(next, 'checkpoint', preset.name);
      }
    }
    print(['', ...account]);
    context.emit({ type: 'reveal', panel: 'charts' });
    context.emit({ type: 'reveal', panel: 'parameters' });
    const kept = {
      ...next,
      results: { ...next.results, ...('calibrate' in results && { calibrate: results.calibrate }) },
    };
    return withResult(kept, 'identify', { summary: { account }, views: { account } });
  },
};

const controlsFor = (workspace: Workspace, { name }: Preset): string[] =>
  (AXES[name] ?? []).filter((control) => dataOf(workspace).signals.has(control));

async function excitedPresets(workspace: Workspace): Promise<Preset[]> {
  const { presets } = workspace.model.outline;
  const axes = presets.filter(({ name }) => name in AXES);
  if (axes.length === 0) return presets.slice(0, 1);
  const excited: Preset[] = [];
  for (const preset of axes) {
    const controls = controlsFor(workspace, preset);
    if (controls.length > 0 && (await windowsFor(workspace, controls)).length > 0) excited.push(preset);
  }
  if (excited.length > 0) return excited;
  throw new UserError(
    'No test input was found in de, da or dr: map the controls, or set the windows and name a preset, as in identify longitudinal.',
  );
}

/** Before any long work. */
async function requireConstants(preset: Preset, context: Context): Promise<void> {
  const { blockers } = context.evaluation(
    await runSilently(context.workspace, [`preset ${preset.name}`], context),
  ).validity;
  const { constants } = context.workspace.model.outline;
  const lacking = constants.filter(({ name }) =>
    blockers.some((blocker) => blocker.table === 'constants' && blocker.name === name),
  );
  if (lacking.length > 0) {
    context.emit({ type: 'reveal', panel: 'setup' });
    throw new UserError(
      `identify needs ${listed(lacking.map(({ name, unit }) => (unit ? `${name} (${unit})` : name)))}, which the data do not hold: give each with const NAME VALUE.`,
    );
  }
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

async function fitAxis(
  start: Workspace,
  preset: Preset,
  context: Context,
): Promise<{ next: Workspace; account: string[] }> {
  const data = dataOf(start);
  const finds = preset.name === SLOW_PRESET ? [] : [['find', ...controlsFor(start, preset)].join(' ')];
  let next = await runEchoed(
    start,
    [...finds, 'set estimator output-error', `preset ${preset.name}`, 'set weights auto'],
    context,
  );
  const { validity } = context.evaluation(next);
  if (validity.blockers.length > 0) throw refusal(validity.blockers);
  next = await runEchoed(next, ['guess', ...filterCommands({ ...next, data: dataOf(next) }), FIT], context);
  const account: string[] = [];
  context.print('review +apply', 'command');
  next = await withRemedies(next, context, (message) => account.push(`Mended: ${message}`));
  const evaluation = context.evaluation(next);
  context.print(estimateTables(evaluation));
  const review = reviewOf(evaluation);
  printReview(review, context);
  const { windows, unknowns } = evaluation.problem;
  const seconds = formatNumber(sumOf(windows.map((window) => durationOf(data, window))), 3);
  account.push(
    `Fitted: ${preset.name}, ${counted(unknowns.length, 'parameter')} to ${counted(windows.length, 'window')} of ${seconds} s in all, by ${next.status.options.estimator.replace('-', ' ')}.`,
  );
  if (windows.length > 1) {
    context.print('validate +windows', 'command');
    const predictions = await crossValidate(next, context);
    const figures = predictions
      .flatMap(({ rSquared }) => Object.values(rSquared).flatMap((value) => value ?? []))
      .sort((a, b) => a - b);
    if (figures.length > 0)
      account.push(
        `Predicted: each window from the others, with a median R squared of ${figures[figures.length >> 1].toFixed(2)}, and ${figures[0].toFixed(2)} at worst.`,
      );
    next = withResult(next, 'validate +windows', { summary: { predictions } });
  }
  const verdict = review.verdict ?? 'poor';
  return { next, account: [...account, describeVerdict(verdict)] };
}
