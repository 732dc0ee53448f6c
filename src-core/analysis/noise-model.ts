/** Autoregressive models of residuals: r(t) = sum(coefficients[k] r(t - 1 - k)) + e(t), with white e. */

export interface NoiseModel {
  readonly coefficients: readonly number[];
  /** Of e. */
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

/** Rows of numbers that arrive a block at a time, with the last `depth` rows of earlier blocks kept in front. */
export class RowMemory {
  readonly values: Float64Array;
  /** Where the present block begins. */
  readonly start: number;
  private readonly width: number;

  constructor(depth: number, capacity: number, width: number) {
    this.values = new Float64Array((depth + capacity) * width);
    this.start = depth * width;
    this.width = width;
  }

  /** After a block of `count` rows. */
  shift(count: number): void {
    this.values.copyWithin(0, count * this.width, count * this.width + this.start);
  }
}
