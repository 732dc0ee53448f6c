/** Which of two signals drives the other. Toward the top of the band that they share, a real response falls in gain and phase. */
import { type Complex, inner, product, reciprocal } from '../linalg/complex.ts';
import { sumOf } from '../linalg/vectors.ts';
import { runsOf } from './series.ts';

const [FEWEST_IN_GROUP, GROUP_SHARE] = [8, 0.25];
const LEAST_COHERENCE = 0.6;

/**
 * The summed coherence of the longest run of bins that two spectra share. It is positive if the first signal leads, and
 * negative if the second does.
 */
export function leadOf(a: Float64Array, b: Float64Array): number {
  const groups: { gain: Complex; coherence: number }[] = [];
  for (let first = 1, count = FEWEST_IN_GROUP; 2 * (first + count) <= a.length; first += count) {
    count = Math.max(FEWEST_IN_GROUP, Math.round(GROUP_SHARE * first));
    const [x, y] = [a, b].map((spectrum) => spectrum.subarray(2 * first, 2 * (first + count)));
    const [cross, ofX, ofY] = [inner(x, y), inner(x, x)[0], inner(y, y)[0]];
    const size = Math.hypot(...cross);
    groups.push({ gain: product(cross, [Math.sqrt(ofY / ofX) / size, 0]), coherence: size ** 2 / ofX / ofY });
  }
  const shared = runsOf({ first: 0, last: groups.length - 1 }, (i) => groups[i].coherence > LEAST_COHERENCE)
    .map(({ first, last }) => groups.slice(first, last + 1))
    .reduce((longest, run) => (run.length > longest.length ? run : longest), []);
  const top = shared.slice((shared.length - 1) >> 1);
  const rises = top.slice(1).map(({ gain }, i) => {
    const [re, im] = product(gain, reciprocal(top[i].gain));
    return Math.log(Math.hypot(re, im)) + Math.atan2(im, re);
  });
  return -Math.sign(sumOf(rises)) * sumOf(shared.map(({ coherence }) => coherence));
}
