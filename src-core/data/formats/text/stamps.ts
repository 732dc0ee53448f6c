/** Clock times and dates, as seconds since the midnight before the first. */
import { quoted } from '../../../base/wording.ts';
import { finiteOrMissing } from '../../../signal/series.ts';
import type { Reading } from '../reader.ts';

const MONTHS = 'jan feb mar apr may jun jul aug sep oct nov dec'.split(' ');
const DATE = String.raw`(\d{4}|\d\d?)[-/. ](\d\d?|[a-z]{3})[-/. ](\d{4}|\d\d?)`;
/** An IRIG day of the year, hours, minutes, seconds, their fraction, AM or PM, and a zone. */
const CLOCK = String.raw`(?:(\d{3})[: ](?=\d\d:\d\d:))?(\d{1,3}):(\d\d?)(?::(\d\d?))?(?:[.,](\d+)|:(\d{3}))? ?([ap]m)? ?(?:z|utc|gmt)?(?:([+-])(\d\d):?(\d\d)?)?`;
const DATE_ONLY = new RegExp(`^${DATE}$`, 'i');
const STAMP = new RegExp(`^(?:(${DATE})(?:[t_]|,? +))?${CLOCK}$`, 'i');
const [HOUR, DAY] = [3600, 86_400];

/** MATLAB writes a duration as `0.02 sec`. */
const DURATION = /^(-?\d+(?:\.\d*)?(?:e[+-]\d+)?) ?(?:s|secs?|seconds?)$/i;
const LONGEST_STAMP = 60;

/** Other spellings, and how each becomes the usual one. */
const RESPELLINGS: readonly (readonly [RegExp, string])[] = [
  [/^(\d{4})(\d\d)(\d\d)[t_ -](\d\d):?(\d\d):?(\d\d)/i, '$1-$2-$3T$4:$5:$6'],
  [/^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? +/i, ''],
  [/^([a-z]{3})[a-z]*\.? +(\d\d?),? (\d{4})/i, '$2-$1-$3'],
  [/^([a-z]{3}) +(\d\d?) (\S+) (\d{4})$/i, '$2-$1-$4 $3'],
  [/^(\d\d?) ([a-z]{3})[a-z]+ (\d{4})/i, '$1-$2-$3'],
  [/^(\d{4})年(\d\d?)月(\d\d?)日/, '$1-$2-$3'],
  // The days of a pandas Timedelta count as IRIG's do.
  [/^(\d) days?,? (?=\d\d:)/, '00$1:'],
  [/ [A-Z]{2,4}T$/, ''],
];

const respelled = (text: string) =>
  text.length > LONGEST_STAMP ? '' : RESPELLINGS.reduce((result, [from, to]) => result.replace(from, to), text);
const hasSeveralNumbers = (text: string) => /\d\D+\d/.test(text);
const matchStamp = (text: string) =>
  hasSeveralNumbers(text) ? (STAMP.exec(text) ?? STAMP.exec(respelled(text))) : null;

function matchDate(text: string): RegExpExecArray | null {
  if (!hasSeveralNumbers(text)) return null;
  return DATE_ONLY.exec(text) ?? (text.includes(':') ? null : DATE_ONLY.exec(respelled(text)));
}

export const isDate = (text: string): boolean => matchDate(text) !== null;
export const isStamp = (text: string): boolean => matchStamp(text) !== null || (/\d/.test(text) && DURATION.test(text));
export const isStampWithDate = (text: string): boolean => matchStamp(text)?.[1] !== undefined;

/** Days since 1970; NaN if there is no such date. */
function dayNumber(year: number, month: number, day: number): number {
  const date = new Date(Date.UTC(year < 100 ? 2000 + year : year, month - 1, day));
  return date.getUTCMonth() === month - 1 ? date.getTime() / 1000 / DAY : NaN;
}

/** The day that a date names if its day comes before its month, and if after. */
function readDate(text: string): { dmy: number; mdy: number } {
  const [, first = '', middle = '', last = ''] = matchDate(text) ?? [];
  const namedMonth = MONTHS.indexOf(middle.toLowerCase()) + 1;
  const [a, b, c] = [Number(first), namedMonth || Number(middle), Number(last)];
  const dmy = first.length === 4 ? dayNumber(a, b, c) : dayNumber(c, b, a);
  const isSure = first.length === 4 || namedMonth > 0 || text.includes('.');
  return { dmy, mdy: isSure ? dmy : dayNumber(c, a, b) };
}

