/**
 * A filter's innovations should be unpredictable. They are regressed on the recent changes of each input, and a good
 * fit shows an error of the model, such as a late control, that the filter has taken for noise.
 */
import { columnOf } from '../estimators/problem/columns.ts';
import { controlsOf, type Problem } from '../estimators/problem/problem.ts';
import { cholesky } from '../linalg/cholesky.ts';
import { dot, sumOfOuterProducts } from '../linalg/vectors.ts';
import { deviationOf, rmsOf } from '../signal/series.ts';

/**
 * Each regressor is an input's change from one of these lags to the next, in samples before the innovation. Lag 0 is
 * left out, since a feedback law computes that input from the very sample that is being predicted.
 */
const LAGS = [1, 2, 3, 4, 5, 7, 10, 14];
const LAST_LAG = 16;
const MOST_ROWS = 4000;
/** The share of the innovations' variance that an input may explain. */
const MOST_SHARE = 0.25;
/**
 * What an input explains is ignored below this share of the response's deviation. In data with no noise, the
 * innovations are only the error of interpolation, which does follow the input.
 */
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
    Array.from(
      { length: Math.max(Math.floor((last - first + 1 - LAST_LAG) / stride), 0) },
      (_, i) => first + LAST_LAG + i * stride,
    ),
  );
  return controlsOf(problem)
    .flatMap((input) => {
      const values = columnOf(problem.setup.data, input, true);
      const rows = samples.map((sample) =>
        Float64Array.from(LAGS, (lag, i) => values[sample - lag] - values[sample - (LAGS[i + 1] ?? LAST_LAG)] || 0),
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
