/** Autoregressive models of residuals: r(t) = sum(coefficients[k] r(t - 1 - k)) + e(t), with white e. */
import { sumOf } from '../linalg/vectors.ts';

export interface NoiseModel {
  readonly coefficients: readonly number[];
  /** The variance of e. */
  readonly variance: number;
}

/** The Yule-Walker models of every order that the autocovariance supports, by Levinson's recursion. */
export function noiseModels(autocovariance: ArrayLike<number>): NoiseModel[] {
  const models: NoiseModel[] = [{ coefficients: [], variance: autocovariance[0] }];
  for (let order = 1; order < autocovariance.length; order++) {
    const { coefficients, variance } = models[order - 1];
    const explained = coefficients.reduce(
      (sum, coefficient, k) => sum + coefficient * autocovariance[order - 1 - k],
      0,
    );
    const reflection = (autocovariance[order] - explained) / variance;
    if (!(Math.abs(reflection) < 1)) break;
    models.push({
      coefficients: [
        ...coefficients.map((coefficient, k) => coefficient - reflection * coefficients[order - 2 - k]),
        reflection,
      ],
      variance: variance * (1 - reflection ** 2),
    });
  }
  return models;
}

/** By Hannan and Quinn's criterion, which keeps white noise at order 0 more surely than Akaike's. */
export function bestNoiseModel(autocovariance: ArrayLike<number>, count: number): NoiseModel {
  const penalty = 2 * Math.log(Math.log(Math.max(count, 16)));
  const score = ({ coefficients, variance }: NoiseModel) => count * Math.log(variance) + penalty * coefficients.length;
  return noiseModels(autocovariance).reduce((best, model) => (score(model) < score(best) ? model : best));
}

/** The model with its poles drawn in by the standard error of a first-order fit to `count` samples. */
export function oneErrorFaster({ coefficients, variance }: NoiseModel, meanSquare: number, count: number): NoiseModel {
  const shrinkage = 1 - Math.sqrt(Math.min(variance / meanSquare, 1) / count);
  return { variance, coefficients: coefficients.map((coefficient, k) => coefficient * shrinkage ** (k + 1)) };
}

/** For each response, its share of each independent source of noise: the Cholesky factor of their correlations. */
export type Mixing = readonly (readonly number[])[];

/** The responses' noises count as independent unless some correlation exceeds this many standard errors. */
const CLEAR_CORRELATION = 3.5;

export function mixingOf(products: readonly (readonly number[])[], count: number): Mixing {
  const correlations = products.map((row, a) =>
    row.map((sum, b) => (a === b ? 1 : sum / Math.sqrt(products[a][a] * products[b][b]) || 0)),
  );
  const isShared = correlations.some((row, a) =>
    row.some((each, b) => a !== b && Math.abs(each) * Math.sqrt(count) > CLEAR_CORRELATION),
  );
  const overlap = (a: number[], b: number[]) => sumOf(a.map((share, source) => share * b[source]));
  const factor: number[][] = [];
  for (const [a, row] of correlations.entries()) {
    const shares: number[] = [];
    for (let b = 0; b < a; b++)
      shares.push(isShared && factor[b][b] > 1e-6 ? (row[b] - overlap(shares, factor[b])) / factor[b][b] : 0);
    factor.push([...shares, Math.sqrt(Math.max(1 - overlap(shares, shares), 0))]);
  }
  return factor;
}

/** sum(x(t) x(t - lag)) within each stretch, for every lag up to `mostLag`. A missing sample counts as 0. */
export function laggedProducts(stretches: readonly Float32Array[], mostLag: number): Float64Array {
  const sums = new Float64Array(mostLag + 1);
  for (const stretch of stretches) {
    const values = stretch.includes(NaN) ? stretch.map((value) => value || 0) : stretch;
    for (let lag = 0; lag <= mostLag; lag++) {
      let sum = 0;
      for (let t = lag; t < values.length; t++) sum += values[t] * values[t - lag];
      sums[lag] += sum;
    }
  }
  return sums;
}

/** What the model cannot foretell of each sample from those *after* it. NaN where it is missing, and near the end. */
export function backwardInnovations(values: Float32Array, { coefficients }: NoiseModel): Float32Array {
  const innovations = values.slice().fill(NaN, Math.max(values.length - coefficients.length, 0));
  for (let t = 0; t < values.length - coefficients.length; t++) {
    let foretold = 0;
    for (let k = 0; k < coefficients.length; k++) foretold += coefficients[k] * (values[t + 1 + k] || 0);
    innovations[t] -= foretold;
  }
  return innovations;
}
