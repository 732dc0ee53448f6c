/** A control that acts later or earlier than it is recorded, where the model has no delay for it. */
import { keyOf } from '../../base/names.ts';
import { formatNumber } from '../../base/numbers.ts';
import { usualStepOf } from '../../estimators/problem/columns.ts';
import { childrenOf, type Expression, namesIn } from '../../model/expression.ts';
import { definitionsOf } from '../../model/model.ts';
import { type Check, remapped, type Suggestion } from '../check.ts';
import { fedBackControls, movingControls } from './holds.ts';

/** The delays that are tried, in samples. A later review can add to the remedy, so these need only come near. */
const DELAYS = [1, 3, -1];

const delayedIn = (expression: Expression): string[] =>
  expression.kind === 'call' && expression.name === 'delay'
    ? namesIn(childrenOf(expression)[0])
    : childrenOf(expression).flatMap(delayedIn);

export const checkDelays: Check = ({ problem }) => {
  const { setup, states } = problem;
  const delayed = definitionsOf(setup.model).flatMap(({ expression }) => delayedIn(expression));
  const fedBack = fedBackControls(problem);
  return movingControls(problem)
    .filter(({ name }) => states.length > 0 && !delayed.includes(keyOf(name)))
    .flatMap((signal) =>
      // A control that is fed back is not tried early: it would then foretell the noise, and win for that reason.
      DELAYS.filter((samples) => samples > 0 || !fedBack.includes(signal.name)).map((samples): Suggestion => {
        const seconds = samples * usualStepOf(setup.data);
        return {
          kind: 'lag',
          about: signal.name,
          message: `${signal.name} acts about ${formatNumber(1000 * Math.abs(seconds), 2)} ms ${samples > 0 ? 'later' : 'earlier'} than it is recorded, as through a slow actuator or on another clock.`,
          commands: [remapped(signal, 'delay', formatNumber(seconds, 6))],
        };
      }),
    );
};
