import type { Progress } from '../base/progress.ts';
import type { Options } from '../status/options.ts';
import type { Estimator } from './estimator.ts';
import type { Simulation, WantedTraces } from './passes/simulate.ts';
import { sumPass } from './passes/sums.ts';
import type { Problem, Setup } from './problem/problem.ts';
import type { Traits } from './traits.ts';

/** Each folder is named as the option names its estimator. */
const MODULES = import.meta.glob<Estimator>('./*/estimator.ts', { eager: true, import: 'estimator' });

export const estimatorOf = ({ options }: { readonly options: Options }): Estimator =>
  MODULES[`./${options.estimator}/estimator.ts`];

export const traitsOf = (status: { readonly options: Options }): Traits => estimatorOf(status).traits;

export const poseProblem = (setup: Setup): Problem => estimatorOf(setup.status).pose(setup);

export const simulate = (problem: Problem, wanted: WantedTraces, progress: Progress): Simulation =>
  estimatorOf(problem).simulate(problem, wanted, progress);

/** The merit and its slopes at the problem's own values, from one pass on this thread. */
export const pointAtStart = (problem: Problem, progress: Progress, weights?: Options['weights']) =>
  estimatorOf(problem).objective(problem, { sum: sumPass, progress, weights }).pointAt(problem.start);
