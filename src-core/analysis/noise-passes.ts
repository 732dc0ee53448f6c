/** The passes behind the corrected bounds. Each keeps only a block of samples, as a fit does. */
import { UserError } from '../base/errors.ts';
import { type BlockVisitor, type Pass, runPass } from '../estimators/pass.ts';
import { moveProducts, weighProducts } from '../estimators/sums.ts';
import { inWholeTiles } from '../linalg/outer-products.ts';
import type { Mixing, NoiseModel } from '../signal/autoregression.ts';
import { RecentRows } from './recent-rows.ts';

type PassAt = Omit<Pass, 'withSensitivities'>;

/** A filter's output has died away when it adds this little to its energy. */
const NEGLIGIBLE_TAIL = 1e-6;

function run(pass: PassAt, withSensitivities: boolean, recent: RecentRows<never>, visitor: BlockVisitor): void {
  const failure = runPass(
    { ...pass, withSensitivities },
    {
      block(first, count, window) {
        visitor.block(first, count, window);
        recent.shift(count);
      },
      windowDone(window, skews) {
        visitor.windowDone?.(window, skews);
        recent.clear();
      },
    },
  );
  if (failure) throw new UserError(failure.message);
}

const highestOrder = (models: readonly NoiseModel[]) =>
  Math.max(...models.map(({ coefficients }) => coefficients.length));

/** For each response, sum(r(t) r(t - lag)) within windows. A missing sample counts as 0. */
export function residualProducts(pass: PassAt, mostLag: number): Float64Array[] {
  const { responses, kernel } = pass.problem;
  const width = inWholeTiles(mostLag + 1);
  const shape = { depth: mostLag, width: 1 };
  const recent = new RecentRows(kernel.block, shape, { sums: responses.length * width });
  const { scratch } = recent;
  const sumsOf = (response: number) => scratch.at.sums + response * width;
  run(pass, false, recent, {
    block: (_, terms) =>
      responses.forEach((_, response) => {
        recent.takeResiduals(response, terms);
        const factors = recent.startOf(response);
        scratch.add({
          to: sumsOf(response),
          rows: 1,
          width,
          terms,
          factors,
          factorShift: 0,
          from: factors - mostLag,
          fromShift: 0,
          fromStep: 1,
        });
      }),
  });
  // The longest lag came first.
  return responses.map((_, i) => scratch.cells.slice(sumsOf(i), sumsOf(i) + mostLag + 1).reverse());
}

/**
 * The sums of products of the responses' innovations. These are taken backward in time, since only then is the
 * sensitivities' filter, which runs forward, the right one between two responses.
 */
export function innovationProducts(pass: PassAt, models: readonly NoiseModel[]): number[][] {
  const { block } = pass.problem.kernel;
  const [depth, width] = [highestOrder(models), inWholeTiles(block.capacity)];
  const shape = { depth, width: 1 };
  const recent = new RecentRows(block, shape, {
    innovations: models.length * width,
    taps: models.length * (depth + 1),
  });
  const { scratch } = recent;
  const innovationsOf = (response: number) => scratch.at.innovations + response * width;
  const tapsOf = (response: number) => scratch.at.taps + response * (depth + 1);
  models.forEach(({ coefficients }, a) => scratch.cells.set([1, ...coefficients.map((each) => -each)], tapsOf(a)));
  const sums = models.map(() => models.map(() => 0));
  run(pass, false, recent, {
    block(first, count, window) {
      const unready = Math.min(Math.max(window.first + depth - first, 0), count);
      scratch.cells.fill(0, innovationsOf(0), innovationsOf(models.length));
      models.forEach(({ coefficients }, a) => {
        recent.takeResiduals(a, count);
        scratch.add({
          to: innovationsOf(a),
          rows: 1,
          width,
          terms: coefficients.length + 1,
          factors: tapsOf(a),
          factorShift: 0,
          from: recent.startOf(a) - depth,
          fromShift: 0,
          fromStep: 1,
        });
        for (let b = 0; b <= a; b++)
          sums[b][a] = sums[a][b] += scratch.dot(
            innovationsOf(a) + unready,
            innovationsOf(b) + unready,
            count - unready,
          );
      });
    },
  });
  return sums;
}

