/** What a filter calls noise must not be foreseeable. If the inputs' recent past foretells it, it is the model's error. */
import { columnOf } from '../estimators/problem/columns.ts';
import { controlsOf, type Problem } from '../estimators/problem/problem.ts';
import { cholesky } from '../linalg/cholesky.ts';
import { dot, sumOfOuterProducts } from '../linalg/vectors.ts';
import { deviationOf, rmsOf } from '../signal/series.ts';

/** In samples before the innovation. The change at 0 is left out, since a feedback law makes it from this very sample. */
const LAGS = [1, 2, 3, 4, 5, 7, 10, 14];
const MOST_ROWS = 4000;
const MOST_SHARE = 0.25;
/** Of a response's motion. In data with no noise, the error of interpolation is all that is left, and follows the input. */
const LEAST_SIZE = 0.002;

export interface Foretold {
  readonly response: string;
  readonly input: string;
  /** Of the innovations' variance, beyond what so many regressors explain by chance. */
  readonly share: number;
}

/** The pair with the largest share, if that is too large. */
export function mostForetold(problem: Problem, innovations: readonly Float64Array[]): Foretold | undefined {
  const stride = Math.ceil(problem.sampleCount / MOST_ROWS);
  const samples = problem.windows.flatMap(({ first, last }) =>
    Array.from({ length: Math.max(Math.floor((last - first - 15) / stride), 0) }, (_, i) => first + 16 + i * stride),
  );
  return controlsOf(problem)
    .flatMap((input) => {
      const values = columnOf(problem.setup.data, input, true);
      const rows = samples.map((sample) =>
        Float64Array.from(LAGS, (lag, i) => values[sample - lag] - values[sample - (LAGS[i + 1] ?? 16)] || 0),
      );
      const factors = cholesky(sumOfOuterProducts(rows, LAGS.length));
      return problem.responses.flatMap(({ name, weight }, i) => {
        const errors = Float64Array.from(samples, (sample) => innovations[i][sample] || 0);
        const products = Float64Array.from(LAGS, (_, k) => rows.reduce((sum, row, j) => sum + row[k] * errors[j], 0));
        const share = dot(products, factors.solve(products)) / dot(errors, errors) - LAGS.length / samples.length;
        const motion = deviationOf(columnOf(problem.setup.data, name, true));
        return weight > 0 && Math.sqrt(share) * rmsOf(errors) > LEAST_SIZE * motion
          ? { response: name, input, share }
          : [];
      });
    })
    .sort((a, b) => b.share - a.share)
    .find(({ share }) => share > MOST_SHARE);
}
