import { formatNumber } from '../../base/numbers.ts';
import type { Finding } from '../../protocol/results.ts';
import { trimmedRms, whiteNoiseLevel } from '../../signal/robust.ts';
import type { Fitted } from '../fitted.ts';

/** Times the plain bounds. */
const LEAST_WIDENING = 2;

/** For when no remedy has won, and yet the residuals are far from noise. */
export function describeMisfit(fitted: Fitted): Finding[] {
  if (fitted.isPoor || fitted.problem.traits.matchesRates || fitted.colour < LEAST_WIDENING ** 2) return [];
  const isSlow = fitted.residuals.some((residuals) => 2 * whiteNoiseLevel(residuals) < trimmedRms(residuals));
  if (!isSlow) return [];
  const message =
    `The residuals are not white noise: they make the bounds ${formatNumber(Math.sqrt(fitted.colour), 2)} times as wide. ` +
    'If the model leaves something out, no bound covers that. The terms command looks for it.';
  return [{ kind: 'misfit', message, commands: [], shift: null, matters: true, place: null }];
}
