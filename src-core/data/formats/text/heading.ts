import { parseUnit } from '../../units.ts';
import { type Heading, timeRank } from '../time-column.ts';

export const LONGEST_HEADING = 300;
/** From this rank on, a name for time could as well be its unit: UTC, seconds. */
const UNIT_LIKE_RANK = 4;

export const isKnownUnit = (text: string): boolean => !/^\d+$/.test(text) && parseUnit(text).length > 0;

/** Whether a row has a name for time in it, which makes it the likeliest header. */
export const namesTime = (cells: readonly string[]): boolean =>
  cells.some((cell) => timeRank(splitHeading(cell)) < UNIT_LIKE_RANK);

/** `q [rad/s]`, `Q (deg/s)`, `q, deg/s` and `t / s`. The bracket of `gyro[0]` or `Thrust (engine 0)` is part of the name. */
export function splitHeading(cell: string): Heading {
  const text = cell
    .slice(0, LONGEST_HEADING)
    .replace(/[\u200b\ufeff]/g, '')
    .replace(/^'(.*)'$/, '$1');
  const bracket = /^(.*?\S)[\s_]*(?:\[([^[\]]*)\]|\(((?:[^()]|\([^()]*\))*)\)|\{([^{}]*)\})$/.exec(text);
  if (bracket) {
    const unit = (bracket[2] ?? bracket[3] ?? bracket[4]).trim();
    const isUnit = isKnownUnit(unit) || (bracket[4] === undefined && /^(?:[^\s\d]\S*)?$/.test(unit));
    // LaTeX subscripts, as in X_{m}, are no units.
    if (isUnit && !text.includes('_{' + unit)) return { name: bracket[1].replace(/[_,]$/, ''), unit };
  }
  const [, name, unit] = /^(.+?)(?:, *| \/ | in | )([^\s,]+)$/.exec(text) ?? /^([^/]+)\/(.+)$/.exec(text) ?? [];
  const isUnit =
    unit !== undefined && isKnownUnit(unit) && !isKnownUnit(text) && (unit.length > 1 || /^[sg°]$/.test(unit));
  return isUnit ? { name: name.trim(), unit } : { name: text, unit: '' };
}
