import type { PlanningBasis } from '../analysis/planning/planned-flight.ts';
import type { Evaluation } from './evaluation.ts';

/** A response's noise is that of the present fit, or with none what its weight says: one over its root. */
export function planningBasisOf(evaluation: Evaluation): PlanningBasis {
  const { model, status, data } = evaluation.workspace;
  const { estimator } = status.options;
  const noises = status.responses
    .filter(({ active }) => active)
    .map(({ name, weight, noise }): [string, number] => {
      const residual = evaluation.assessment && evaluation.match.figures.find((each) => each.name === name)?.rms;
      return [
        name,
        (estimator === 'filter-error' && noise) ||
          (estimator !== 'frequency' && residual) ||
          (weight && weight ** -0.5),
      ];
    });
  return { model, status, data, noises: new Map(noises) };
}
