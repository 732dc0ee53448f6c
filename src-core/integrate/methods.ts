import type { Options } from '../status/options.ts';

/**
 * Each stage takes the rates at a point `reach` of the way through the step, from a state moved that far along the
 * rates of the stage before. The step is the weighted sum of the stages' rates.
 */
export interface Stage {
  readonly reach: 0 | 0.5 | 1;
  readonly weight: number;
}

export const STAGES: Record<Options['integMeth'], readonly Stage[]> = {
  euler: [{ reach: 0, weight: 1 }],
  'runge-kutta': [
    { reach: 0, weight: 1 / 6 },
    { reach: 0.5, weight: 1 / 3 },
    { reach: 0.5, weight: 1 / 3 },
    { reach: 1, weight: 1 / 6 },
  ],
};

/** One step in plain arithmetic, for models that are not compiled and for explaining failures. */
export function takeStep(
  stages: readonly Stage[],
  state: readonly number[],
  step: number,
  ratesAt: (state: readonly number[], reach: number) => readonly number[],
): number[] {
  const next = [...state];
  let rates: readonly number[] = [];
  for (const { reach, weight } of stages) {
    rates = ratesAt(reach === 0 ? state : state.map((value, i) => value + reach * step * rates[i]), reach);
    rates.forEach((rate, i) => (next[i] += weight * step * rate));
  }
  return next;
}
