/**
 * The covariance of the estimates when the noise is coloured, varies in size, or has started a state:
 * C = D M D, where D = inverse(H) and M is the covariance of sum(S' r).
 *
 * The residuals understate the noise, since the fit absorbs the part that looks like a change of parameters, and
 * that is the very part that matters. So it is added back to their autocovariance, and the noise models and C are
 * found again.
 *
 * A slow noise, or one that is large only for a while, is itself poorly known from one record, so C is uncertain. Each
 * bound is widened for that, as Student's t widens an interval.
 */
import type { Point } from '../least-squares/surface.ts';
import { Factorization } from '../linalg/factorization.ts';
import { addRow, emptySummary, factorize, type SummaryForm } from '../linalg/row-summary.ts';
import { sumOf, sumOfOuterProducts } from '../linalg/vectors.ts';
import { type NoiseModel, noiseModels, oneErrorFaster } from '../signal/autoregression.ts';
import { absorbedProducts } from './absorbed-noise.ts';
import { determinedPart, type Scatter, type Uncertainty } from './bounds.ts';
import { addGradientCovariance, type GradientNoise } from './gradient-covariance.ts';
import { describeNoise, type Noise } from './noise.ts';
import { refit } from './start-correction.ts';
import { cachedIfSmall, type PenaltyRow, type Rows, steadied } from './rows.ts';

const REFINEMENTS = 2;
/** Where the fit has absorbed less of the noise than this, a plain factor makes up for it. */
const NEGLIGIBLE_SHARE = 1e-3;
/** A 95% point of Student's t exceeds the normal one by this times the bound's relative variance: (1.96^2 + 1) / 2. */
const STUDENT_WIDENING = 2.42;

/**
 * The result is NaN for what is not determined. `priors` has, for each of the point's values, the standard deviation of
 * its prior if it has one.
 */
export function correctedCovariance(
  source: Rows,
  { system, detail }: Point<Scatter>,
  uncertainty: Uncertainty,
  priors: readonly (number | null)[],
  penalties: readonly PenaltyRow[] = [],
): Float64Array {
  const size = priors.length;
  if (size === 0 || !(uncertainty.varianceFactor > 0)) return uncertainty.inverse.map(() => NaN);
  const rows = cachedIfSmall(source);
  const starts = rows.starts.length > 0 ? refit(rows, size) : null;
  const noise = describeNoise(rows, size, starts?.changes ?? null);
  const { channels, envelopes, mixing } = noise;
  const priorRows = [
    ...priors.flatMap((prior, i) => (prior === null ? [] : { places: [i], weights: [1 / prior] })),
    ...penalties,
  ];

  /** C as sum(root root'), which keeps its digits however nearly singular H is. */
  function covarianceRoots(of: Rows, factors: Factorization, under: GradientNoise): Float64Array[] {
    const middle = emptySummary(size);
    addGradientCovariance(system.form, middle, of, under);
    for (const { places, weights } of priorRows)
      addRow(
        system.form,
        middle,
        weights.map((weight) => Math.sqrt(uncertainty.varianceFactor) * weight),
        places,
      );
    return factorize(system.form, middle, size)
      .roots()
      .map((root) => factors.solve(root));
  }

  const rootsUnder = (models: readonly NoiseModel[]) =>
    covarianceRoots(rows, system.factorization, {
      mixing,
      envelopes: noise.sizes,
      models,
      pulls: starts?.pulls ?? null,
    });

  /**
   * Adds back the noise that the fit absorbed. The residuals came from a refit with steadied rows, so those rows are
   * used here too.
   */
  function withAbsorbedNoise(): NoiseModel[] {
    const steady = isSteady ? rows : steadied(rows, envelopes);
    const factors = isSteady ? system.factorization : factorsOf(steady, system.form, size, priorRows);
    let models = observed;
    for (let round = 0; round < REFINEMENTS; round++) {
      const roots =
        round === 0 && isSteady && !starts
          ? firstRoots
          : covarianceRoots(steady, factors, { mixing, envelopes: [], models, pulls: null });
      models = absorbedProducts(steady, roots, observed).map((absorbed, i) => {
        const { autocovariance, count } = channels[i];
        return noiseModels(absorbed.map((sum, lag) => (sum / count || 0) + autocovariance[lag])).reduce(
          (_, highest) => highest,
        );
      });
    }
    return models;
  }

  const observed = channels.map(({ model }) => model);
  const firstRoots = rootsUnder(observed);
  const absorbedShare = sumOf(firstRoots.map((root) => system.curvatureAlong(root))) / detail.weightedSquares;
  const isWhite = observed.every(({ coefficients }) => coefficients.length === 0);
  const isSteady = !envelopes.some(Boolean);
  if (absorbedShare < NEGLIGIBLE_SHARE || (isWhite && isSteady)) {
    const factor = detail.weightedCount / (detail.weightedCount - size);
    return determinedPart(
      sumOfOuterProducts(firstRoots, size).map((entry) => entry * factor),
      uncertainty,
    );
  }
  const models = withAbsorbedNoise();
  const covariance = sumOfOuterProducts(rootsUnder(models), size);
  const faster = models.map((model, i) => oneErrorFaster(model, channels[i].autocovariance[0], channels[i].count));
  const shifted = isWhite ? covariance : sumOfOuterProducts(rootsUnder(faster), size);
  const ofEnvelope = envelopeDoubt(noise);
  const widening = priors.map((_, i) => {
    const ofColour = (Math.log(shifted[i * (size + 1)] / covariance[i * (size + 1)]) / 2 || 0) ** 2;
    return 1 + STUDENT_WIDENING * (ofColour + ofEnvelope);
  });
  return determinedPart(
    covariance.map((entry, k) => entry * widening[Math.floor(k / size)] * widening[k % size]),
    uncertainty,
  );
}

/** The factors of H, from these rows and those of the priors. */
function factorsOf(
  rows: Rows,
  form: SummaryForm,
  size: number,
  priorRows: readonly Omit<PenaltyRow, 'constant'>[],
): Factorization {
  const white = Array.from({ length: rows.channelCount }, () => ({ coefficients: [], variance: 1 }));
  const mixing = white.map((_, channel) => white.map((_, source) => Number(source === channel)));
  const summary = emptySummary(size);
  // Under white noise of unit variance, M is H.
  addGradientCovariance(form, summary, rows, { mixing, envelopes: [], models: white, pulls: null });
  for (const { places, weights } of priorRows) addRow(form, summary, weights, places);
  return factorize(form, summary, size);
}

/** The relative variance of a standard deviation that rests on the loud samples alone: 1 / (2 n), by Satterthwaite's n. */
function envelopeDoubt({ envelopes }: Noise): number {
  const doubts = envelopes.map((envelope) => {
    const moment = (power: number) =>
      sumOf((envelope ?? []).map((sizes) => sizes.reduce((sum, size) => sum + size ** power, 0)));
    return moment(4) / moment(2) ** 2 / 2 || 0;
  });
  return Math.max(...doubts);
}
