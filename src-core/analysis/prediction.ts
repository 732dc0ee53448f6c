/** Predicts other data with the derivatives frozen. Only what belongs to a maneuver is fitted again. */
import { UserError } from '../base/errors.ts';
import { indexOfName, keyOf } from '../base/names.ts';
import type { Progress } from '../base/progress.ts';
import { fit } from '../estimators/fit.ts';
import type { Problem, Setup } from '../estimators/problem/problem.ts';
import { sumPass } from '../estimators/passes/sums.ts';
import { pointAtStart, traitsOf } from '../estimators/table.ts';
import { tuned } from '../estimators/tuning/tuning.ts';
import { checkValidity, problemToFit } from '../estimators/validity/validity.ts';
import { sensorParameterOf } from '../flight/conventions.ts';
import { isFailure } from '../least-squares/surface.ts';
import { DEFAULT_OPTIONS, optionsThatChange } from '../status/options.ts';
import { quantity } from '../status/quantities.ts';
import type { ParameterStatus, Status } from '../status/status.ts';
import { timeToDouble } from './instability.ts';

const MOST_ITERATIONS = 100;

/** The status with the initial conditions, and the offsets that were being estimated, fitted to this setup's data. */
export function refitBiases(setup: Setup, progress: Progress): Status {
  const { model, status } = setup;

  const options = { ...DEFAULT_OPTIONS, ...optionsThatChange('results', status.options) };
  const problemWith = (parameters: readonly ParameterStatus[]) =>
    tuned(problemToFit(checkValidity({ ...setup, status: { ...status, options, parameters } })), progress);

  const candidates = status.parameters.map((parameter, i): ParameterStatus => {
    const { role, isImplied } = model.outline.parameters[i];
    const active = (role === 'initial' && !isImplied) || (role !== null && parameter.active);
    const isEach = active && status.windows.length > 1 && (role === 'initial' || parameter.each !== null);
    return {
      ...parameter,
      active,
      each: isEach ? status.windows.map(() => ({ value: parameter.value, bound: null })) : null,
    };
  });
  // The initial conditions of inactive states have no effect, and are better not called refitted.
  const wide = problemWith(candidates);
  const point = pointAtStart(wide, progress);
  if (isFailure(point)) throw new UserError(point.message);
  const effective = new Set(
    wide.unknowns.filter((_, i) => point.system.diagonal[i] > 0).map(({ parameter }) => parameter),
  );
  const problem = problemWith(candidates.map((parameter) => ({ ...parameter, active: effective.has(parameter) })));
  return effective.size > 0 ? fit(problem, MOST_ITERATIONS, { sum: sumPass, progress }).status : problem.setup.status;
}

/** Whether the model diverges on its own, so that only its filter can predict. */
export const needsItsFilter = (problem: Problem | null, progress: Progress): boolean =>
  problem !== null && problem.traits.filters && timeToDouble(problem, progress) !== undefined;

/** What can make a wrong model predict well. */
export function doubtsAbout({ kernel, responses, setup }: Problem, before: Status): string[] {
  const absurdBiases = responses.flatMap(({ name }) => {
    const index = indexOfName(before.parameters, sensorParameterOf(setup.model, name, 'bias') ?? '');
    const { min, max } = setup.data.signals.get(keyOf(name)) ?? { min: 0, max: 0 };
    const move = index < 0 ? 0 : setup.status.parameters[index].value - before.parameters[index].value;
    if (Math.abs(move) <= max - min) return [];
    return `${before.parameters[index].name} moved by ${quantity(move, setup.model.outline.parameters[index].unit, 3)}, more than the whole range of ${name}, and may hide a wrong model or constant.`;
  });
  const feedback =
    'Feedback pulls the prediction toward the measurements and flatters it; unless the system is unstable, set the gains to 0 first.';
  const filter = "The model is unstable, so these are its filter's predictions over one step, which flatter it.";
  return [
    ...absurdBiases,
    ...(traitsOf(setup.status).filters ? [filter] : []),
    ...(kernel.hasFeedback ? [feedback] : []),
  ];
}
