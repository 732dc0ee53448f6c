/** Where an airplane flew, and where it did something that constant derivatives do not describe. */
import { keyOf } from '../base/names.ts';
import { bridgeGaps } from '../data/gaps.ts';
import type { TimeHistory } from '../data/time-history.ts';
import type { Phase } from '../protocol/survey.ts';
import { inEachRun, lowPass } from '../signal/filters.ts';
import {
  lineThrough,
  partOf,
  quantile,
  runsOf,
  type SampleRange,
  statisticsOf,
  travelOf,
  usualStep,
} from '../signal/series.ts';
import { stuckSensorsIn } from './stuck-sensors.ts';

/** A column that tells the position of flaps, gear or the like. */
export const isConfiguration = (column: string): boolean => /flap(?!eron)|slat|gear|(air|speed).?brake/i.test(column);

/**
 * Shares of the highest airspeed. Below the first the airplane stands or taxis, and a run that stays below the second
 * never flew.
 */
const [STANDING_SHARE, FLYING_SHARE] = [0.2, 0.45];
/** In seconds: the shortest stop on the ground, and how long a take-off goes on after reaching flying speed. */
const [LEAST_STANDING, CLIMB_OUT] = [4, 10];
/** In seconds: the time left out after a stall, and how far to each side of it the straight lift line is fitted. */
const [RECOVERY, NEAR_STALL] = [1, 90];
/** In degrees: the least angle of attack of a stall, and how far below its peak the lift is taken to be straight. */
const [LEAST_STALL_ANGLE, BELOW_PEAK] = [9, 3];
/** The share of lift that a stall loses against that line, and at which it is taken to begin. */
const [STALL_LOSS, ONSET_LOSS] = [0.15, 0.02];

const known = new WeakMap<TimeHistory, Phase[]>();

/** The phases, in order of time. `settings` are the columns that tell the configuration. */
export function phasesOf(data: TimeHistory, settings: readonly Float64Array[] = []): Phase[] {
  let phases = known.get(data);
  if (!phases) {
    const ground = groundPhases(data);
    const airborne = { ...data, maneuvers: stretchesOutside(data, ground) };
    const stuck = stuckSensorsIn(airborne).flatMap(({ name, stretches, isDead }) =>
      isDead ? [] : stretches.map((stretch): Phase => ({ kind: `stuck ${name}`, ...stretch })),
    );
    known.set(data, (phases = [...ground, ...stalls(airborne), ...stuck]));
  }
  return [...phases, ...settings.flatMap((values) => changesOf(data, values))].sort((a, b) => a.first - b.first);
}

/** The data, with a maneuver for each stretch outside the phases in which the `needed` signals have no gap. */
export function inFlight(data: TimeHistory, phases: readonly Phase[], needed: readonly string[] = []): TimeHistory {
  const gaps = needed.flatMap((name) => {
    const signal = data.signals.get(keyOf(name));
    if (!signal || signal.missingCount === 0) return [];
    const { values } = bridgeGaps(data, signal.values);
    return runsOf({ first: 0, last: values.length - 1 }, (sample) => Number.isNaN(values[sample]));
  });
  const maneuvers = stretchesOutside(data, [...phases, ...gaps]);
  return maneuvers.length > 0 ? { ...data, maneuvers } : data;
}

const FEWEST_SAMPLES = 10;

function stretchesOutside({ time, maneuvers }: TimeHistory, ranges: readonly SampleRange[]): TimeHistory['maneuvers'] {
  const isOut = new Uint8Array(time.length);
  for (const { first, last } of ranges) isOut.fill(1, first, last + 1);
  return maneuvers
    .flatMap((maneuver) => runsOf(maneuver, (sample) => !isOut[sample]).map((run) => ({ ...maneuver, ...run })))
    .filter(({ first, last }) => last - first >= FEWEST_SAMPLES);
}

function smoothed(data: TimeHistory, name: string, hertz: number): Float64Array | undefined {
  const values = data.signals.get(name)?.values;
  return (
    values &&
    inEachRun(data.time, data.maneuvers, bridgeGaps(data, values).values, (time, part) => lowPass(time, part, hertz))
  );
}

