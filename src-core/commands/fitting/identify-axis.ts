/** The part of `identify` that fits, reviews and validates one preset. */
import { formatNumber } from '../../base/numbers.ts';
import { counted } from '../../base/wording.ts';
import { traitsOf } from '../../estimators/table.ts';
import { refusal } from '../../estimators/validity/validity.ts';
import { AXES, SLOW_PRESET } from '../../flight/conventions.ts';
import { filterCommands } from '../../flight/filter-set-up.ts';
import { sumOf } from '../../linalg/vectors.ts';
import type { Preset } from '../../model/outline.ts';
import { describeVerdict, type Review } from '../../protocol/results.ts';
import { NO_REVIEW, reviewOf } from '../../review/quick-review.ts';
import { FIT } from '../../review/trial-runner.ts';
import { medianOf } from '../../signal/series.ts';
import { durationOf } from '../../status/windows.ts';
import { dataOf } from '../../workspace/data.ts';
import { withReview } from '../../workspace/present-fit.ts';
import { resultViewsOf, type Workspace } from '../../workspace/workspace.ts';
import type { Context } from '../command.ts';
import { printReview, withRemedies } from '../review.ts';
import { crossValidated } from './cross-validation.ts';
import { estimateTables } from '../printing/displays.ts';
import { withFitKept } from './keep-fit.ts';
import { runEchoed } from '../running/subcommands.ts';

/** A median R squared below this, for windows that are predicted from the others, is a reason for doubt. */
const POOR_PREDICTION = 0.5;

export async function identifyAxis(start: Workspace, preset: Preset, context: Context): Promise<Workspace> {
  const data = dataOf(start);
  const controls = (AXES[preset.name] ?? []).filter((control) => data.signals.has(control));
  const finds = preset.name === SLOW_PRESET ? [] : [['find', ...controls].join(' ')];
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
  printReview(reviewOf(evaluation), context);
  const { windows, unknowns } = evaluation.problem;
  const seconds = formatNumber(sumOf(windows.map((window) => durationOf(data, window))), 3);
  account.push(
    `Fitted: ${preset.name}, ${counted(unknowns.length, 'parameter')} to ${counted(windows.length, 'window')} of ${seconds} s in all, by ${traitsOf(next.status).title}.`,
  );
  if (windows.length > 1) {
    context.print('validate +windows', 'command');
    next = judgedByPredictions(await crossValidated(next, context), account);
  }
  const verdict = resultViewsOf(next).review?.verdict ?? 'poor';
  return withFitKept(next, context, { name: preset.name, account: [...account, describeVerdict(verdict)] });
}

function judgedByPredictions(validated: Workspace, account: string[]): Workspace {
  const { predictions = [], review = NO_REVIEW } = resultViewsOf(validated);
  const figures = predictions.flatMap(({ rSquared }) => Object.values(rSquared).flatMap((value) => value ?? []));
  if (figures.length === 0) return validated;
  const median = medianOf(figures);
  account.push(
    `Validated: each window was predicted from the others, with a median R squared of ${median.toFixed(2)}, and ${Math.min(...figures).toFixed(2)} at worst.`,
  );
  if (median >= POOR_PREDICTION) return validated;
  const message = `The windows do not predict each other: the median R squared is ${median.toFixed(2)}. They may have been flown at different conditions, or the air was rough.`;
  const finding = { kind: 'validation', message, commands: [], shift: null, matters: true, place: null };
  const doubted: Review = {
    verdict: review.verdict === 'poor' ? 'poor' : 'doubtful',
    findings: [...review.findings, finding],
  };
  return withReview(validated, doubted);
}
