/** A case as one row of a campaign's table. */
import { keyOf } from '../base/names.ts';
import { finiteOrNull } from '../base/numbers.ts';
import { listedParameters, unknownsOf } from '../estimators/problem/unknowns.ts';
import { FLIGHT_CONDITIONS, physicsOf } from '../flight/conventions.ts';
import { measuredSignalsOf } from '../model/model.ts';
import type { CampaignRow } from '../protocol/campaign.ts';
import { resultOf } from '../reports/result.ts';
import { reviewOf } from '../review/quick-review.ts';
import { estimatesOf } from '../status/edit.ts';
import { meanOver, samplesOfEach } from '../status/windows.ts';
import { campaignResultsText } from '../workspace/campaign-fits.ts';
import { lastEstimationOf } from '../workspace/workspace.ts';
import type { Session } from './session.ts';

export function campaignRowOf(session: Session) {
  const evaluation = session.evaluation();
  const { model, status, data, lastFit } = session.workspace;
  const { cost, iterations, fitMs, warnings, estimator, merit, verdict, findings } = resultOf(
    evaluation,
    session.messenger.warnings,
  );
  const windows = samplesOfEach(status.windows, data);
  const recorded = [...new Set([...FLIGHT_CONDITIONS, ...physicsOf(model).conditions])];
  const conditions = recorded.map((name) => {
    const signal = data?.signals.get(keyOf(name));
    return [name, signal ? finiteOrNull(meanOver(signal.values, windows)) : null];
  });
  const found = listedParameters(status).flatMap(estimatesOf);
  const { standings } = reviewOf(evaluation);
  // After an edit, the values are no longer those of the fit.
  const fit = evaluation.assessment && lastEstimationOf(session.workspace);
  const outcome: CampaignRow['outcome'] = !fit ? 'not fitted' : fit.outcome.converged ? 'converged' : 'not converged';
  return {
    outcome,
    cost,
    iterations,
    fitMs,
    warnings,
    estimator,
    merit,
    verdict,
    results: campaignResultsText(session.workspace),
    units: Object.fromEntries([
      ...recorded.map((name) => [
        name,
        measuredSignalsOf(model.outline).find((each) => keyOf(each.name) === keyOf(name))?.unit,
      ]),
      ...unknownsOf(status, model.outline.parameters).map(({ name, unit }) => [name, unit]),
    ]) as Record<string, string>,
    findings: findings.map(({ message }) => message),
    message:
      lastFit && !evaluation.assessment
        ? 'The status was edited after its last fit.'
        : (lastFit?.outcome.message ?? ''),
    conditions: Object.fromEntries(conditions) as CampaignRow['conditions'],
    estimates: unknownsOf(status).map(({ name, parameter }, i) => ({
      name,
      value: found[i].value,
      bound: found[i].bound,
      correctedBound: evaluation.correctedBoundOf(name),
      // A status holds 0 where nobody has made a prediction.
      predicted: parameter.predicted || null,
      intervalLow: standings.at(i)?.interval?.[0] ?? null,
      intervalHigh: standings.at(i)?.interval?.[1] ?? null,
      grade: standings.at(i)?.grade ?? null,
    })),
    figures: evaluation.match.figures.map(({ name, rms, rSquared, theil }) => ({ name, rms, rSquared, theil })),
  };
}