function groundPhases(data: TimeHistory): Phase[] {
  const speed = smoothed(data, 'v', 0.5);
  if (!speed) return [];
  const [highest, pace] = [statisticsOf(speed).max, 1 / usualStep(data.time)];
  return data.maneuvers.flatMap((maneuver) => {
    const standing = runsOf(maneuver, (sample) => speed[sample] < STANDING_SHARE * highest).filter(
      ({ first, last }) => last - first > LEAST_STANDING * pace,
    );
    if (standing.length === 0) return [];
    const flights = stretchesOutside({ ...data, maneuvers: [maneuver] }, standing).filter(
      (run) => statisticsOf(partOf(speed, run)).max > FLYING_SHARE * highest,
    );
    const ends = flights.flatMap(({ first, last }): Phase[] => {
      const own = partOf(speed, { first, last });
      const slowest = 0.9 * quantile(own.length, (i) => own[i], 0.25);
      const margin = Math.round(Math.min(CLIMB_OUT * pace, own.length / 20));
      const [up, down] = [own.findIndex((v) => v > slowest), own.findLastIndex((v) => v > slowest)];
      return [
        ...(first > maneuver.first
          ? [{ kind: 'take-off', first, last: Math.min(first + up + margin, last) } as const]
          : []),
        ...(last < maneuver.last
          ? [{ kind: 'landing', first: Math.max(first + down - margin, first), last } as const]
          : []),
      ];
    });
    const ground = stretchesOutside({ ...data, maneuvers: [maneuver] }, flights);
    return [...ground.map(({ first, last }): Phase => ({ kind: 'ground', first, last })), ...ends];
  });
}

/** Where the normal force falls well short of the straight line that it follows at lower angles of attack, shortly before and after. */
function stalls(data: TimeHistory): Phase[] {
  const [alpha, an, qbar] = ['alpha', 'an', 'qbar'].map((name) => smoothed(data, name, 1));
  if (!alpha || !an || !qbar) return [];
  const [force, pace] = [an.map((load, i) => load / qbar[i]), 1 / usualStep(data.time)];
  return data.maneuvers.flatMap((maneuver) =>
    runsOf(maneuver, (sample) => alpha[sample] > LEAST_STALL_ANGLE).flatMap((high): Phase | [] => {
      const { max: peak } = statisticsOf(partOf(alpha, high));
      const top = high.first + partOf(alpha, high).indexOf(peak);
      const near = {
        first: Math.max(Math.round(top - NEAR_STALL * pace), maneuver.first),
        last: Math.min(Math.round(top + NEAR_STALL * pace), maneuver.last),
      };
      const lower = partOf(alpha, near).map((angle) => (angle < peak - BELOW_PEAK ? angle : NaN));
      const { intercept, slope, rSquared } = lineThrough(lower, partOf(force, near));
      if (!(slope > 0 && rSquared > 0.8)) return [];
      const lossAt = (sample: number) => 1 - force[sample] / (intercept + slope * alpha[sample]);
      const stalled = runsOf(
        near,
        (sample) => lossAt(sample) > ONSET_LOSS && alpha[sample] > (LEAST_STALL_ANGLE + peak - BELOW_PEAK) / 2,
      ).find(
        (run) =>
          run.first <= high.last &&
          run.last >= high.first &&
          partOf(alpha, run).some((_, i) => lossAt(run.first + i) > STALL_LOSS),
      );
      return stalled
        ? {
            kind: 'stall',
            first: stalled.first,
            last: Math.min(Math.round(stalled.last + RECOVERY * pace), maneuver.last),
          }
        : [];
    }),
  );
}

/**
 * A setting is changing where it moves by the first share of its travel within a second to each side. A column is
 * ignored unless its travel is the second times its usual movement, since a real setting mostly stands still.
 */
const [LEAST_CHANGE, LEAST_TRAVEL] = [0.03, 100];

function changesOf(data: TimeHistory, values: Float64Array): Phase[] {
  const [reach, travel] = [Math.ceil(1 / usualStep(data.time)), travelOf(values)];
  return data.maneuvers.flatMap(({ first, last }) => {
    const changeAt = (sample: number) =>
      Math.abs(values[Math.min(sample + reach, last)] - values[Math.max(sample - reach, first)]);
    if (!(travel > LEAST_TRAVEL * quantile(last - first + 1, (i) => changeAt(first + i), 0.75))) return [];
    return runsOf({ first, last }, (sample) => changeAt(sample) > LEAST_CHANGE * travel).map((run) => ({
      kind: 'change of configuration',
      ...run,
    }));
  });
}
