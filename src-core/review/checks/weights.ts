/** Fixed weights that are so far from the residuals that they move an estimate. */
import { type Finding, finding } from '../../base/finding.ts';
import { formatNumber } from '../../base/numbers.ts';
import type { Fitted } from '../fitted.ts';
import { describeEffect, movesBetween } from '../trials/comparison.ts';
import { FIT } from '../trials/trial-runner.ts';

/** Right weights give each response the same share of the cost. A ratio of shares above this is reported. */
const LEAST_IMBALANCE = 10;

/** `automatic` is the same fit with automatic weights. */
export function checkWeights(own: Fitted, automatic: Fitted): Finding[] {
  if (own === automatic) return [];
  const shares = own.evaluation.match.figures
    .filter(({ share }) => share)
    .sort((a, b) => (b.share ?? 0) - (a.share ?? 0));
  const [most, least] = [shares.at(0), shares.at(-1)];
  const imbalance = (most?.share ?? 1) / (least?.share ?? 1);
  const moves = movesBetween(own, automatic);
  const shift = moves.at(0)?.shift ?? 0;
  if (!(shift >= 1 && (imbalance > LEAST_IMBALANCE || own.isPoor))) return [];
  const message = `The weights are far from the residuals: ${most?.name} counts ${formatNumber(imbalance, 2)} times as much as ${least?.name}. ${describeEffect(moves)}`;
  return [finding('weights', message, ['set weights auto', FIT], { shift })];
}
