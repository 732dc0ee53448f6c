/** Predicts other samples with a fit's derivatives frozen. Only offsets and initial conditions are fitted again. */
import type { Progress } from '../../base/progress.ts';
import { dataOf } from '../../workspace/data.ts';
import type { Evaluation } from '../../workspace/evaluation.ts';
import { withEstimator, withStatus, type Workspace } from '../../workspace/workspace.ts';

/** `moved` puts the other samples into the workspace. `present` is the original fit, under the estimator that was used to predict. */
export async function predict(
  fitted: Evaluation,
  moved: (workspace: Workspace) => Workspace,
  progress: Progress,
): Promise<{ present: Workspace; predicted: Workspace }> {
  const { needsItsFilter, refitBiases } = await import('../../analysis/prediction.ts');
  const estimator = needsItsFilter(fitted.validity.problem, progress) ? 'filter-error' : 'output-error';
  const present = withEstimator(fitted.workspace, estimator);
  const other = moved(present);
  return { present, predicted: withStatus(other, refitBiases({ ...other, data: dataOf(other) }, progress)) };
}
