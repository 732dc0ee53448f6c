/**
 * How well a response is matched. With z measured and y computed: R squared = 1 - sum((z - y)^2) / sum((z - mean z)^2),
 * and Theil's coefficient = rms(z - y) / (rms(z) + rms(y)), where z and y are taken about the mean of z, so that a large
 * trim value does not flatter the fit.
 */
import { finiteOrNull } from '../../base/numbers.ts';
import { type Block, Total, TOTAL_COUNT } from '../../dynamics/kernel.ts';
import { sumOf } from '../../linalg/vectors.ts';
import type { PassFailure } from './failures.ts';
import type { Problem } from '../problem/problem.ts';
import type { ResponseFigures } from '../results.ts';
import { priorSquares } from '../problem/unknowns.ts';

export interface Match {
  readonly cost: number | null;
  /** Twice the negative log-likelihood, with each noise as large as it seems. Lower is better, among fits to the same samples. */
  readonly merit: number | null;
  readonly figures: readonly ResponseFigures[];
  readonly failure: PassFailure | null;
}

/** One response's part of the merit. */
export const likelihoodOf = (squares: number, count: number): number =>
  squares > 0 ? count * (Math.log(squares / count) + 1) : 0;

export function matchOf(
  { responses, unknowns, start }: Problem,
  moments: readonly Moments[],
  failure: PassFailure | null,
): Match {
  const parts = responses.map(({ weight }, i) => (failure ? NaN : weight * moments[i].totals[Total.residualSquares]));
  const weighted = parts.reduce((sum, part) => sum + part, 0);
  const count = moments.reduce((sum, { totals }) => sum + totals[Total.count], 0);
  const likelihoods = moments.map(({ totals }, i) =>
    responses[i].weight > 0 ? likelihoodOf(totals[Total.residualSquares], totals[Total.count]) : 0,
  );
  return {
    failure,
    merit: failure ? null : finiteOrNull(sumOf(likelihoods) + priorSquares(unknowns, start)),
    cost: finiteOrNull((weighted + priorSquares(unknowns, start)) / (2 * count)),
    figures: responses.map(({ name }, i) => ({
      name,
      wildSamples: failure ? [] : [...responses[i].spikes, ...moments[i].wildSamples].sort((a, b) => a - b),
      share: finiteOrNull(parts[i] / weighted),
      ...(failure ? new Moments() : moments[i]).figures(),
    })),
  };
}

export class Moments {
  readonly totals = new Float64Array(TOTAL_COUNT);
  readonly wildSamples: number[] = [];
  /** Sums are taken about the first measurement, which keeps their digits. */
  private origin = NaN;

  add(block: Block, response: number, count: number): void {
    for (let i = 0; i < count && Number.isNaN(this.origin); i++)
      this.origin = block.targets[i * block.responseCount + response];
    const more = block.compare(response, count, 'residuals', this.origin);
    for (let k = 0; k < TOTAL_COUNT; k++) this.totals[k] += more[k];
  }

  figures(): Pick<ResponseFigures, 'rms' | 'rSquared' | 'theil'> {
    const { totals } = this;
    const [count, residualSquares] = [totals[Total.count], totals[Total.residualSquares]];
    const mean = totals[Total.measuredSum] / count;
    const measured = Math.max(totals[Total.measuredSquares] - count * mean ** 2, 0);
    const computed = Math.max(
      totals[Total.computedSquares] - 2 * mean * totals[Total.computedSum] + count * mean ** 2,
      0,
    );
    return {
      rms: finiteOrNull(Math.sqrt(residualSquares / count)),
      rSquared: finiteOrNull(1 - residualSquares / measured),
      theil: finiteOrNull(Math.sqrt(residualSquares) / (Math.sqrt(measured) + Math.sqrt(computed))),
    };
  }
}
