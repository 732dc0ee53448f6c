/** The passes behind the corrected bounds. Each keeps only a block of samples, as a fit does. */
import { UserError } from '../errors.ts';
import { type BlockVisitor, type Pass, runPass } from '../estimate/pass.ts';
import type { Problem } from '../estimate/problem.ts';
import { moveProducts, weighProducts } from '../estimate/sums.ts';
import { type Mixing, type NoiseModel, RowMemory } from './noise-model.ts';

type PassAt = Omit<Pass, 'withSensitivities'>;

/** A filter's output has died away when it adds this little to its energy. */
const NEGLIGIBLE_TAIL = 1e-6;

function run(pass: PassAt, withSensitivities: boolean, memories: readonly RowMemory[], visitor: BlockVisitor): void {
  const failure = runPass(
    { ...pass, withSensitivities },
    {
      block(first, count, window) {
        visitor.block(first, count, window);
        for (const memory of memories) memory.shift(count);
      },
      windowDone(window, skews) {
        visitor.windowDone?.(window, skews);
        for (const memory of memories) memory.values.fill(0);
      },
    },
  );
  if (failure) throw new UserError(failure.message);
}

/** For each response, sum(r(t) r(t - lag)) within windows. A missing sample counts as 0. */
export function residualProducts(pass: PassAt, mostLag: number): Float64Array[] {
  const { responses, kernel } = pass.problem;
  const { computed, targets, capacity } = kernel.block;
  const memories = responses.map(() => new RowMemory(mostLag, capacity, 1));
  const sums = responses.map(() => new Float64Array(mostLag + 1));
  run(pass, false, memories, {
    block: (_, count) =>
      memories.forEach(({ values, start }, response) => {
        for (let i = 0, k = response; i < count; i++, k += responses.length)
          values[start + i] = targets[k] - computed[k] || 0;
        for (let lag = 0; lag <= mostLag; lag++)
          sums[response][lag] += dotAt(values, start, values, start - lag, count);
      }),
  });
  return sums;
}

/**
 * The sums of products of the responses' innovations. These are taken backward in time, since only then is the
 * sensitivities' filter, which runs forward, the right one between two responses.
 */
export function innovationProducts(pass: PassAt, models: readonly NoiseModel[]): number[][] {
  const { computed, targets, capacity } = pass.problem.kernel.block;
  const depth = Math.max(...models.map(({ coefficients }) => coefficients.length));
  const memories = models.map(() => new RowMemory(depth, capacity, 1));
  const innovations = models.map(() => new Float64Array(capacity));
  const sums = models.map(() => models.map(() => 0));
  run(pass, false, memories, {
    block(first, count, window) {
      const unready = Math.min(Math.max(window.first + depth - first, 0), count);
      memories.forEach(({ values, start }, a) => {
        const { coefficients } = models[a];
        for (let i = 0, k = a; i < count; i++, k += models.length) values[start + i] = targets[k] - computed[k] || 0;
        for (let i = unready; i < count; i++) {
          let sum = values[i];
          for (let k = 0; k < coefficients.length; k++) sum -= coefficients[k] * values[i + 1 + k];
          innovations[a][i] = sum;
        }
        for (let b = 0; b <= a; b++)
          sums[b][a] = sums[a][b] += dotAt(innovations[a], unready, innovations[b], unready, count - unready);
      });
    },
  });
  return sums;
}

/** For each response, sum(S(t) C S(t - lag)'): the part of the noise's lagged products that the fit has absorbed. */
export function absorbedProducts(pass: PassAt, covariance: Float64Array, orders: readonly number[]): Float64Array[] {
  const { unknowns, kernel, windows } = pass.problem;
  const width = windows[0].unknowns.length;
  const memories = orders.map((order) => new RowMemory(order, kernel.block.capacity, width));
  const sums = orders.map((order) => new Float64Array(order + 1));
  const scaled = new Float64Array(kernel.block.capacity * width);
  const local = new Float64Array(width * width);
  run(pass, true, memories, {
    block(first, count, window) {
      const places = window.unknowns;
      if (first === window.first)
        places.forEach((i, row) =>
          places.forEach((j, column) => (local[row * width + column] = covariance[i * unknowns.length + j])),
        );
      memories.forEach((memory, response) => {
        const { values, start } = copyRows(pass.problem, response, count, memory);
        for (let k = 0; k < count * width; k++)
          scaled[k] = dotAt(local, (k % width) * width, values, start + k - (k % width), width);
        for (let lag = 0; lag <= orders[response]; lag++)
          sums[response][lag] += dotAt(scaled, 0, values, start - lag * width, count * width);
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
  const width = windows[0].unknowns.length;
  const memories = models.map(({ coefficients }) => new RowMemory(coefficients.length, capacity, width));
  const products = new Float64Array(models.length * (unknowns.length + 1) ** 2);
  const energy = () =>
    models.flatMap((_, response) =>
      windows[0].unknowns.map((_, k) => rows.products[(response * rows.width + k) * rows.width + k]),
    );

  function addFiltered(count: number): void {
    rows.values.fill(0);
    memories.forEach(({ values, start }, response) => {
      const { coefficients, variance } = models[response];
      filter(values, start, start + count * width, width, coefficients);
      mixing[response].forEach((share, source) => {
        const factor = share * weights[response] * Math.sqrt(variance);
        for (let i = 0; i < count && factor !== 0; i++) {
          const row = (source * capacity + i) * rows.width;
          for (let k = 0; k < width; k++) rows.values[row + k] += factor * values[start + i * width + k];
        }
      });
    });
    rows.accumulate(count);
  }

  rows.products.fill(0);
  run(pass, true, memories, {
    block(_, count) {
      memories.forEach((memory, response) => copyRows(pass.problem, response, count, memory));
      addFiltered(count);
    },
    windowDone(window) {
      for (let tail = 0, before = energy(); tail < 10 * sampleCount; tail += capacity) {
        for (const { values, start } of memories) values.fill(0, start);
        addFiltered(capacity);
        for (const memory of memories) memory.shift(capacity);
        const after = energy();
        if (after.every((value, i) => !(value - before[i] > NEGLIGIBLE_TAIL * value))) break;
        before = after;
      }
      moveProducts(pass.problem, window, products);
    },
  });
  return weighProducts(
    products,
    models.map(() => 1),
    unknowns.length,
  ).matrix;
}

function filter(
  values: Float64Array,
  start: number,
  end: number,
  width: number,
  coefficients: readonly number[],
): void {
  if (coefficients.length === 0) return;
  for (let i = start; i < end; i++) {
    let sum = values[i];
    for (let k = 0; k < coefficients.length; k++) sum += coefficients[k] * values[i - (k + 1) * width];
    values[i] = sum;
  }
}

/** A missing sample's row is zero. */
function copyRows(
  { kernel, responses, windows }: Problem,
  response: number,
  count: number,
  memory: RowMemory,
): RowMemory {
  const { rows, capacity, targets } = kernel.block;
  const width = windows[0].unknowns.length;
  for (let i = 0; i < count; i++) {
    const isMissing = Number.isNaN(targets[i * responses.length + response]);
    const row = (response * capacity + i) * rows.width;
    for (let k = 0; k < width; k++) memory.values[memory.start + i * width + k] = isMissing ? 0 : rows.values[row + k];
  }
  return memory;
}

function dotAt(a: Float64Array, fromA: number, b: Float64Array, fromB: number, length: number): number {
  let sum = 0;
  for (let i = 0; i < length; i++) sum += a[fromA + i] * b[fromB + i];
  return sum;
}
