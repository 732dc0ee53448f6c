/** Parameters, time skews and initial conditions that are fixed, and should not be. */
import { indexOfName, keyOf } from '../../base/names.ts';
import { formatNumber } from '../../base/numbers.ts';
import type { Setup } from '../../estimators/problem/problem.ts';
import { skewedBy } from '../../estimators/problem/roles.ts';
import { namesIn } from '../../model/expression.ts';
import { definitionsOf, type Model } from '../../model/model.ts';
import { quantity } from '../../status/quantities.ts';
import type { Check, Suggestion } from '../check.ts';
import { valueIn } from '../fitted.ts';
import { marginFor, screen } from '../screening.ts';

const MOST_TRIED = 4;
/**
 * A parameter gets a trial if screening gives it this share of the margin that a trial must win by. It is below 1
 * because screening is exact only for a parameter that acts linearly.
 */
const SCREENING_SHARE = 0.5;

/**
 * A parameter whose `sine` is below the first is nearly a combination of the free ones, and would take up any tiny
 * error of the model. It gets a trial only if it gains the second, in merit for each sample.
 */
const [DISTINCT_SINE, LEAST_GAIN_IF_MIMICKED] = [0.07, 0.1];

export const checkFixedParameters: Check = ({ problem, fitted, progress }) => {
  if (!fitted) return [];
  const { model, status } = problem.setup;
  const gains = feedbackGainsOf(model);
  const names = status.parameters
    .filter(({ name, active, each }) => !active && !each && !gains.has(keyOf(name)))
    .map(({ name }) => name);
  const screened = screen(problem, names, progress);
  const passed = screened.filter(
    ({ gain, sine }) =>
      gain > SCREENING_SHARE * marginFor(screened.length, 1) &&
      (sine > DISTINCT_SINE || gain > LEAST_GAIN_IF_MIMICKED * problem.sampleCount),
  );
  // Screening underrates a time skew, since it uses the slope of a noisy signal. So if any parameter passed, the best
  // skews are tried whether they passed or not.
  const used = [...problem.responses, ...model.outline.controls];
  const skews = screened
    .filter(({ name }) => passed.length > 0 && indexOfName(used, skewedBy(problem.setup, name) ?? '') >= 0)
    .slice(0, MOST_TRIED);
  return [...new Set([...passed.slice(0, MOST_TRIED), ...skews])].map(({ name }): Suggestion => ({
    kind: skewedBy(problem.setup, name) ? 'lag' : 'parameter',
    about: name,
    freed: name,
    added: 1,
    candidates: screened.length,
    commands: [`param ${name} +on`],
    message: (after) => describe(problem.setup, name, valueIn(after, name)),
  }));
};

function describe(setup: Setup, name: string, value: number): string {
  const fixed = setup.status.parameters[indexOfName(setup.status.parameters, name)].value;
  const signal = skewedBy(setup, name);
  if (signal)
    return `${signal} is recorded ${formatNumber(1000 * Math.abs(value), 2)} ms ${value > 0 ? 'late' : 'early'}.`;
  const { parameters } = setup.model.outline;
  const { description, unit } = parameters[indexOfName(parameters, name)];
  return `${name}${description ? ` (${description})` : ''} is fixed at ${quantity(fixed, unit, 4)}, but the data put it at ${quantity(value, unit, 3)}.`;
}

/**
 * The parameters of `update` statements. They are never proposed: feedback always improves the match, and explains
 * nothing.
 */
function feedbackGainsOf(model: Model): Set<string> {
  const updates = definitionsOf(model).filter(({ kind }) => kind === 'update');
  return new Set(updates.flatMap(({ expression }) => namesIn(expression)));
}