/** For each response, sum(S(t) C S(t - lag)'): the part of the noise's lagged products that the fit has absorbed. */
export function absorbedProducts(pass: PassAt, covariance: Float64Array, orders: readonly number[]): Float64Array[] {
  const { unknowns, kernel } = pass.problem;
  const {
    capacity,
    rows: { width },
  } = kernel.block;
  const shape = { depth: Math.max(...orders), width };
  const recent = new RecentRows(kernel.block, shape, { covariance: width * width, scaled: capacity * width });
  const { scratch } = recent;
  const { cells, at } = scratch;
  const sums = orders.map((order) => new Float64Array(order + 1));
  run(pass, true, recent, {
    block(first, count, window) {
      const places = window.unknowns;
      if (first === window.first)
        places.forEach((i, row) =>
          cells.set(
            places.map((j) => covariance[i * unknowns.length + j]),
            at.covariance + row * width,
          ),
        );
      orders.forEach((order, response) => {
        recent.takeSensitivities(response, count);
        const start = recent.startOf(response);
        cells.fill(0, at.scaled, at.scaled + count * width);
        scratch.add({
          to: at.scaled,
          rows: count,
          width,
          terms: places.length,
          factors: start,
          factorShift: width,
          from: at.covariance,
          fromShift: 0,
          fromStep: width,
        });
        for (let lag = 0; lag <= order; lag++)
          sums[response][lag] += scratch.dot(at.scaled, start - lag * width, count * width);
      });
    },
  });
  return sums;
}

/**
 * The covariance of sum(S' W r) when each residual follows its noise model. That is the sum of squares of the
 * sensitivities after the same filter, run on past each window's end until it dies away.
 */
export function gradientCovariance(
  pass: PassAt,
  models: readonly NoiseModel[],
  weights: readonly number[],
  mixing: Mixing,
): Float64Array {
  const { unknowns, kernel, windows, sampleCount } = pass.problem;
  const { rows, capacity } = kernel.block;
  const { width } = rows;
  const [responseCount, depth] = [models.length, highestOrder(models)];
  const parts = { taps: responseCount * depth, shares: responseCount ** 2, mixed: rows.values.length };
  const recent = new RecentRows(kernel.block, { depth, width }, parts);
  const { scratch } = recent;
  const { cells, at } = scratch;
  models.forEach(({ coefficients, variance }, response) => {
    cells.set(coefficients, at.taps + response * depth);
    mixing[response].forEach(
      (share, source) =>
        (cells[at.shares + source * responseCount + response] = share * weights[response] * Math.sqrt(variance)),
    );
  });
  // A source reaches its own response, and perhaps later ones.
  const reaches = models.map((_, source) => mixing.findLastIndex((shares) => shares[source]) + 1 - source);
  const mixed = cells.subarray(at.mixed, at.mixed + parts.mixed);
  const products = new Float64Array(responseCount * (unknowns.length + 1) ** 2);
  const diagonal = models.flatMap((_, response) =>
    windows[0].unknowns.map((_, k) => (response * width + k) * width + k),
  );
  const energy = () => diagonal.map((place) => rows.products[place]);

  function addFiltered(count: number): void {
    models.forEach(({ coefficients }, response) => {
      const to = recent.startOf(response);
      scratch.add({
        to,
        rows: count,
        width,
        terms: coefficients.length,
        factors: at.taps + response * depth,
        factorShift: 0,
        from: to - width,
        fromShift: width,
        fromStep: -width,
      });
    });
    mixed.fill(0);
    reaches.forEach((terms, source) =>
      scratch.add({
        to: at.mixed + source * capacity * width,
        rows: count,
        width,
        terms,
        factors: at.shares + source * (responseCount + 1),
        factorShift: 0,
        from: recent.startOf(source),
        fromShift: width,
        fromStep: recent.stride,
      }),
    );
    rows.values.set(mixed);
    rows.accumulate(count);
    // The kernel does not write the spare columns, which would go through the filter again and again.
    rows.values.fill(0);
  }

  function addTail(): void {
    for (let tail = 0, before = energy(); tail < 10 * sampleCount; tail += capacity) {
      models.forEach((_, response) => recent.takeZeros(response));
      addFiltered(capacity);
      recent.shift(capacity);
      const after = energy();
      if (after.every((value, i) => !(value - before[i] > NEGLIGIBLE_TAIL * value))) return;
      before = after;
    }
  }

  rows.products.fill(0);
  run(pass, true, recent, {
    block(_, count) {
      // A response with no weight stays zero here, even if its sensitivities are not finite.
      weights.forEach((weight, response) => weight > 0 && recent.takeSensitivities(response, count));
      addFiltered(count);
    },
    windowDone(window) {
      if (depth > 0) addTail();
      moveProducts(pass.problem, window, products);
    },
  });
  return weighProducts(
    products,
    models.map(() => 1),
    unknowns.length,
  ).matrix;
}
