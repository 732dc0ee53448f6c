/** Predicts each window with derivatives that were fitted to the others. */
import { textTable } from '../../base/columns.ts';
import { isBadInput, UserError } from '../../base/errors.ts';
import { predictedResponses, type WindowPrediction } from '../../protocol/results.ts';
import { FIT } from '../../review/trials/trial-runner.ts';
import { withWindows } from '../../status/edit.ts';
import { withPredictions } from '../../workspace/present-fit.ts';
import { withStatus, type Workspace } from '../../workspace/workspace.ts';
import type { Context } from '../command.ts';
import { trialRunnerOf } from '../running/run-command.ts';
import { predict } from './prediction.ts';

/** Each window costs a fit of all the rest, so at most this many are tried, spread evenly. */
const MOST_WINDOWS = 6;

export async function crossValidated(workspace: Workspace, context: Context): Promise<Workspace> {
  const { windows } = workspace.status;
  if (windows.length < 2) throw new UserError('validate +windows needs two windows or more.');
  const { run, progress } = trialRunnerOf(context, 'Predicting each window');
  const count = Math.min(windows.length, MOST_WINDOWS);
  const predictions: WindowPrediction[] = [];
  for (let k = 0; k < count; k++) {
    const index = Math.round((k * (windows.length - 1)) / (count - 1));
    const during = () => progress(k / count);
    try {
      const fitted = await run(workspace, [`set window ${index + 1} +delete`, FIT]);
      const alone = (each: Workspace) => withStatus(each, withWindows(each.status, [windows[index]]));
      const { predicted } = await predict(context.evaluation(fitted), alone, during);
      const { figures } = context.evaluation(predicted).match;
      predictions.push({
        window: index + 1,
        rSquared: Object.fromEntries(figures.map(({ name, rSquared }) => [name, rSquared])),
      });
    } catch (error) {
      if (!isBadInput(error)) throw error;
      predictions.push({ window: index + 1, rSquared: {} });
    }
  }
  const names = predictedResponses(predictions);
  context.print([
    'R squared of each window, computed from a fit to the others. They cannot give the effect of a control that only that window moves.',
    ...textTable(predictions, [
      { heading: 'window', cell: ({ window }) => String(window), isNumber: true },
      ...names.map((name) => ({
        heading: name,
        cell: ({ rSquared }: WindowPrediction) => rSquared[name]?.toFixed(3) ?? '-',
        isNumber: true,
      })),
    ]),
  ]);
  return withPredictions(workspace, predictions);
}
