import type { Progress } from '../base/progress.ts';
import type { Estimator } from './estimator.ts';
import { outputError } from './output-error/estimator.ts';
import type { Problem } from './problem.ts';
import type { Simulation, WantedTraces } from './simulate.ts';

export const ESTIMATORS = { 'output-error': outputError } satisfies Record<string, Estimator>;

export const estimatorOf = (_problem: Problem): Estimator => ESTIMATORS['output-error'];

export const simulate = (problem: Problem, wanted: WantedTraces, progress: Progress): Simulation =>
  estimatorOf(problem).simulate(problem, wanted, progress);
