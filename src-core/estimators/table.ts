import type { Progress } from '../base/progress.ts';
import type { Options } from '../status/options.ts';
import { equationError } from './equation-error/estimator.ts';
import type { Estimator } from './estimator.ts';
import { filterError } from './filter-error/estimator.ts';
import { frequencyDomain } from './frequency/estimator.ts';
import { outputError } from './output-error/estimator.ts';
import type { Problem, Setup } from './problem/problem.ts';
import type { Simulation, WantedTraces } from './passes/simulate.ts';

const ESTIMATORS: Record<Options['estimator'], Estimator> = {
  'output-error': outputError,
  'filter-error': filterError,
  'equation-error': equationError,
  frequency: frequencyDomain,
};

export const estimatorOf = ({ options }: { readonly options: Options }): Estimator => ESTIMATORS[options.estimator];

export const poseProblem = (setup: Setup): Problem => estimatorOf(setup.status).pose(setup);

export const simulate = (problem: Problem, wanted: WantedTraces, progress: Progress): Simulation =>
  estimatorOf(problem).simulate(problem, wanted, progress);
