/** Which parts of a record the regression takes, and which the refinement flies. */
import { sumOf } from '../../linalg/vectors.ts';
import type { TimeHistory } from '../../data/time-history.ts';
import { deviationOf, medianOf, partOf, runsOf, type SampleRange, usualStep } from '../../signal/series.ts';
import { countSamples, durationOf, meanOver } from '../../status/windows.ts';
import { ROW_SECONDS, type Rows } from './measure.ts';
import { evenParts } from './record.ts';

/** Long enough to show the slow modes, and short enough that a spiral dive does not get far. */
const WINDOW_SECONDS = 30;
/** The length of the windows on which the sensors are fitted. */
const QUICK_SECONDS = 10;
/** Beyond these, more windows would add time and little else. The regression still takes all the data. */
const MOST = { windows: 300, samples: 120_000, samplesEachSecond: 30 };
const SAMPLES_ALWAYS_ALLOWED = 12_000;

const partsOf = (data: TimeHistory, stretches: readonly SampleRange[], seconds = WINDOW_SECONDS): SampleRange[] =>
  stretches.flatMap((stretch) => evenParts(stretch, Math.ceil(seconds / usualStep(partOf(data.time, stretch))) + 1));

/** The liveliest parts first. The three rates pick in turns, so that every axis has its share. */
function byLiveliness(data: TimeHistory, parts: readonly SampleRange[]): SampleRange[] {
  const orders = ['q', 'r', 'p'].flatMap((name) => {
    const values = data.signals.get(name)?.values;
    const motions = values && parts.map((part) => deviationOf(partOf(values, part)));
    return motions ? [[...parts.keys()].sort((a, b) => motions[b] - motions[a])] : [];
  });
  return [...new Set(parts.flatMap((_, rank) => orders.map((order) => parts[order[rank]])))];
}

const inOrder = (parts: readonly SampleRange[]): SampleRange[] => [...parts].sort((a, b) => a.first - b.first);

export const liveliestWindows = (data: TimeHistory, stretches: readonly SampleRange[], count: number): SampleRange[] =>
  inOrder(byLiveliness(data, partsOf(data, stretches, QUICK_SECONDS)).slice(0, count));

/** The refinement's windows. If there would be too many, half of those kept are the liveliest, and half are spread evenly. */
export function windowsIn(data: TimeHistory, stretches: readonly SampleRange[]): SampleRange[] {
  const parts = partsOf(data, stretches);
  const seconds = sumOf(stretches.map((stretch) => durationOf(data, stretch)));
  const samples = Math.min(MOST.samples, Math.max(SAMPLES_ALWAYS_ALLOWED, MOST.samplesEachSecond * seconds));
  const most = Math.min(MOST.windows, Math.ceil((parts.length * samples) / countSamples(parts)));
  if (parts.length <= most) return parts;
  const [order, half] = [byLiveliness(data, parts), Math.ceil(most / 2)];
  const quiet = inOrder(order.slice(half));
  const spread = Array.from({ length: most - half }, (_, i) => quiet[Math.floor((i * quiet.length) / (most - half))]);
  return inOrder([...order.slice(0, half), ...spread]);
}

const BLOCK_SECONDS = 8;
/** Flaps add at least this much normal force, and this many times its usual scatter. */
const [LEAST_EXTRA_LIFT, LEAST_SCATTERS] = [0.1, 8];
const MOST_PAIRS = 500;

/**
 * The stretches, without the parts that have far more lift than the rest have at that angle of attack: flaps that no column
 * shows. A stall has less, and stays. The line is Theil and Sen's, which a minority cannot move.
 */
export function withoutExtraLift(stretches: readonly SampleRange[], rows: readonly Rows[]): SampleRange[] {
  const blocks = rows.map(({ count, values }) =>
    evenParts({ first: 0, last: count - 1 }, BLOCK_SECONDS / ROW_SECONDS).map((block) => ({
      angle: meanOver(values.attack, [block]),
      force: meanOver(values.normalForce, [block]),
    })),
  );
  const sorted = blocks.flat().sort((a, b) => a.angle - b.angle);
  const [half, stride] = [sorted.length >> 1, Math.ceil(sorted.length / 2 / MOST_PAIRS)];
  const slope = medianOf(
    sorted
      .slice(0, half)
      .flatMap((low, i) =>
        i % stride === 0 ? (sorted[half + i].force - low.force) / (sorted[half + i].angle - low.angle) : [],
      ),
  );
  const levelOf = ({ angle, force }: (typeof sorted)[0]) => force - slope * angle;
  const usual = medianOf(sorted.map(levelOf));
  const most =
    usual +
    Math.max(LEAST_EXTRA_LIFT, LEAST_SCATTERS * medianOf(sorted.map((block) => Math.abs(levelOf(block) - usual))));
  // Past the angles that most of the record flew, the line says nothing.
  const isJudged = ({ angle }: (typeof sorted)[0]) =>
    angle >= sorted[sorted.length >> 3].angle && angle <= sorted[sorted.length - 1 - (sorted.length >> 3)].angle;
  return stretches.flatMap((stretch, i) => {
    const isOdd = blocks[i].map((block) => isJudged(block) && levelOf(block) > most);
    const edge = (block: number) => stretch.first + Math.round((block * countSamples([stretch])) / isOdd.length);
    if (!isOdd.includes(true)) return stretch;
    return runsOf({ first: 0, last: isOdd.length - 1 }, (k) => !isOdd[k - 1] && !isOdd[k] && !isOdd[k + 1]).map(
      ({ first, last }) => ({ first: edge(first), last: edge(last + 1) - 1 }),
    );
  });
}
