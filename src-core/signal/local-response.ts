/**
 * A frequency response from local fits (Pintelon and Schoukens, System Identification, 2012, chapter 7; McKelvey and
 * Guerin, 2012), as in `local-fit.ts`. The pole is used where it clearly fits better. The neighbourhood is widened for as
 * long as the estimate agrees with those of the narrower ones (Lepski's rule).
 */
import type { Complex } from '../linalg/complex.ts';
import { sumOf } from '../linalg/vectors.ts';
import { type LocalFit, localFit, type Neighbourhood, TERMS, type WindowSpectra } from './local-fit.ts';
import { tabulate } from './series.ts';

export interface LocalResponse {
  readonly value: Complex;
  /** Of the complex value. */
  readonly variance: number;
  readonly coherence: number;
}

const SPARE_BINS = 9;
const [WIDENING, MOST_BINS, WIDEST_SHARE] = [1.5, 1500, 0.8];
/** In standard deviations; more where the noise is known from few bins. */
const [AGREEMENT, UNSURE_FREEDOM] = [2.5, 6];
/** The F ratio at which the transients, or the pole, are believed. */
const CLEARLY_BETTER = 5;
const POLE_STEPS = 4;

/** Null where the input says nothing. */
export function localResponse(windows: readonly WindowSpectra[], frequency: number): LocalResponse | null {
  const density = sumOf(windows.map(({ binWidth }) => 1 / binWidth));
  const fewestBins = TERMS * (windows[0].inputs.length + windows.length) + SPARE_BINS;
  const fits: LocalFit[] = [];
  for (let bins = fewestBins; fits.length === 0 ? bins < 8 * fewestBins : bins < MOST_BINS; bins *= WIDENING) {
    const reach = bins / density / 2;
    if (fits.length > 0 && reach > WIDEST_SHARE * frequency) break;
    const fit = bestFit(windows.map((window) => neighbourhoodOf(window, frequency, reach)));
    if (!fit) continue;
    const against = fits.filter(
      (narrower) =>
        distance(fit, narrower) > AGREEMENT ** 2 * (1 + UNSURE_FREEDOM / narrower.freedom) * narrower.variance,
    );
    // One narrower fit may disagree by chance. If two do, the last accepted fit goes as well, since it may already be biased.
    if (against.length > 1) return lastOf(fits.slice(0, -1));
    fits.push(fit);
  }
  return lastOf(fits);
}

/** What the last widening changed is partly bias, and so half of it counts in the variance. */
function lastOf(fits: readonly LocalFit[]): LocalResponse | null {
  const [last, before] = [fits.at(-1), fits.at(-2)];
  return last
    ? {
        value: last.value,
        coherence: last.coherence(),
        variance: last.variance + (before ? distance(last, before) / 2 : 0),
      }
    : null;
}

const distance = ({ value: a }: LocalFit, { value: b }: LocalFit): number => (a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2;

function neighbourhoodOf(window: WindowSpectra, frequency: number, reach: number): Neighbourhood {
  const { binWidth, response } = window;
  const last = response.length / 2 - 1;
  const count = Math.min(Math.round((2 * reach) / binWidth), last);
  const first = Math.max(Math.min(Math.round(frequency / binWidth - (count - 1) / 2), last - count + 1), 1);
  return { window, first, offsets: tabulate(count, (i) => ((first + i) * binWidth - frequency) / reach) };
}

const isBetter = (richer: LocalFit, simpler: LocalFit): boolean =>
  (simpler.squares - richer.squares) * richer.freedom >
  CLEARLY_BETTER * (simpler.freedom - richer.freedom) * richer.squares;

function bestFit(parts: readonly Neighbourhood[]): LocalFit | null {
  const moving = fitWithPole(parts, true);
  if (parts.every(({ window }) => window.ends === 'moving')) return moving;
  const plain = fitWithPole(parts, false);
  return !plain || (moving && isBetter(moving, plain)) ? moving : plain;
}

/** It has one term more than is clearly needed, so that its bias is small beside its bound. */
function fitWithPole(parts: readonly Neighbourhood[], isMoving: boolean): LocalFit | null {
  const plain = localFit(parts, { isMoving, pole: [0, 0], poleTerms: 0 });
  if (!plain) return null;
  let [pole, fit]: [Complex, LocalFit | null] = [[0, 0], null];
  for (let step = 0; step < POLE_STEPS; step++) {
    fit = localFit(parts, { isMoving, pole, poleTerms: 1, lastResiduals: fit?.residuals });
    if (!fit || (step > 0 && !isBetter(fit, plain)))
      return localFit(parts, { isMoving, pole: [0, 0], poleTerms: 1, lastResiduals: plain.residuals });
    pole = [pole[0] + fit.poleStep[0], pole[1] + fit.poleStep[1]];
  }
  return localFit(parts, { isMoving, pole, poleTerms: 2, lastResiduals: fit?.residuals });
}
