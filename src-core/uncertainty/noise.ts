/**
 * What the residuals say of the noise. Each channel's is r(t) = envelope(t) u(t), where u is autoregressive, from
 * white sources that the channels may share.
 */
import { sumOf } from '../linalg/vectors.ts';
import {
  backwardInnovations,
  bestNoiseModel,
  laggedProducts,
  type Mixing,
  mixingOf,
  type NoiseModel,
} from '../signal/autoregression.ts';
import { describesSize, envelopeOf } from '../signal/envelope.ts';
import { countPresent } from '../signal/series.ts';
import { type Envelope, residualColumn, type Rows, steadied } from './rows.ts';
import { type Refit, refit } from './start-correction.ts';

interface ChannelNoise {
  /** The autocovariance of u. */
  readonly autocovariance: Float64Array;
  readonly model: NoiseModel;
  /** The number of samples that are not missing. */
  readonly count: number;
}

export interface Noise {
  readonly channels: readonly ChannelNoise[];
  readonly envelopes: readonly Envelope[];
  /** The envelopes, scaled to be right where the noise is loud. */
  readonly sizes: readonly Envelope[];
  readonly mixing: Mixing;
}

const REWEIGHTINGS = 2;

/** `changes` are those of a refit, or null if the residuals need none. */
export function describeNoise(rows: Rows, unknownCount: number, changes: Refit['changes'] | null): Noise {
  const sampleCount = sumOf(rows.stretches.map(({ length }) => length));
  // At least ten samples of a mean stretch for each coefficient, and no more than the customary 10 log10(n).
  const mostOrder = Math.floor(Math.min(sampleCount / rows.stretches.length / 10, 10 * Math.log10(sampleCount)));
  const modelled = (stretches: readonly Float32Array[]) => {
    const count = sumOf(stretches.map(countPresent));
    const autocovariance = laggedProducts(stretches, mostOrder).map((sum) => sum / count || 0);
    const model = bestNoiseModel(autocovariance, count);
    return { autocovariance, model, count, innovations: stretches.map((values) => backwardInnovations(values, model)) };
  };
  let residuals = residualsOf(rows, changes);
  let channels = residuals.map(modelled);
  let envelopes = residuals.map((stretches, i): Envelope => {
    const found = envelopeOf(channels[i].innovations);
    // The envelope must describe the residuals themselves too, since bursts of fast noise say nothing about a slow
    // error beneath them.
    return found && describesSize(found, stretches) ? found : null;
  });
  // Where the noise is small, the residuals mostly show the error of the estimates. Refitting with each sample weighted
  // by its noise removes most of that error.
  for (let round = 1; round <= REWEIGHTINGS && envelopes.some(Boolean); round++) {
    residuals = residualsOf(rows, refit(steadied(rows, envelopes), unknownCount).changes);
    const steadyModel = (i: number) => modelled(combined(residuals[i], envelopes[i], (value, size) => value / size));
    envelopes = envelopes.map(
      (old, i) => old && (envelopeOf(combined(steadyModel(i).innovations, old, (value, size) => value * size)) ?? old),
    );
    channels = channels.map((_, i) => steadyModel(i));
  }
  const sizes = envelopes.map((envelope, i) => envelope && calibrated(envelope, channels[i].innovations));
  return {
    channels,
    envelopes,
    sizes,
    mixing: mixingOf(crossProducts(channels.map(({ innovations }) => innovations)), sampleCount),
  };
}

/** Smoothing spreads loud stretches over quiet ones, which lowers the variance of u. It is the loud ones that decide a bound. */
function calibrated(envelope: readonly Float32Array[], innovations: readonly Float32Array[]): Float32Array[] {
  const meanSquare = (power: number) => {
    let [sum, weights] = [0, 0];
    for (const [i, values] of innovations.entries()) {
      for (let t = 0; t < values.length; t++) {
        const weight = Number.isNaN(values[t]) ? 0 : envelope[i][t] ** power;
        sum += weight * (values[t] || 0) ** 2;
        weights += weight;
      }
    }
    return sum / weights;
  };
  const factor = Math.sqrt(meanSquare(2) / meanSquare(0)) || 1;
  return envelope.map((sizes) => sizes.map((size) => size * factor));
}

const combined = (
  stretches: readonly Float32Array[],
  envelope: Envelope,
  combine: (value: number, size: number) => number,
) => (envelope ? stretches.map((values, i) => values.map((value, t) => combine(value, envelope[i][t]))) : stretches);

/** By channel and stretch. Single precision is plenty for statistics, and halves the memory. */
function residualsOf(rows: Rows, changes: Refit['changes'] | null): Float32Array[][] {
  const { stretches, width, channelCount } = rows;
  const column = residualColumn(rows);
  const residuals = Array.from({ length: channelCount }, () => stretches.map(({ length }) => new Float32Array(length)));
  rows.forEach(({ stretch, first, count, channels }) => {
    const change = changes?.[stretch] ?? new Float64Array();
    channels.forEach((values, channel) => {
      for (let i = 0; i < count; i++) {
        let residual = values[i * width + column];
        for (let k = 0; k < change.length; k++) residual -= values[i * width + k] * change[k];
        residuals[channel][stretch][first + i] = residual;
      }
    });
  });
  return residuals;
}

/**
 * Of the innovations. These are taken backward in time, since only then is the sensitivities' filter, which runs
 * forward, the right one between two channels.
 */
function crossProducts(channels: readonly (readonly Float32Array[])[]): number[][] {
  const sums = channels.map(() => channels.map(() => 0));
  channels.forEach((stretches, a) => {
    for (let b = 0; b <= a; b++) {
      let sum = 0;
      for (const [i, values] of stretches.entries()) {
        const others = channels[b][i];
        for (let t = 0; t < values.length; t++) sum += values[t] * others[t] || 0;
      }
      sums[a][b] = sums[b][a] = sum;
    }
  });
  return sums;
}
