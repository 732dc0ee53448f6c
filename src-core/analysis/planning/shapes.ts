/** The usual test inputs, laid out in the time and the band of a request. */
import { UserError } from '../../base/errors.ts';
import { formatNumber } from '../../base/numbers.ts';
import type { Progress } from '../../base/progress.ts';
import { sumOf } from '../../linalg/vectors.ts';
import type { Shape } from '../../protocol/plan.ts';
import { alternatingSteps, multisineValues, type LevelChange, sweepValues } from '../../signal/excitations.ts';
import type { Band } from '../../status/band.ts';

export interface Request {
  readonly shape: Shape;
  readonly controls: readonly string[];
  readonly seconds: number;
  readonly rate: number;
  readonly amplitude: number;
  readonly step: number | undefined;
  /** By response, its largest excursion. */
  readonly limits: ReadonlyMap<string, number>;
}

/** One list for each control. Each ends at trim. */
export type Schedule = readonly (readonly LevelChange[])[];

/** In seconds: the steps that a pilot can time, and the shortest that one can hold. */
export const [GRAIN, SHORTEST_HOLD] = [0.1, 0.3];
/** Each with its step time in radians of the mode that it is to excite (Jategaonkar, Flight Vehicle System Identification, chapter 2). */
export const MULTISTEPS = {
  doublet: { lengths: [1, 1], radians: 2.3 },
  '3211': { lengths: [3, 2, 1, 1], radians: 1.6 },
};
const LEAD_SECONDS = 1;
const USUAL_HIGHEST = 4 * Math.PI;
const MOST_HARMONICS = 2000;

export const leadOf = ({ seconds }: Request): number =>
  Math.min(LEAD_SECONDS, Math.round(seconds / 10 / GRAIN) * GRAIN);

/** One control after another, each in its share of the time. Null if they do not fit. */
export function multistepsOf(request: Request, lengths: readonly number[], step: number): Schedule | null {
  const lead = leadOf(request);
  const share = Math.floor((request.seconds - lead) / request.controls.length / GRAIN) * GRAIN;
  if (sumOf(lengths) * step > share - SHORTEST_HOLD) return null;
  const durations = lengths.map((length) => length * step);
  return request.controls.map((_, i) => alternatingSteps(lead + i * share, durations));
}

/** A sweep for each control in turn, or multisines for all at once. */
export function wavesOf(request: Request, time: Float64Array, band: Band | null, progress: Progress): Float64Array[] {
  const { shape, controls, rate } = request;
  const seconds = time[time.length - 1];
  const share = shape === 'sweep' ? (seconds - leadOf(request)) / controls.length - leadOf(request) : seconds;
  const [given, high] = band ?? [0, Math.min(USUAL_HIGHEST, (Math.PI * rate) / 4)];
  const low = given || (4 * Math.PI) / share;
  if (high >= Math.PI * rate)
    throw new UserError(
      `${rate} samples a second cannot hold ${formatNumber(high, 3)} rad/s: give a higher rate, or set band.`,
    );
  const tooShort = new UserError(
    `${formatNumber(seconds)} s is too short for this band and these controls: give more seconds, or set band.`,
  );
  if (!(share > 0 && high > low)) throw tooShort;
  if (shape === 'sweep')
    return controls.map((_, i) => sweepValues(time, leadOf(request) + i * (share + leadOf(request)), share, low, high));
  const [first, last] = [
    Math.ceil((low * seconds) / (2 * Math.PI) - 1e-6) || 1,
    Math.floor((high * seconds) / (2 * Math.PI) + 1e-6),
  ];
  if (last - first + 1 < controls.length) throw tooShort;
  if (last > MOST_HARMONICS)
    throw new UserError(
      `A multisine may reach its ${MOST_HARMONICS}th harmonic, and this one needs the ${last}th: give fewer seconds, or set band.`,
    );
  // Harmonics that no two controls share make them orthogonal.
  const harmonics = Array.from({ length: last - first + 1 }, (_, i) => first + i);
  return controls.map((_, i) =>
    multisineValues(
      time,
      harmonics.filter((k) => (k - first) % controls.length === i),
      (fraction) => progress((i + fraction) / controls.length),
    ),
  );
}