/** Reads the stamps of one column in order. */
export class StampReader {
  private readonly reading: Reading;
  private date = '';
  /** Seconds from the first midnight to that of the current day. */
  private origin = 0;
  private previous = NaN;
  private firstZone: number | undefined;
  private firstYearDay: number | undefined;

  constructor(reading: Reading) {
    this.reading = reading;
  }

  /** NaN if the text is no stamp. `dateCell` is from a date column, if the table has one. */
  read(text: string, dateCell: string, line: number): number {
    const match = matchStamp(text);
    if (!match)
      return isDate(text) ? this.read('0:00:00', text, line) : finiteOrMissing(Number(DURATION.exec(text)?.[1]));
    const [, date = dateCell, , , , yearDay, first, second, third, decimals, milliseconds, half, ...zone] = match;
    const fraction = decimals ?? milliseconds;
    const isMinutes = third === undefined && !date && !half && this.meansMinutes(text, fraction !== undefined, line);
    const hours = half ? (Number(first) % 12) + (/p/i.test(half) ? 12 : 0) : Number(first);
    let seconds = isMinutes ? hours * 60 + Number(second) : hours * HOUR + Number(second) * 60 + Number(third ?? 0);

    const zoneOffset = zone[0] ? Number(`${zone[0]}1`) * (Number(zone[1]) * HOUR + Number(zone[2] ?? 0) * 60) : 0;
    seconds -= zoneOffset - (this.firstZone ??= zoneOffset);
    this.reading.midnight ??= {
      ...readDate(date),
      zone: zone[0] || /(z|utc|gmt)$/i.test(text) ? zoneOffset : undefined,
    };
    if (yearDay) this.origin = (Number(yearDay) - (this.firstYearDay ??= Number(yearDay))) * DAY;
    else if (isDate(date)) this.moveTo(date, line);
    else this.passMidnight(seconds, isMinutes ? HOUR : DAY);

    const whole = this.origin + seconds;
    // Joining the digits gives exactly the number that the same time written in seconds would.
    return whole >= 0 ? Number(`${whole}.${fraction ?? 0}`) : whole + Number(`0.${fraction ?? 0}`);
  }

  /** Whether two numbers are minutes and seconds, and not hours and minutes. */
  private meansMinutes(text: string, hasFraction: boolean, line: number): boolean {
    const { timeunit } = this.reading.settings;
    if (hasFraction || timeunit !== undefined) return hasFraction || timeunit === 1;
    const remedy = `use ${this.reading.command('timeunit=s')} for the first, or timeunit=min`;
    return this.reading.fail(`${quoted(text)} may be minutes:seconds or hours:minutes; ${remedy}.`, line);
  }

  /** A clock that falls from the end of its period to the start has gone round. The reverse undoes a wild stamp. */
  private passMidnight(seconds: number, period: number): void {
    if (this.previous - seconds > 0.9 * period) this.origin += period;
    else if (seconds - this.previous > 0.9 * period && this.origin > 0) this.origin -= period;
    this.previous = seconds;
  }

  /** Only the days between dates matter, so 01/02/2024 is in doubt only if another date follows, and not next day. */
  private moveTo(date: string, line: number): void {
    if (this.date !== '' && date !== this.date) {
      const [from, to] = [readDate(this.date), readDate(date)];
      const { dates } = this.reading.settings;
      const orders = dates ? [dates] : (['dmy', 'mdy'] as const);
      const steps = orders.map((order) => to[order] - from[order]).filter(Number.isFinite);
      if (!steps.includes(1) && new Set(steps).size !== 1) {
        const remedy = `correct it, or use ${this.reading.command('dates=dmy')} or dates=mdy`;
        this.reading.fail(`cannot tell how many days ${quoted(date)} is after ${quoted(this.date)}; ${remedy}.`, line);
      }
      this.origin += (steps.includes(1) ? 1 : steps[0]) * DAY;
    }
    this.date = date;
  }
}
