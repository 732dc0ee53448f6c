/** Finds the time among the columns of a table, and puts it in seconds. */
import { lettersAndDigits } from '../../base/characters.ts';
import { indexOfName, unknownName } from '../../base/names.ts';
import { formatNumber } from '../../base/numbers.ts';
import { quoted } from '../../base/wording.ts';
import { medianOf, tabulate, usualStep } from '../../signal/series.ts';
import { isFrequencyTable } from '../frequency-table.ts';
import { findWildTimes } from '../maneuvers.ts';
import type { Column } from '../recording.ts';
import { parseUnit } from '../units.ts';
import { timeFromPackedClock, timeFromParts } from './clock-columns.ts';
import { secondsPer } from './options.ts';
import { NoTime, type Reading } from './reader.ts';

export type Heading = Pick<Column, 'name' | 'unit' | 'alias'>;

const UNIT = '(s|secs?|seconds|[muμn]s|[muμn]sec|millis(?:econds)?|micros(?:econds)?|min|minutes|hours)';
const CLOCK =
  'sim|simulation|elapsed|rel|relative|flight|run|log|sample|test|boot|sys|system|gps|utc|local|lcl|irig|unix|real|totl|mission';
/** Likeliest first. They are matched in lower case with nothing but letters and digits; the group is a unit. */
const TIME_NAMES = [
  `(?:time|zeit|temps|tiempo|tempo|tijd|tid|czas|время|时间|時間)(?:in)?${UNIT}?`,
  `(?:(?:${CLOCK})time|time(?:${CLOCK}|ofday|sincestart))${UNIT}?`,
  `(?:timestamp|zeitstempel|datetime|dateandtime|uhrzeit)(?:utc)?${UNIT}?`,
  `(?:t|tout|elapsed|xvalue)${UNIT}?`,
  `(?:utc|gmt|tod|irig|clock|epoch|stamp)${UNIT}?`,
  `(secs?|seconds|ms|msec|usec|millis|milliseconds|micros|microseconds)`,
].map((pattern) => new RegExp(`^${pattern}$`));

/** Of `IMU.TimeUS` or `/fdm/jsbsim/simulation/sim-time-sec`, only the last part counts. */
const bareName = (name: string) =>
  lettersAndDigits(
    name
      .slice(Math.max(name.lastIndexOf('.', name.length - 2), name.lastIndexOf('/', name.length - 4)) + 1)
      .normalize('NFKC')
      .toLowerCase(),
  );

/** How likely a column is to be the time, from 0 (most); Infinity if it is not. `T [N]` is a thrust. */
export function timeRank({ name, unit }: Heading): number {
  const bare = bareName(name);
  const rank = TIME_NAMES.findIndex((pattern) => pattern.test(bare));
  return rank < 0 || (parseUnit(unit).length > 0 && secondsPer(unit) === undefined) ? Infinity : rank;
}

/** From this rank on, a name for time could as well be its unit: UTC, seconds. */
export const UNIT_LIKE_RANK = 4;

/** Whether the name says time beyond doubt, as a lone `T` or `ms` does not. */
export const isSurelyTime = (heading: Heading): boolean => timeRank(heading) < 3;

/** The column that the user named, else the likeliest by name; -1 if there is none. */
export function findTimeColumn(headings: readonly Heading[], reading: Reading): number {
  const { time } = reading.settings;
  if (time === undefined) {
    let [likeliest, best] = [-1, Infinity];
    for (let column = 0; column < headings.length && best > 0; column++) {
      const rank = timeRank(headings[column]);
      if (rank < best) [likeliest, best] = [column, rank];
    }
    return likeliest;
  }
  const index = indexOfName(headings, time);
  if (index >= 0) return index;
  if (/^[1-9]\d*$/.test(time) && Number(time) <= headings.length) return Number(time) - 1;
  const names = headings.map(({ name }) => name);
  return reading.fail(unknownName('time column', time, names));
}

function shareOfSteps(values: Float64Array, passes: (step: number) => boolean): number {
  let count = 0;
  for (let sample = 1; sample < values.length; sample++) if (passes(values[sample] - values[sample - 1])) count++;
  return count / Math.max(1, values.length - 1);
}

/** Drops a wild time only if it is the only one, since a signal that wanders has many that look wild. */
function withoutWildTimes(values: Float64Array): Float64Array {
  const wild = findWildTimes(values);
  return wild.length === 1 ? values.filter((_, sample) => sample !== wild[0]) : values;
}

/** Whether a column with no name rises as evenly as time does, and is no mere count of the rows. */
function looksLikeTime(values: Float64Array): boolean {
  const usual = usualStep(values);
  return usual < 1 && shareOfSteps(values, (step) => Math.abs(step - usual) < usual / 2) > 0.9;
}

/**
 * The time of a table, and which column gave it (-1 for none). `named` is what `findTimeColumn` found, and `unnamed`
 * is a first column that has no name of its own, if there is one.
 */
