/** What calls for filter error: gusts, noise in a closed loop, a model that diverges, and the bias of equation error. */
import { timeToDouble } from '../../analysis/instability.ts';
import { formatNumber } from '../../base/numbers.ts';
import { listed } from '../../base/wording.ts';
import type { Problem } from '../../estimators/problem/problem.ts';
import { runsFree } from '../../estimators/traits.ts';
import type { Check } from '../check.ts';
import type { FitFacts } from '../fitted.ts';
import { fedBackControls, holdCommand } from './holds.ts';

export function filterErrorCommands(problem: Problem): string[] {
  const fedBack = fedBackControls(problem);
  return ['set estimator filter-error', ...(fedBack.length > 0 ? [holdCommand(problem, fedBack)] : [])];
}

export const checkTurbulence: Check = ({ problem, fitted, progress }) => {
  const { traits, setup, kernel } = problem;
  const stateCount = setup.status.states.filter(({ active }) => active).length;
  if (problem.traits.filters || stateCount === 0 || !('equations' in setup.model)) return [];
  const fedBack = fedBackControls(problem);
  const commands = filterErrorCommands(problem);
  const seconds = runsFree(traits) && !kernel.hasFeedback ? timeToDouble(problem, progress) : undefined;
  const unstable = {
    kind: 'unstable',
    commands,
    message: `The model is unstable, doubling in ${formatNumber(seconds ?? NaN, 2)} s, which output error cannot follow.`,
  };
  if (!fitted) return seconds === undefined ? [] : [unstable];
  if (traits.matchesRates)
    return [
      {
        kind: 'estimator',
        commands,
        standing: 'known',
        message: 'Noise in the measured states biases equation error.',
      },
    ];
  if (kernel.hasFeedback)
    return [
      {
        kind: 'estimator',
        commands,
        standing: 'known',
        message: 'Fixed feedback gains bias the estimates, and filter error needs none.',
      },
    ];
  if (seconds !== undefined) return [{ ...unstable, added: stateCount }];
  const cause =
    fedBack.length > 0
      ? {
          kind: 'closed-loop',
          message: `Process noise goes round a closed loop through ${listed(fedBack)}, which output error takes for a response to it.`,
        }
      : {
          kind: 'turbulence',
          message: describeDisturbance,
        };
  return [{ ...cause, commands, added: stateCount }];
};

function describeDisturbance({ status }: FitFacts): string {
  const disturbed = status.states.filter(
    ({ active, noise, noiseBound }) => active && (noise ?? 0) > 2 * (noiseBound ?? 0),
  );
  return disturbed.length > 0
    ? `Turbulence, or something else that the model leaves out, disturbs ${listed(disturbed.map(({ name }) => name))}. Filter error allows for that.`
    : 'The noise of the samples that start the states runs through the whole window. Filter error allows for that.';
}
