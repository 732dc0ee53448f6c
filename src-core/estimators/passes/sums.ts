/** All that a fit needs from a pass. The sums are kept apart for each response, so that weights can come afterwards. */
import { type Block, Total } from '../../dynamics/kernel.ts';
import { foldRows } from '../../linalg/fold-rows.ts';
import { addSummary, type RowSummary, type SummaryForm } from '../../linalg/row-summary.ts';
import { addScaled } from '../../linalg/vectors.ts';
import type { PassFailure } from './failures.ts';
import { whitenInnovations } from '../filter-error/innovations.ts';
import { type BlockVisitor, type Pass, runPass } from './pass.ts';
import { lossOf, type ResponseLoss } from './response-loss.ts';

export interface SummingPass extends Pass {
  readonly form: SummaryForm;
}

export interface ResponseSums {
  /** The number of samples that are neither missing nor wild, and the sum of their squared residuals. */
  count: number;
  squares: number;
  /** The loss, summed over all samples that are not missing. With the plain loss it equals `squares`. */
  loss: number;
  /** The summary of the rows [S r], with a column for each unknown. Empty after a pass without sensitivities. */
  readonly rows: RowSummary;
  /** What the time skews add to S'r. */
  readonly extraDescent: Float64Array;
}

/** One for each of the kernel's channels. */
export type Sums = readonly ResponseSums[];

/** Gives a pass's sums. The plain one is `sumPass`; another may share the windows among threads. */
export type PassRunner = (pass: SummingPass) => Sums | PassFailure;

export function sumPass(pass: SummingPass, windows = pass.problem.windows): Sums | PassFailure {
  const { problem, withSensitivities, form } = pass;
  const { block } = problem.kernel;
  const size = pass.values.length;
  const stride = withSensitivities ? size + 1 : 0;
  // One array for all, since each new one costs as much as several samples.
  const cells = new Float64Array(block.channelCount * (stride + 1) * stride);
  const partOf = (response: number) =>
    cells.subarray(response * (stride + 1) * stride, (response + 1) * (stride + 1) * stride);
  const sums = Array.from({ length: block.channelCount }, (_, response): ResponseSums => ({
    count: 0,
    squares: 0,
    loss: 0,
    rows: { stride, values: partOf(response).subarray(stride) },
    extraDescent: partOf(response).subarray(0, size),
  }));
  const ofWindow = sums.map((_, response) => summaryIn(block, response));
  if (withSensitivities) block.rows.products.fill(0);
  const visitor: BlockVisitor = {
    block(_, count) {
      problem.responses.forEach((_, response) => {
        const own = sums[response];
        if (problem.traits.filters) addInnovations(block, response, count, withSensitivities, sums);
        else if (problem.tuning.loss)
          addRobustly(block, response, count, withSensitivities, lossOf(problem, response), own);
        else addSquares(block, response, count, withSensitivities, own);
      });
      if (!withSensitivities) return;
      if (form === 'products') return block.rows.accumulate(count);
      ofWindow.forEach(({ values, stride }, response) =>
        foldRows(values, rowsIn(block, response, count), count, stride, block.freeCount + 1),
      );
    },
    windowDone({ unknowns }, skews) {
      for (const { response, squares, descent } of skews) {
        sums[response].squares += squares;
        sums[response].loss += squares;
        if (withSensitivities) unknowns.forEach((unknown, i) => (sums[response].extraDescent[unknown] += descent[i]));
      }
      if (!withSensitivities) return;
      sums.forEach(({ rows }, response) => addSummary(form, rows, ofWindow[response], [...unknowns, size]));
      block.rows.products.fill(0);
    },
  };
  return runPass(pass, visitor, windows) ?? sums;
}

export const rowsIn = ({ rows, capacity }: Block, response: number, count: number): Float64Array =>
  rows.values.subarray(response * capacity * rows.width, (response * capacity + count) * rows.width);

function summaryIn({ rows: { products, width } }: Block, response: number): RowSummary {
  return { values: products.subarray(response * width * width, (response + 1) * width * width), stride: width };
}

function addSquares(block: Block, response: number, count: number, withRows: boolean, sums: ResponseSums): void {
  const totals = block.compare(response, count, withRows ? 'rows' : 'residuals');
  sums.count += totals[Total.count];
  sums.squares += totals[Total.residualSquares];
  sums.loss += totals[Total.residualSquares];
  if (!withRows || totals[Total.count] === count) return;
  const [rows, { width }] = [rowsIn(block, response, count), block.rows];
  for (let i = 0; i < count; i++)
    if (Number.isNaN(block.targets[i * block.responseCount + response])) rows.fill(0, i * width, (i + 1) * width);
}

function addRobustly(
  block: Block,
  response: number,
  count: number,
  withRows: boolean,
  loss: ResponseLoss,
  sums: ResponseSums,
): void {
  const [rows, { width }] = [rowsIn(block, response, count), block.rows];
  for (let i = 0; i < count; i++) {
    const at = i * block.responseCount + response;
    const residual = block.targets[at] - block.computed[at];
    sums.loss += loss.value(residual ** 2) || 0;
    if (Math.abs(residual) <= loss.wildFrom) {
      sums.count++;
      sums.squares += residual ** 2;
    }
    if (!withRows) continue;
    const root = Math.sqrt(loss.weight(residual ** 2));
    rows[i * width + block.freeCount] = residual;
    for (let k = 0; k <= block.freeCount; k++) rows[i * width + k] = root > 0 ? root * rows[i * width + k] : 0;
  }
}

/** A response's own sums get its errors of prediction, and its part of the merit as their loss. Its second channel gets sum(e^2/s). */
function addInnovations(block: Block, response: number, count: number, withRows: boolean, sums: Sums): void {
  const totals = block.compare(response, count, 'residuals');
  const { logarithms, squares } = whitenInnovations(block, response, count, withRows, 0);
  sums[response].count += totals[Total.count];
  sums[response].squares += totals[Total.residualSquares];
  sums[response].loss += logarithms + squares;
  sums[block.responseCount + response].squares += squares;
}

/** Adds the sums over other windows. */
export function addSums(form: SummaryForm, total: Sums, more: Sums): Sums {
  total.forEach((own, response) => {
    const other = more[response];
    for (const key of ['count', 'squares', 'loss'] as const) own[key] += other[key];
    addSummary(form, own.rows, other.rows, [...Array(own.rows.stride).keys()]);
    addScaled(own.extraDescent, 1, other.extraDescent);
  });
  return total;
}
