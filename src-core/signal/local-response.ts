/**
 * A frequency response from local fits (Pintelon and Schoukens, System Identification, 2012, chapter 7; McKelvey and
 * Guerin, 2012), as in `local-fit.ts`. The pole is used where it clearly fits better. The neighbourhood is widened for as
 * long as quadratics fit it nearly as well as quartics. That leaves the quadratics a bias as large as their noise, so the
 * estimate and its variance are those of the quartics, whose bias is much smaller.
 */
import type { Complex } from '../linalg/complex.ts';
import { sumOf } from '../linalg/vectors.ts';
import { type LocalFit, localFit, type Neighbourhood, type WindowSpectra } from './local-fit.ts';
import { tabulate } from './series.ts';

export interface LocalResponse {
  readonly value: Complex;
  /** The variance of the complex value. */
  readonly variance: number;
  readonly coherence: number;
}

/** The number of terms in each kind of polynomial. */
const [QUADRATIC, QUARTIC] = [3, 5];
/** The narrowest neighbourhood has this many bins more than unknowns. */
const SPARE_BINS = 9;
/** The first neighbourhood is sought in small steps, since there is no narrower one to fall back on. */
const [FIRST_WIDENING, WIDENING, MOST_BINS, WIDEST_SHARE] = [1.15, 1.5, 1500, 0.8];
/**
 * The first neighbourhood must leave this many degrees of freedom, and the quartics' variance must be under this many
 * times the quadratics'. It is usually under twice.
 */
const [LEAST_FREEDOM, MOST_INFLATION] = [6, 30];
/** The F ratio at which more terms are believed; higher where the noise is known from few bins. */
const [CLEARLY_BETTER, UNSURE_FREEDOM] = [5, 6];
const POLE_STEPS = 4;

/** Null where the input says nothing. */
export function localResponse(windows: readonly WindowSpectra[], frequency: number): LocalResponse | null {
  const density = sumOf(windows.map(({ binWidth }) => 1 / binWidth));
  const fewestBins = QUADRATIC * (windows[0].inputs.length + windows.length) + SPARE_BINS;
  let kept: LocalFit | null = null;
  for (let bins = fewestBins; bins < (kept ? MOST_BINS : 8 * fewestBins); bins *= kept ? WIDENING : FIRST_WIDENING) {
    const reach = bins / density / 2;
    if (kept && reach > WIDEST_SHARE * frequency) break;
    const parts = windows.map((window) => neighbourhoodOf(window, frequency, reach));
    const quadratic = bestFit(parts);
    const quartic = quadratic && localFit(parts, { ...quadratic.form, terms: QUARTIC });
    if (!quartic || (!kept && isTooNarrow(quartic, quadratic))) continue;
    if (kept && isBetter(quartic, quadratic)) break;
    kept = quartic;
  }
  return kept && { value: kept.value, variance: kept.variance, coherence: kept.coherence() };
}

/**
 * Whether the bins are too few to know the noise, or to tell the quartics from the transient, as at the start of a
 * sweep.
 */
const isTooNarrow = ({ freedom, variance }: LocalFit, quadratic: LocalFit): boolean =>
  freedom < LEAST_FREEDOM || variance > MOST_INFLATION * quadratic.variance;

function neighbourhoodOf(window: WindowSpectra, frequency: number, reach: number): Neighbourhood {
  const { binWidth, response } = window;
  const last = response.length / 2 - 1;
  const count = Math.min(Math.round((2 * reach) / binWidth), last);
  const first = Math.max(Math.min(Math.round(frequency / binWidth - (count - 1) / 2), last - count + 1), 1);
  return { window, first, offsets: tabulate(count, (i) => ((first + i) * binWidth - frequency) / reach) };
}

const isBetter = (richer: LocalFit, simpler: LocalFit): boolean =>
  simpler.freedom > richer.freedom &&
  (simpler.squares - richer.squares) * richer.freedom >
    CLEARLY_BETTER * (1 + UNSURE_FREEDOM / richer.freedom) * (simpler.freedom - richer.freedom) * richer.squares;

function bestFit(parts: readonly Neighbourhood[]): LocalFit | null {
  const moving = fitWithPole(parts, true);
  if (parts.every(({ window }) => window.ends === 'moving')) return moving;
  const plain = fitWithPole(parts, false);
  return !plain || (moving && isBetter(moving, plain)) ? moving : plain;
}

/** It has one term more than is clearly needed, so that its bias is small beside its bound. */
function fitWithPole(parts: readonly Neighbourhood[], isMoving: boolean): LocalFit | null {
  const plain = localFit(parts, { isMoving, terms: QUADRATIC, pole: [0, 0], poleTerms: 0 });
  if (!plain) return null;
  let [pole, fit]: [Complex, LocalFit | null] = [[0, 0], null];
  for (let step = 0; step < POLE_STEPS; step++) {
    fit = localFit(parts, { isMoving, terms: QUADRATIC, pole, poleTerms: 1, lastResiduals: fit?.residuals });
    if (!fit || (step > 0 && !isBetter(fit, plain)))
      return localFit(parts, {
        isMoving,
        terms: QUADRATIC,
        pole: [0, 0],
        poleTerms: 1,
        lastResiduals: plain.residuals,
      });
    pole = [pole[0] + fit.poleStep[0], pole[1] + fit.poleStep[1]];
  }
  return localFit(parts, { isMoving, terms: QUADRATIC, pole, poleTerms: 2, lastResiduals: fit?.residuals });
}