export function timeOfTable(
  columns: readonly Column[],
  { named, unnamed = -1 }: { named: number; unnamed?: number },
  reading: Reading,
): { time: Float64Array; index: number } {
  const { rate, time: chosen } = reading.settings;
  if (rate !== undefined) return { time: tabulate(columns[0].values().length, (sample) => sample / rate), index: -1 };
  const fromParts =
    chosen === undefined &&
    !(named >= 0 && timeRank(columns[named]) < UNIT_LIKE_RANK) &&
    timeFromParts(columns, reading);
  if (fromParts) return { time: fromParts, index: -1 };
  if (named >= 0) {
    const column = columns[named];
    const values = column.values();
    const wanders = () =>
      shareOfSteps(withoutWildTimes(values), (step) => step < 0) > 0.25 || Number.isNaN(usualStep(values));
    if (chosen !== undefined || isSurelyTime(column) || values.length < 2 || !wanders()) {
      return { time: inSeconds(column, reading), index: named };
    }
  }
  // A frequency response has no time, so its rows are numbered.
  reading.isFrequencyTable = isFrequencyTable(columns);
  if (reading.isFrequencyTable) return { time: tabulate(columns[0].values().length, (row) => row + 1), index: -1 };
  if (unnamed >= 0 && looksLikeTime(columns[unnamed].values())) {
    const { name } = columns[unnamed];
    reading.warn(
      `${name} rises evenly and is taken as time; to say so or otherwise, use ${reading.command(`time=${name}`)}.`,
    );
    return { time: inSeconds(columns[unnamed], reading), index: unnamed };
  }
  throw new NoTime(
    `${reading.source.name}: no column is named as time; give the sample rate with ${reading.command('rate=HZ')}, or time=COLUMN.`,
  );
}

const SECONDS_PER_DAY = 86_400;
/** Seconds since 1970, for the years 2001 to 2065. */
const isUnixTime = (seconds: number) => seconds > 1e9 && seconds < 3e9;

/** Time since 1970 becomes time since the midnight (UTC) before its start, which keeps the digits that matter. */
export function inSeconds(column: Column, reading: Reading): Float64Array {
  const values = column.values();
  const middle = medianOf(values);
  const stated = reading.settings.timeunit ?? statedUnit(column);
  const clock = stated === undefined && timeFromPackedClock(values, column.unit);
  if (clock) {
    reading.midnight ??= { dmy: NaN, mdy: NaN, zone: undefined };
    return clock;
  }
  const unit = stated ?? impliedUnit(column, middle, reading);
  // Dividing by 1000 is exact where multiplying by 0.001 is not.
  const perSecond = unit < 1 ? Math.round(1 / unit) : 1 / unit;
  const start = isUnixTime(middle / perSecond) ? values.find((value) => isUnixTime(value / perSecond)) : undefined;
  const ownDay = Math.floor((start ?? 0) / perSecond / SECONDS_PER_DAY);
  // A file's time columns all count from one midnight.
  const days = start === undefined ? 0 : (reading.midnight ??= { dmy: ownDay, mdy: ownDay, zone: 0 }).dmy || ownDay;
  reading.isTimeUnitAssumed = stated === undefined && unit === 1 && start === undefined;
  const origin = days * SECONDS_PER_DAY * perSecond;
  if (origin === 0) return unit === 1 ? values : values.map((value) => value / perSecond);
  // So large a number holds microseconds, and below them only its own rounding.
  return values.map((value) => Math.round(((value - origin) / perSecond) * 1e6) / 1e6);
}

function statedUnit({ name, unit }: Heading): number | undefined {
  const bare = bareName(name);
  const suffix = TIME_NAMES.find((pattern) => pattern.test(bare))?.exec(bare)?.[1];
  return secondsPer(unit) ?? secondsPer(suffix ?? '');
}

/** PX4 writes `timestamp` in microseconds; below this step, milliseconds would be as likely. */
const SURELY_MICROSECONDS = 2000;

/** A little over a second. */
const LONGEST_STEP_IN_DAYS = 1.2e-5;

function impliedUnit(column: Column, middle: number, reading: Reading): number {
  const values = column.values();
  const step = usualStep(values);
  const sinceEpoch = [1e-3, 1e-6, 1e-9].find((unit) => isUnixTime(middle * unit));
  if (sinceEpoch !== undefined) return sinceEpoch;
  if (step < LONGEST_STEP_IN_DAYS) {
    const remedy = `if it counts days, as spreadsheets do, use ${reading.command('timeunit=day')}`;
    reading.warn(`${quoted(column.name)} has no unit and rises by only ${formatNumber(step, 3)} s; ${remedy}.`);
  }
  const isCount = values.every((value) => Number.isInteger(value) || Number.isNaN(value));
  if (!bareName(column.name).includes('stamp') || !isCount || !(step > 1)) return 1;
  const subject = `${quoted(column.name)} has no unit and rises by ${formatNumber(step)}`;
  if (step < SURELY_MICROSECONDS || step > 1.5e6) {
    reading.fail(`${subject}; say what it counts with ${reading.command('timeunit=ms')} (or s, us, ns).`);
  }
  reading.warn(
    `${subject}, so it is taken as microseconds, as PX4 writes it; to say so or otherwise, use ${reading.command('timeunit=us')}.`,
  );
  return 1e-6;
}
