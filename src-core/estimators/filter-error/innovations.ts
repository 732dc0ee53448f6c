/**
 * Turns a filter's sensitivities into rows of least squares. An innovation e with variance s adds log s + e^2/s to the
 * merit, and de' de / s + ds' ds / (2 s^2) to Fisher's information. Two rows give just that, and the right gradient:
 *
 *   [ -de / sqrt(s) ,  e / sqrt(s) ]          [ ds / (sqrt(2) s) ,  (e^2/s - 1) / sqrt(2) ]
 */
import { Report } from '../../dynamics/forms.ts';
import type { Block } from '../../dynamics/kernel.ts';

/** An innovation is far out where e^2/s exceeds this, at three standard deviations. */
const FAR_OUT = 9;

/** Returns sum(log s) and sum(e^2/s) for one response. A missing sample's rows are zero, with `missing` as their residual. */
export function whitenInnovations(block: Block, response: number, count: number, withRows: boolean, missing: number) {
  const { reports, reportCount, responseCount, targets, capacity, freeCount } = block;
  const { values, width } = block.rows;
  let logarithms = 0;
  let squares = 0;
  for (let i = 0; i < count; i++) {
    const isPresent = !Number.isNaN(targets[i * responseCount + response]);
    const innovation = reports[i * reportCount + Report.innovation * responseCount + response];
    const variance = reports[i * reportCount + Report.variance * responseCount + response];
    const square = (innovation * innovation) / variance;
    if (isPresent) {
      logarithms += Math.log(variance);
      squares += square;
    }
    if (!withRows) continue;
    const first = (response * capacity + i) * width;
    const second = first + responseCount * capacity * width;
    const root = 1 / Math.sqrt(variance);
    // Far out, the merit bends much more sharply with s than Fisher's information says. Scaling the second row up and
    // its residual down adds that curvature, and leaves the gradient as it is.
    const bend = square > FAR_OUT ? Math.sqrt(2 * (square - FAR_OUT) + 1) : 1;
    const inverse = (Math.SQRT1_2 * bend) / variance;
    if (isPresent) {
      for (let k = 0; k < freeCount; k++) {
        values[first + k] *= root;
        values[second + k] *= inverse;
      }
    } else values.fill(0, first, first + freeCount).fill(0, second, second + freeCount);
    values[first + freeCount] = isPresent ? root * innovation : missing;
    values[second + freeCount] = isPresent ? (Math.SQRT1_2 * (square - 1)) / bend : missing;
  }
  return { logarithms, squares };
}
