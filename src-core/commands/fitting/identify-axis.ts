/** The part of `identify` that fits, reviews and validates one preset. */
import { keyOf } from '../../base/names.ts';
import { formatNumber } from '../../base/numbers.ts';
import { counted } from '../../base/wording.ts';
import { traitsOf } from '../../estimators/table.ts';
import { refusal } from '../../estimators/validity/validity.ts';
import { axesOf, isSlowPreset } from '../../flight/conventions.ts';
import { filterCommands } from '../../flight/filter-set-up.ts';
import { sumOf } from '../../linalg/vectors.ts';
import type { Preset } from '../../model/outline.ts';
import { describeVerdict } from '../../protocol/results.ts';
import { FIT } from '../../review/trials/trial-runner.ts';
import { medianOf } from '../../signal/series.ts';
import { durationOf } from '../../status/windows.ts';
import { dataOf } from '../../workspace/data.ts';
import { resultViewsOf, type Workspace } from '../../workspace/workspace.ts';
import type { Context } from '../command.ts';
import { printReview, withRemedies } from '../review.ts';
import { runEchoed } from '../running/run-command.ts';
import { crossValidated } from './cross-validation.ts';
import { estimateTables } from '../printing/displays.ts';
import { withFitKept } from './keep-fit.ts';

export async function identifyAxis(start: Workspace, preset: Preset, context: Context): Promise<Workspace> {
  const data = dataOf(start);
  const controls = (axesOf(start.model.outline).find(({ name }) => name === preset.name)?.controls ?? [])
    .map(({ name }) => name)
    .filter((name) => data.signals.has(keyOf(name)));
  const finds = isSlowPreset(preset) ? [] : [['find', ...controls].join(' ')];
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
  printReview(evaluation, context);
  const { windows, unknowns } = evaluation.problem;
  const seconds = formatNumber(sumOf(windows.map((window) => durationOf(data, window))), 3);
  account.push(
    `Fitted: ${preset.name}, ${counted(unknowns.length, 'parameter')} to ${counted(windows.length, 'window')} of ${seconds} s in all, by ${traitsOf(next.status).title}.`,
  );
  if (windows.length > 1) {
    context.print('validate +windows', 'command');
    next = await crossValidated(next, context);
    account.push(...describePredictions(next));
  }
  const verdict = resultViewsOf(next).review?.verdict ?? 'poor';
  return withFitKept(next, context, { name: preset.name, account: [...account, describeVerdict(verdict)] });
}

function describePredictions(validated: Workspace): string[] {
  const { predictions = [] } = resultViewsOf(validated);
  const figures = predictions.flatMap(({ rSquared }) => Object.values(rSquared).flatMap((value) => value ?? []));
  if (figures.length === 0) return [];
  return [
    `Validated: each window was predicted from the others, with a median R squared of ${medianOf(figures).toFixed(2)}, and ${Math.min(...figures).toFixed(2)} at worst.`,
  ];
}
