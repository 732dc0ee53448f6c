/**
 * Least squares whose errors may be slow as well as quick, judged by what it predicts of data that were left out.
 *
 * Each band of `products.ts` is weighted by its own variance, as in a nested random-effects model. So a drift of trim cannot
 * outweigh the few seconds of a test input, and where there is none, the trims count in full.
 */
import { cholesky } from '../../linalg/cholesky.ts';
import { addScaled, dot, multiply } from '../../linalg/vectors.ts';
import { deviationOf } from '../../signal/series.ts';
import { BLOCK, type Folding, FOLDS, type Products } from './products.ts';
import type { PartErrors } from './trust.ts';

/** Rows with no target, over some of the columns: sum(weight * value) is expected to be zero, within 1. */
export type Restraint = readonly (readonly [column: number, weight: number])[];

export interface Choice {
  readonly columns: readonly number[];
  readonly restraints: readonly Restraint[];
}

/** No band's variance is taken to be under this share of the quickest band's, whose errors are mostly noise. */
const LEAST_VARIANCE_RATIO = 0.02;
/** No instrument resolves a millionth of a coefficient. */
const LEAST_VARIANCE = 1e-12;

/** The regressions of one target column on any choice of the others. */
export class Regression {
  /** Of each band's errors. */
  variances: readonly number[];
  private readonly products: Products;
  private readonly target: number;

  constructor(products: Products, target: number) {
    this.products = products;
    this.target = target;
    this.variances = products.sizes.map(() => 1);
  }

  /** Sets the variances to what this choice leaves of data that it was not fitted to. */
  reweigh(choice: Choice): void {
    const { freedoms } = this.products;
    for (let round = 0; round < 3; round++) {
      const found = this.heldOut(this.variances[0] === 1 ? { ...choice, restraints: [] } : choice, 'near').map(
        (squares, band) => squares / freedoms[band],
      );
      this.variances = found.map((variance) => Math.max(variance, LEAST_VARIANCE_RATIO * found[0], LEAST_VARIANCE));
    }
  }

  /** The deviation of the errors' mean over a run. */
  get slowError(): number {
    const band = this.variances.length - 1;
    return Math.sqrt(this.variances[band] / Math.max(this.products.sizes[band], BLOCK));
  }

  /** For each band, the squares of the errors in each fold of a fit to the other folds. */
  heldOut(choice: Choice, folding: Folding): number[] {
    const parts = this.partsOf(choice.columns, folding);
    const squares = parts.map(() => 0);
    for (const [fold, values] of this.solvedWithoutFolds(parts, choice).entries()) {
      const errors = values.fill(-1, -1);
      parts.forEach((ofBand, band) => (squares[band] += Math.max(0, dot(errors, multiply(ofBand[fold], errors)))));
    }
    return squares;
  }

  /** For each band, twice the log of how much likelier the data that were left out are with the second errors. */
  gainsBetween(before: readonly number[], after: readonly number[]): number[] {
    return this.products.freedoms.map((count, band) => {
      const least = count * Math.max(band > 0 ? LEAST_VARIANCE_RATIO * this.variances[0] : 0, LEAST_VARIANCE);
      return (count / this.colourOf(band)) * Math.log((before[band] + least) / (after[band] + least));
    });
  }

  /** How many of a band's rows count as one. Where the next band's errors are larger, its own are slow too. */
  private colourOf(band: number): number {
    return Math.sqrt(Math.max(1, (this.variances.at(band + 1) ?? 0) / this.variances[band]));
  }

  valuesOf(choice: Choice): Float64Array {
    const total = this.weighted(this.partsOf(choice.columns, 'near').map(added), choice);
    return solved(total, choice.columns.length, total).slice(0, -1);
  }

  /** The weighted products of the columns, row by row: the inverse of the values' covariance. */
  informationOf(choice: Choice): Float64Array {
    const size = choice.columns.length;
    const bands = this.partsOf(choice.columns, 'near').map((parts, band) =>
      added(parts).map((sum) => sum / this.colourOf(band)),
    );
    const total = this.weighted(bands, choice);
    return new Float64Array(size * size).map((_, k) => total[Math.floor(k / size) * (size + 1) + (k % size)]);
  }

  /** The values with each fold left out in turn. Their scatter is the jackknife's measure of doubt. */
  valuesWithoutFolds(choice: Choice, folding: Folding): Float64Array[] {
    return this.solvedWithoutFolds(this.partsOf(choice.columns, folding), choice).map((values) => values.slice(0, -1));
  }

  private solvedWithoutFolds(parts: readonly Float64Array[][], choice: Choice): Float64Array[] {
    const total = this.weighted(parts.map(added), choice);
    return Array.from({ length: FOLDS }, (_, fold) => {
      const rest = total.slice();
      parts.forEach((ofBand, band) => addScaled(rest, -1 / this.variances[band], ofBand[fold]));
      return solved(rest, choice.columns.length, total);
    });
  }

  /** The products of these columns and the target. */
  private partsOf(columns: readonly number[], folding: Folding): Float64Array[][] {
    const { folds, width } = this.products;
    const all = [...columns, this.target];
    const places = all.flatMap((i) => all.map((j) => Math.min(i, j) * width + Math.max(i, j)));
    return folds[folding].map((ofBand) =>
      ofBand.map((products) => {
        const part = new Float64Array(places.length);
        for (let k = 0; k < places.length; k++) part[k] = products[places[k]];
        return part;
      }),
    );
  }

  private weighted(bands: readonly Float64Array[], { columns, restraints }: Choice): Float64Array {
    const total = new Float64Array(bands[0].length);
    bands.forEach((products, band) => addScaled(total, 1 / this.variances[band], products));
    for (const row of restraints)
      for (const [i, a] of row)
        for (const [j, b] of row) total[columns.indexOf(i) * (columns.length + 1) + columns.indexOf(j)] += a * b;
    return total;
  }
}

/** What a fit to one run alone leaves of its last column. Too short a run shows nothing. */
export function errorsIn(rows: readonly Float64Array[]): PartErrors {
  const size = rows.at(0)?.length ?? 1;
  if (rows.length < 2 * size) return { motion: 0, error: 0 };
  const products = new Float64Array(size * size);
  for (const row of rows) row.forEach((value, i) => addScaled(products.subarray(i * size, (i + 1) * size), value, row));
  const errors = solved(products, size - 1, products).fill(-1, -1);
  return {
    motion: deviationOf(Float64Array.from(rows, (row) => row[size - 1])) ** 2,
    error: dot(errors, multiply(products, errors)) / (rows.length - size),
  };
}

function added(parts: readonly Float64Array[]): Float64Array {
  const sum = new Float64Array(parts[0].length);
  for (const part of parts) addScaled(sum, 1, part);
  return sum;
}

/** A column is left out if taking a fold away leaves less than this share of its squares, which is only rounding. */
const ROUNDING = 1e-11;

/** The least-squares values. The result has one more place, for the target: with -1 there, it gives a row's error. */
function solved(products: Float64Array, size: number, total: Float64Array): Float64Array {
  const diagonal = (of: Float64Array, i: number) => of[i * (size + 2)];
  const usable = [...Array(size).keys()].filter((i) => diagonal(products, i) > ROUNDING * diagonal(total, i));
  return cholesky(products, usable).solve(products.subarray(size * (size + 1)));
}
