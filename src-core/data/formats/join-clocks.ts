/** Brings the clocks of files that are joined to one origin, and refuses those that cannot be. */
import { UserError } from '../../base/errors.ts';
import { formatNumber } from '../../base/numbers.ts';
import { statisticsOf } from '../../signal/series.ts';
import type { Settings } from './options.ts';
import type { Midnight } from './reader.ts';

export interface Clock {
  readonly file: string;
  readonly time: Float64Array;
  readonly midnight: Midnight | undefined;
  readonly isTimeUnitAssumed: boolean;
}

const DAY = 86_400;

/** Its times, counted from the midnight of `first`. A file that names no zone is in the other's. */
export function onClockOf(first: Clock, { file, time, midnight }: Clock, { dates }: Settings): Float64Array {
  if (!first.midnight || !midnight) return time;
  const from = first.midnight;
  const steps = (dates ? [dates] : (['dmy', 'mdy'] as const))
    .map((order) => midnight[order] - from[order])
    .filter(Number.isFinite);
  const near = steps.filter((days) => Math.abs(days) <= 1);
  if (near.length === 0 && new Set(steps).size > 1)
    throw new UserError(`Cannot tell how many days ${file} is after ${first.file}; give dates=dmy or dates=mdy.`);
  const zones = (from.zone ?? NaN) - (midnight.zone ?? NaN) || 0;
  // With no dates, two clocks are taken to be under half a day apart.
  const days = near.at(0) ?? steps.at(0) ?? (Math.round((first.time[0] - time[0] - zones) / DAY) || 0);
  return days === 0 && zones === 0 ? time : time.map((seconds) => seconds + days * DAY + zones);
}

/** In samples. A clock that stays back for so long has restarted, and has not merely had a wild stamp. */
const LASTING = 5;
/** Two files overlap if they share this much of the longer one's time, or more than a few of its samples. */
const LEAST_SHARED = 0.01;

/**
 * A file is taken to count ms or us if, read so, it shares this much of the time that it and another cover together.
 */
const NEARLY_ALL = 0.8;
const SMALL_UNITS = { ms: 1e3, us: 1e6 };

export function checkClocks(clocks: readonly Clock[]): void {
  for (const { file, time } of clocks) {
    const restart = time.findIndex((now, i) => now < time[i - 1] && time[i + LASTING] < time[i - LASTING]);
    if (restart >= 0)
      throw new UserError(
        `The time of ${file} starts again at its sample ${restart + 1}, so it cannot be joined by time; cut the file there.`,
      );
  }
  const all = clocks.map((clock) => ({ ...clock, ...statisticsOf(clock.time) }));
  const long = all.filter(({ time }) => time.length > LASTING);
  // A few events need cover no time, so they are judged only if they lie far from every record.
  const isFar = ({ min, max }: (typeof all)[number]) =>
    min < max &&
    long.length > 0 &&
    long.every((other) => min < 2 * other.min - other.max || max > 2 * other.max - other.min);
  const spans = all.filter((each) => long.includes(each) || isFar(each));
  const describe = ({ file, min, max }: (typeof spans)[number]) =>
    `${file} runs from ${formatNumber(min, 8)} to ${formatNumber(max, 8)} s`;
  for (const own of spans) {
    const others = spans.filter((other) => other !== own);
    const meets = (other: typeof own) => {
      const shared = Math.min(own.max, other.max) - Math.max(own.min, other.min);
      const [longer, shorter] = [own, other].sort((a, b) => b.max - b.min - (a.max - a.min));
      const inBoth = longer.time.filter((now) => now >= shorter.min && now <= shorter.max).length;
      return shared > 0 && (inBoth > LASTING || shared > LEAST_SHARED * (longer.max - longer.min));
    };
    if (others.length > 0 && !others.some(meets))
      throw new UserError(
        `${describe(own)}, and ${describe(others[0])}, so they share next to no time. If one counts milliseconds, head its column time [ms]; if one follows the other, use +append.`,
      );
    for (const [unit, perSecond] of own.isTimeUnitAssumed ? Object.entries(SMALL_UNITS) : []) {
      const [min, max] = [own.min / perSecond, own.max / perSecond];
      const match = others.find(
        (other) =>
          Math.min(max, other.max) - Math.max(min, other.min) >
          NEARLY_ALL * (Math.max(max, other.max) - Math.min(min, other.min)),
      );
      if (match)
        throw new UserError(
          `${describe(own)}, and ${describe(match)}, so the first may count ${unit}; head its column time [${unit}], or else time [s].`,
        );
    }
  }
}
