/** Why a fit ended, in words. */
import { formatNumber } from '../base/numbers.ts';
import { counted, listed } from '../base/wording.ts';
import type { Minimum } from '../least-squares/minimize.ts';
import type { Options } from '../status/options.ts';
import { describeMoment } from '../status/windows.ts';
import type { Problem } from './problem/problem.ts';
import type { ResponseFigures } from './results.ts';

export function describeEnding(
  { ending, converged, iterations, distance, last }: Minimum,
  { bound: threshold, minMeth }: Options,
): string {
  const count = counted(iterations, 'iteration');
  const change = formatNumber(last?.percentChange ?? NaN, 2);
  const remedy = minMeth === 'levenberg-marquardt' ? 'guess, or other start values' : 'iterate 100 levenberg';
  const stalled = (how: string) =>
    `Not converged after ${count}: ${how}, yet the minimum seems to lie about ${formatNumber(distance, 2)} bounds away. Try ${remedy}.`;
  switch (ending) {
    case 'cost settled':
      if (!converged) return stalled('the cost has settled');
      return `Converged in ${count}: the cost changed by ${change}%, under the threshold of ${formatNumber(threshold)}%.`;
    case 'no lower step':
      return converged ? `Converged in ${count}: no step lowers the cost.` : stalled('no step lowers the cost');
    case 'no effect':
      return 'Nothing was estimated: no free parameter affects the responses. Check the active states and the start values.';
    case 'out of iterations':
      return `Not converged after ${count}: the cost last changed by ${change}%, against a threshold of ${formatNumber(threshold)}%. Iterate again.`;
    case 'stopped':
      return `Stopped after ${count}; the progress is kept.`;
  }
}

const MOST_LISTED = 8;
/** Past this share of a response, its wild samples are more likely the model's fault than the sensor's. */
export const MOST_WILD_SHARE = 0.1;

export function describeWildSamples({ setup, sampleCount }: Problem, figures: readonly ResponseFigures[]): string[] {
  return figures.flatMap(({ name, wildSamples }) => {
    if (wildSamples.length === 0) return [];
    const moments = wildSamples.map((sample, i) =>
      i < MOST_LISTED ? describeMoment(setup.data, sample).replace('time ', '') : '',
    );
    const doubt =
      wildSamples.length > MOST_WILD_SHARE * sampleCount
        ? ' So many may be a fault of the model, and not of the sensor.'
        : '';
    return `${name} has ${counted(wildSamples.length, 'wild sample')}, left out of the fit: at ${listed(moments, 'and', MOST_LISTED)}.${doubt}`;
  });
}
