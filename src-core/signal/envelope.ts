/**
 * How the size of a white noise varies along a record. Its squares are smoothed with the weights exp(-|lag|/span).
 * The span is the one that best foretells each square from the others, by the normal likelihood.
 */

/** The spans of smoothing that are tried, in samples. */
const SPANS = [3, 8, 24, 72, 216, 648, 1944];
/**
 * What an envelope must gain over a constant size, in twice the log-likelihood. Steady noise gains this much by chance
 * in about one record in a thousand.
 */
const CLEAR_GAIN = 12;
/** The weight of the overall mean in each average, which keeps it above zero. */
const PRIOR_WEIGHT = 1e-9;

/** For each sample, the noise's standard deviation over its overall one. Null if it does not clearly vary. */
export function envelopeOf(stretches: readonly Float32Array[]): Float32Array[] | null {
  let [sum, count] = [0, 0];
  for (const stretch of stretches) {
    for (let t = 0; t < stretch.length; t++) {
      if (Number.isNaN(stretch[t])) continue;
      sum += stretch[t] ** 2;
      count++;
    }
  }
  if (!(sum > 0)) return null;
  const squares = stretches.map((stretch) => stretch.map((value) => (value * value * count) / sum));
  let best = { span: Infinity, deviance: count - CLEAR_GAIN };
  for (const span of SPANS.filter((span) => 4 * span < count)) {
    const deviance = squares.reduce((total, each) => total + devianceOf(each, smoothed(each, span, 0)), 0);
    if (deviance < best.deviance) best = { span, deviance };
  }
  return best.span < Infinity ? squares.map((each) => smoothed(each, best.span, 1).map(Math.sqrt)) : null;
}

function devianceOf(squares: Float32Array, variances: Float32Array): number {
  let sum = 0;
  for (let t = 0; t < squares.length; t++) sum += Math.log(variances[t]) + squares[t] / variances[t] || 0;
  return sum;
}

/** The weighted mean around each sample, in which the sample itself has `ownWeight`. Missing ones have none. */
function smoothed(squares: Float32Array, span: number, ownWeight: number): Float32Array {
  const { length } = squares;
  const fading = Math.exp(-1 / span);
  const [sums, weights] = [new Float32Array(length).fill(PRIOR_WEIGHT), new Float32Array(length).fill(PRIOR_WEIGHT)];
  for (const direction of [1, -1]) {
    let [sum, weight] = [0, 0];
    for (let t = direction > 0 ? 0 : length - 1; t >= 0 && t < length; t += direction) {
      const presence = Number.isNaN(squares[t]) ? 0 : 1;
      const square = squares[t] || 0;
      sums[t] += sum + (ownWeight / 2) * square;
      weights[t] += weight + (ownWeight / 2) * presence;
      sum = fading * (sum + square);
      weight = fading * (weight + presence);
    }
  }
  for (let t = 0; t < length; t++) sums[t] /= weights[t];
  return sums;
}

/** Whether some multiple of the envelope is a likelier size of these values than any constant. */
export function describesSize(envelope: readonly Float32Array[], stretches: readonly Float32Array[]): boolean {
  let [plain, scaled, logarithms, count] = [0, 0, 0, 0];
  for (const [i, values] of stretches.entries()) {
    for (let t = 0; t < values.length; t++) {
      if (Number.isNaN(values[t])) continue;
      plain += values[t] ** 2;
      scaled += (values[t] / envelope[i][t]) ** 2;
      logarithms += 2 * Math.log(envelope[i][t]);
      count++;
    }
  }
  return count * Math.log(plain / scaled) > logarithms;
}
