import type { PlanningBasis } from '../analysis/planning/planned-flight.ts';
import { indexOfName } from '../base/names.ts';
import { noisesInBand } from '../estimators/frequency/estimator.ts';
import { estimateName } from '../estimators/problem/unknowns.ts';
import { traitsOf } from '../estimators/table.ts';
import type { Evaluation } from './evaluation.ts';

/**
 * A response's noise is the residual of the present fit, or with no fit one over the root of its weight. Filter error's own
 * estimate of a sensor's noise would not do: it may be next to nothing where process noise has taken it up.
 */
export function planningBasisOf(evaluation: Evaluation): PlanningBasis {
  const { model, status, data } = evaluation.workspace;
  const isFitted = evaluation.assessment !== null;
  const inBand = isFitted && traitsOf(status).matchesSpectra ? noisesInBand(evaluation.problem) : null;
  const noises = status.responses
    .filter(({ active }) => active)
    .map(({ name, weight }, r): [string, number] => {
      const residual = isFitted && evaluation.match.figures.find((each) => each.name === name)?.rms;
      return [name, (inBand ? inBand[r] : residual) || (weight && weight ** -0.5)];
    });
  const flownBoundOf = (name: string) => {
    const parameter = status.parameters[indexOfName(status.parameters, name)];
    return evaluation.correctedBoundOf(estimateName(parameter, 0)) ?? parameter.bound;
  };
  return { model, status, data, noises: new Map(noises), flownBoundOf };
}
