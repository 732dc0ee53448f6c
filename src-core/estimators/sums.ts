/** All that a fit needs from a pass. The sums are kept apart for each response, so that weights can come afterwards. */
import { type Block, Total } from '../dynamics/kernel.ts';
import { type Pass, type PassFailure, runPass } from './pass.ts';
import type { Problem, ProblemWindow } from './problem.ts';

export interface Sums {
  /** For each response: the sum of squared residuals, and the number of samples that are not missing. */
  readonly squares: Float64Array;
  readonly counts: Float64Array;
  /**
   * For each response, the upper triangle of sum([S r]' [S r]) in a square of side unknowns + 1.
   * Empty after a pass without sensitivities.
   */
  readonly products: Float64Array;
}

/** Gives a pass's sums. The plain one is `sumPass`; another may share the windows among threads. */
export type PassRunner = (pass: Pass) => Sums | PassFailure;

export function sumPass(pass: Pass, windows = pass.problem.windows): Sums | PassFailure {
  const { problem, withSensitivities } = pass;
  const { block } = problem.kernel;
  const responseCount = problem.responses.length;
  const sums: Sums = {
    squares: new Float64Array(responseCount),
    counts: new Float64Array(responseCount),
    products: new Float64Array(withSensitivities ? responseCount * (problem.unknowns.length + 1) ** 2 : 0),
  };
  if (withSensitivities) block.rows.products.fill(0);
  const failure = runPass(
    pass,
    {
      block(_, count) {
        for (let response = 0; response < responseCount; response++) {
          const totals = block.compare(response, count, withSensitivities ? 'rows' : 'residuals');
          sums.squares[response] += totals[Total.residualSquares];
          sums.counts[response] += totals[Total.count];
          if (withSensitivities && totals[Total.count] < count) clearMissingRows(block, response, count);
        }
        if (withSensitivities) block.rows.accumulate(count);
      },
      windowDone(window, skews) {
        const { products, width } = block.rows;
        for (const { response, squares, descent } of skews) {
          sums.squares[response] += squares;
          descent.forEach((part, i) => (products[(response * width + i) * width + descent.length] += part));
        }
        if (withSensitivities) moveProducts(problem, window, sums.products);
      },
    },
    windows,
  );
  return failure ?? sums;
}

export function clearMissingRows(
  { targets, capacity, responseCount, rows }: Block,
  response: number,
  count: number,
): void {
  for (let sample = 0; sample < count; sample++) {
    const row = (response * capacity + sample) * rows.width;
    if (Number.isNaN(targets[sample * responseCount + response])) rows.values.fill(0, row, row + rows.width);
  }
}

/** Empties the kernel's products, whose columns are one window's free variables, into those of the unknowns. */
export function moveProducts(problem: Problem, window: ProblemWindow, into: Float64Array): void {
  const { products, width } = problem.kernel.block.rows;
  const side = problem.unknowns.length + 1;
  const places = [...window.unknowns, side - 1];
  for (let response = 0; response < problem.responses.length; response++) {
    for (let i = 0; i < places.length; i++) {
      const from = (response * width + i) * width;
      const to = (response * side + places[i]) * side;
      for (let j = i; j < places.length; j++) into[to + places[j]] += products[from + j];
    }
  }
  products.fill(0);
}

/** The symmetric matrix sum(weight * S'S) and the vector sum(weight * S'r). */
export function weighProducts(
  products: Float64Array,
  weights: ArrayLike<number>,
  size: number,
): { matrix: Float64Array; vector: Float64Array } {
  const matrix = new Float64Array(size * size);
  const vector = new Float64Array(size);
  for (let response = 0; response < weights.length; response++) {
    const weight = weights[response];
    for (let i = 0; i < size && weight > 0; i++) {
      const row = (response * (size + 1) + i) * (size + 1);
      for (let j = i; j < size; j++) matrix[j * size + i] = matrix[i * size + j] += weight * products[row + j];
      vector[i] += weight * products[row + size];
    }
  }
  return { matrix, vector };
}

/** The sums over two sets of windows. */
export function addSums(a: Sums, b: Sums): Sums {
  const add = (key: keyof Sums) => a[key].map((value, i) => value + b[key][i]);
  return { squares: add('squares'), counts: add('counts'), products: add('products') };
}
