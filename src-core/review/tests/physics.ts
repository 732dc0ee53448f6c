/** Are the estimates in their declared ranges and near what was known before, and do the sensors agree with each other? */
import { rangeOf } from '../../analysis/plausible-ranges.ts';
import { indexOfName } from '../../base/names.ts';
import { quantityOf } from '../../status/quantities.ts';
import type { Suggestion } from '../check.ts';
import { type Estimate, type FitFacts, Fitted } from '../fitted.ts';
import { outOfRange } from '../plausibility.ts';
import { deviationsByChance } from '../screening.ts';
import { outcome, type TestOutcome } from './test.ts';

/** `sensors` is what the kinematics show. */
export function testPhysics({ problem }: Fitted, facts: FitFacts, sensors: readonly Suggestion[]): TestOutcome {
  const { model, status } = problem.setup;
  const valueOf = ({ parameter }: Estimate, value: number) => quantityOf(model.outline.parameters, parameter, value, 3);
  const fatal = { isFatal: true, bearsOn: 'all' } as const;
  const fault = sensors.at(0)?.message;
  if (typeof fault === 'string') return outcome('physics', false, fault, fatal);

  const stray = outOfRange(model, facts)
    .sort((a, b) => Number(b.isMain) - Number(a.isMain))
    .at(0);
  if (stray) {
    const [word, limit] = stray.value < stray.low ? ['below', stray.low] : ['above', stray.high];
    return outcome(
      'physics',
      false,
      `${stray.name} is ${valueOf(stray, stray.value)}, and nothing ${word} ${valueOf(stray, limit)} is physical. ${stray.hint}`.trim(),
      fatal,
    );
  }

  const priors = facts.estimates.flatMap((estimate) => {
    const { prior, predicted } = status.parameters[indexOfName(status.parameters, estimate.parameter)];
    return prior === null
      ? []
      : { estimate, predicted, pull: Math.abs(estimate.value - predicted) / prior / Math.sqrt(estimate.colour) };
  });
  const pulled = priors.find(({ pull }) => pull > deviationsByChance(priors.length));
  if (pulled) {
    const { estimate, predicted } = pulled;
    const message = `The fit pulls ${estimate.name} to ${valueOf(estimate, estimate.value)}, against the ${valueOf(estimate, predicted)} that was known: something is missing from the model.`;
    return outcome('physics', false, message, { bearsOn: 'all' });
  }
  const count = facts.estimates.filter(({ parameter }) => rangeOf(problem.setup, parameter)).length + priors.length;
  return count > 0
    ? outcome('physics', true, 'The estimates are within their physical ranges.')
    : outcome('physics', null, 'The model declares no range for these parameters.');
}
