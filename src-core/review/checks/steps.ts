/** Steps of integration that are too coarse. There is a remedy only if the steps are not yet chosen automatically. */
import { choosesSteps, warnOfSteps } from '../../estimators/tuning/steps.ts';
import type { Check } from '../check.ts';

export const checkSteps: Check = ({ problem, progress }) =>
  warnOfSteps(problem, progress).map((message) => ({
    kind: 'steps',
    message,
    ...(choosesSteps(problem)
      ? { standing: 'seen', commands: null }
      : { standing: 'known', commands: ['set integMeth auto'] }),
  }));
