/**
 * Finds where a control was moved on purpose. A test input is quick, stands far out from the control's usual activity,
 * and comes back. An autopilot's answer to gusts fails the second, a turn the first, and a change of trim the last.
 */
import { keyOf } from '../base/names.ts';
import { bridgeGaps } from '../data/gaps.ts';
import type { TimeHistory } from '../data/time-history.ts';
import { inEachRun } from '../signal/filters.ts';
import { whiteNoiseLevel } from '../signal/robust.ts';
import { medianOf, partOf, quantile, runsOf, type SampleRange, travelOf, usualStep } from '../signal/series.ts';

interface TestInput extends SampleRange {
  readonly control: string;
}

// Times are in seconds. In a record with under eight samples a second, they are in units of eight samples.
/** The time over which a change is measured, and the longest pause within one input. */
const [QUICK, PAUSE] = [0.5, 2];
/** How far to each side a control's range is taken, and the longest that an input may take to come back. */
const [NEARBY, LONGEST_HOLD] = [4, 20];
/** The trim before an input and the response after it, which its window takes in. */
const [LEAD, TAIL] = [1.5, 7];
/** A quick change must be so many times the usual one, this share of the control's largest, and this share of its range nearby. */
const [TIMES_USUAL, SHARE_OF_LARGEST, SHARE_OF_RANGE] = [10, 0.2, 0.3];
/** Once an input has begun, this share of the least change is enough to keep it going. */
const GOING_ON = 0.35;
/** A lasting change of bank by this many degrees is a turn. */
const TURNING_BANK = 10;

const samplesPerUnit = ({ time }: TimeHistory): number => Math.max(1 / usualStep(time) || 0, 8);

/**
 * If no quick input is found, a second search allows inputs that go both ways to be slower, and to stand out less, by
 * these factors. A fighter's are often so.
 */
const [SLOWER, LESS_APART] = [4, 2];

export function findTestInputs(data: TimeHistory, control: string): TestInput[] {
  const quick = inputsAtPace(data, control, false);
  return quick.length > 0 ? quick : inputsAtPace(data, control, true);
}

function inputsAtPace(data: TimeHistory, control: string, isSlow: boolean): TestInput[] {
  const signal = data.signals.get(keyOf(control));
  if (!signal || !(signal.max > signal.min)) return [];
  const pace = samplesPerUnit(data);
  const reach = Math.round((QUICK * pace * (isSlow ? SLOWER : 1)) / 2);
  const values = inEachRun(data.time, data.maneuvers, bridgeGaps(data, signal.values).values, (_, part) =>
    runningMedian(part, Math.max(1, reach >> 2)),
  );
  const changes = inEachRun(data.time, data.maneuvers, values, (_, part) =>
    part.map((_, i) => Math.abs(part[Math.min(i + reach, part.length - 1)] - part[Math.max(i - reach, 0)])),
  );
  const largest = changes.reduce((most, change) => Math.max(most, change || 0), 0);
  // The lower quartile, doubled, is about the median of a quiet record, and holds where inputs fill most of one.
  const usual = Math.max(2 * quantile(changes.length, (i) => changes[i], 0.25), 0.3 * whiteNoiseLevel(signal.values));
  const least = Math.max((TIMES_USUAL * usual) / (isSlow ? LESS_APART : 1), SHARE_OF_LARGEST * largest);
  return data.maneuvers.flatMap((maneuver) => {
    const around = (first: number, last: number) =>
      partOf(values, {
        first: Math.max(Math.round(first), maneuver.first),
        last: Math.min(Math.round(last), maneuver.last),
      });
    const isSharp = (i: number) =>
      changes[i] > least && changes[i] > SHARE_OF_RANGE * travelOf(around(i - NEARBY * pace, i + NEARBY * pace));
    const bursts = joined(
      runsOf(maneuver, (i) => changes[i] > GOING_ON * least),
      PAUSE * pace,
    ).filter(({ first, last }) => {
      for (let i = first; i <= last; i += reach) if (isSharp(i)) return true;
      return false;
    });
    const inputs = bursts.flatMap((burst) => {
      const trim = medianOf(around(burst.first - LEAD * pace, burst.first));
      const size = partOf(values, burst).reduce((most, value) => Math.max(most, Math.abs(value - trim)), 0);
      const back = around(burst.last, burst.last + LONGEST_HOLD * pace).findIndex(
        (value) => Math.abs(value - trim) < size / 2,
      );
      const input = { first: burst.first, last: burst.last + back };
      const isOneSided = travelOf(partOf(values, input)) < 1.5 * size;
      return back < 0 || (isOneSided && (isSlow || beginsOrEndsTurn(data, input, maneuver, pace))) ? [] : input;
    });
    return joined(inputs, PAUSE * pace).map((input) => ({ ...input, control }));
  });
}

/** The bank angle was steady before, and stays at another afterwards. */
function beginsOrEndsTurn(
  { signals }: TimeHistory,
  { first, last }: SampleRange,
  maneuver: SampleRange,
  pace: number,
): boolean {
  const bank = signals.get('phi')?.values;
  const later = { first: Math.round(last + NEARBY * pace), last: Math.round(last + 3 * NEARBY * pace) };
  if (!bank || later.last > maneuver.last) return false;
  const change = Math.abs(medianOf(partOf(bank, later)) - bank[first]);
  return change > TURNING_BANK && travelOf(partOf(bank, later)) < change / 3;
}

/** Each with some trim before it and the response after it. */
export function windowsAround(
  data: TimeHistory,
  inputs: readonly TestInput[],
): (SampleRange & { controls: string[] })[] {
  const pace = samplesPerUnit(data);
  return data.maneuvers.flatMap((maneuver) => {
    const own = inputs
      .filter(({ first }) => first >= maneuver.first && first <= maneuver.last)
      .sort((a, b) => a.first - b.first);
    const wide = own.map(({ first, last }) => ({
      first: Math.max(Math.round(first - LEAD * pace), maneuver.first),
      last: Math.min(Math.round(last + TAIL * pace), maneuver.last),
    }));
    return joined(wide, 0).map((window) => ({
      ...window,
      controls: [
        ...new Set(
          own.filter(({ first }) => first >= window.first && first <= window.last).map(({ control }) => control),
        ),
      ],
    }));
  });
}

/** Ranges in order, with those that are no further apart than `gap` made one. */
function joined(ranges: readonly SampleRange[], gap: number): SampleRange[] {
  const all: SampleRange[] = [];
  for (const { first, last } of ranges) {
    const previous = all.at(-1);
    if (previous && first - previous.last <= gap)
      all[all.length - 1] = { first: previous.first, last: Math.max(previous.last, last) };
    else all.push({ first, last });
  }
  return all;
}

/** Of each sample and the two that lie `reach` away. It takes out a spike, and leaves a step. */
const runningMedian = (values: Float64Array, reach: number): Float64Array =>
  values.map((value, i) => {
    const [before, after] = [values[i - reach] ?? value, values[i + reach] ?? value];
    return Math.max(Math.min(before, after), Math.min(Math.max(before, after), value));
  });
