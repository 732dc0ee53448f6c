/** The model on its own: output error with no feedback and no filter. */
import { buildProblem } from './build-problem.ts';
import { type Problem, type Setup, setupWith, type Variant, withTuning } from './problem.ts';

export const openLoopVariant = ({ status }: Setup): Variant => ({
  observer: { gain: 0, states: status.states.map(() => false) },
});

export function openLoopProblem(given: Setup): Problem {
  const setup = setupWith(given, { estimator: 'output-error' });
  return buildProblem(setup, openLoopVariant(setup));
}

/** At the problem's values, and with its steps. */
export function openLoopOf(problem: Problem): Problem {
  const open = openLoopProblem(problem.setup);
  return withTuning({ ...open, start: problem.start.slice(0, open.start.length) }, { steps: problem.tuning.steps });
}
