/** Clock time that is written as plain numbers: in a column for each part, or packed as hhmmss. */
import { keyOf } from '../../base/names.ts';
import { usualStep } from '../../signal/series.ts';
import type { Column } from '../recording.ts';
import type { Reading } from './reader.ts';

const [MINUTE, HOUR, DAY] = [60, 3600, 86_400];

/** Each part's name, and how many of it make a second. */
const FRACTIONS = [
  [/^(?:ms|msec|millisec(?:ond)?|milli)s?$/, 1e3],
  [/^(?:us|usec|microsec(?:ond)?|micro)s?$/, 1e6],
  [/^(?:ns|nsec|nanosec(?:ond)?|nano)s?$/, 1e9],
] as const;

const lastWord = (name: string) =>
  keyOf(name)
    .split(/[./_ ]/)
    .at(-1) ?? '';
const isBelow = (limit: number) => (value: number) => !(value < 0 || value >= limit);

/** The time from columns such as HR, MIN, SEC and MSEC, or ROS's sec and nanosec; undefined if the table has none. */
export function timeFromParts(columns: readonly Column[], reading: Reading): Float64Array | undefined {
  const part = (pattern: RegExp, limit: number) =>
    columns.find((column) => pattern.test(lastWord(column.name)) && column.values().every(isBelow(limit)))?.values();
  const seconds = part(/^(?:ss|secs?|seconds?)$/, Infinity);
  if (!seconds) return undefined;
  // A leap second is number 60.
  const whole = (values?: Float64Array) => (values?.some((value) => value % 1 > 0) ? undefined : values);
  const minutes = seconds.every(isBelow(MINUTE + 1)) ? whole(part(/^(?:mm|mins?|minutes?)$/, MINUTE)) : undefined;
  const hours = minutes && whole(part(/^(?:hh|hrs?|hours?)$/, Infinity));
  const fraction = FRACTIONS.map(([pattern, count]) => ({ values: part(pattern, count), count })).find(
    ({ values }) => values && whole(seconds),
  );
  if (!minutes && !fraction) return undefined;

  // Counting from a midnight keeps the digits of a nanosecond part.
  const origin = DAY * Math.floor((seconds.find(Number.isFinite) ?? 0) / DAY);
  const time = seconds.map((second, sample) => {
    const clock = HOUR * (hours?.[sample] ?? 0) + MINUTE * (minutes?.[sample] ?? 0) + second - origin;
    return fraction?.values ? clock + fraction.values[sample] / fraction.count : clock;
  });
  const day = origin > 0 ? origin / DAY : NaN;
  if (hours || origin > 0) reading.midnight ??= { dmy: day, mdy: day, zone: undefined };
  return minutes ? pastMidnight(time, hours ? DAY : HOUR) : time;
}

/** Seconds from numbers such as 104259.98, if the unit says so or each minute ends in a step of 40; else undefined. */
export function timeFromPackedClock(values: Float64Array, unit: string): Float64Array | undefined {
  const isClock = (value: number) => !(value < 0 || value >= 240_000 || value % 100 >= 60 || value % 10_000 >= 6000);
  if (!values.every(isClock)) return undefined;
  const time = values.map((value) => value - 40 * Math.floor(value / 100) - 2400 * Math.floor(value / 10_000));
  const step = usualStep(time);
  const endsMinute = (now: number, sample: number) =>
    values[sample] - values[sample - 1] > 40 && Math.abs(now - time[sample - 1] - step) < step / 2;
  return /^hhmmss/i.test(unit) || (step <= 1 && time.some(endsMinute)) ? pastMidnight(time, DAY) : undefined;
}

function pastMidnight(time: Float64Array, period: number): Float64Array {
  let [origin, previous] = [0, NaN];
  return time.map((now) => {
    if (previous - now > 0.9 * period) origin += period;
    if (!Number.isNaN(now)) previous = now;
    return origin + now;
  });
}
