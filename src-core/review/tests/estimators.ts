/** Estimators with other assumptions: about the disturbance, about the noise, and about which sensors tell the truth. */
import { timeToDouble } from '../../analysis/instability.ts';
import { LIMITS } from '../../base/limits.ts';
import type { Progress } from '../../base/progress.ts';
import type { Problem } from '../../estimators/problem/problem.ts';
import { filterErrorCommands } from '../checks/turbulence.ts';
import { type FitFacts, Fitted } from '../fitted.ts';
import type { Rules } from '../rules.ts';
import { type Viewpoint, withLoosePriors } from './agreement.ts';

const MOST_LEFT_OUT = 6;

export function otherEstimators({ problem }: Fitted, facts: FitFacts, rules: Rules, progress: Progress): Viewpoint[] {
  const responses = problem.responses.filter(({ weight, isRate }) => weight > 0 && !isRate);
  const withoutEach = (responses.length > 1 && rules.has('each-sensor') ? responses.slice(0, MOST_LEFT_OUT) : []).map(
    ({ name }): Viewpoint => ({
      title: `A fit without ${name}`,
      about: name,
      place: { signal: name, first: problem.windows[0].first, last: problem.windows[0].last },
      commands: [`response ${name} weight=0`],
      variant: (workspace) => withLoosePriors(workspace, facts),
    }),
  );
  return [...(rules.has('other-estimator') ? [otherMethod(problem, progress)] : []), ...withoutEach];
}

function otherMethod(problem: Problem, progress: Progress): Viewpoint {
  const { traits, options, setup } = problem;
  const stateCount = setup.status.states.filter(({ active }) => active).length;
  const canFilter = stateCount > 0 && stateCount <= LIMITS.filterStates && 'equations' in setup.model;
  if (canFilter && !traits.filters)
    return { title: 'Filter error', about: 'estimator', commands: filterErrorCommands(problem) };
  if (traits.filters && timeToDouble(problem, progress) === undefined)
    return { title: 'Output error', about: 'estimator', commands: ['set estimator output-error', 'set weights auto'] };
  return options.loss === 'robust'
    ? { title: 'Least squares', about: 'loss', commands: ['set loss squares'] }
    : { title: 'A robust loss', about: 'loss', commands: ['set loss robust'] };
}
