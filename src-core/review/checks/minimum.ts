/** A fit that stopped short of its minimum, or that may have ended in a local one. */
import { listed } from '../../base/wording.ts';
import { runsFree } from '../../estimators/traits.ts';
import type { Check, Suggestion } from '../check.ts';
import { type FitFacts, type Fitted, NEAR_NOISE } from '../fitted.ts';
import { movesBetween } from '../trials/comparison.ts';

export const checkMinimum: Check = ({ problem, fitted }) => {
  if (!fitted) return [];
  const unfinished: Suggestion[] = [[], ['set minMeth levenberg-marquardt']].map((commands) => ({
    kind: 'unfinished',
    commands,
    standing: 'known',
    message: 'The fit ended short of its minimum.',
  }));
  const isNearNoise = problem.responses.every(({ weight }, i) => weight === 0 || fitted.excessOf(i) < NEAR_NOISE);
  const mayBeLocal = fitted.poorResponses.length > 0 || (!isNearNoise && runsFree(problem.traits));
  return [
    ...(fitted.hasConverged ? [] : unfinished),
    ...(mayBeLocal
      ? [{ kind: 'local-minimum', commands: [], guesses: true, message: (after: FitFacts) => describe(fitted, after) }]
      : []),
  ];
};

function describe(before: Fitted, after: FitFacts): string {
  const turned = movesBetween(before, after)
    .filter((move) => move.before.value * move.after.value < 0 && Math.abs(move.after.value) > 3 * move.after.bound)
    .map((move) => move.after.name);
  const hint =
    turned.length > 0
      ? ` There the sign of ${listed(turned, 'and', 5)} is reversed: check the sign of the controls.`
      : '';
  return `The fit ended in a local minimum, and other start values lead to a better one.${hint}`;
}
