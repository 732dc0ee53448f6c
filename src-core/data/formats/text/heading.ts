import { parseUnit } from '../../units.ts';
import { type Heading, timeRank, UNIT_LIKE_RANK } from '../time-column.ts';

export const LONGEST_HEADING = 300;

/** East Asian keyboards give these for brackets and letters. */
const FULL_WIDTH = /[\uff01-\uff5e]/g;

/** Units that are as likely the end of a name, as in `q bar`, `alpha min` and `w/m`. */
const ORDINARY_WORD = /^(?:[A-Z]|[hjmnw]|[Bb]ar|[Mm]in|[Ii]n|[Hh][Pp]|[Gg][Ss])$/;

export const isKnownUnit = (text: string): boolean => !/^\d+$/.test(text) && parseUnit(text).length > 0;

/** Whether a row has a name for time in it, which makes it the likeliest header. */
export const namesTime = (cells: readonly string[]): boolean =>
  cells.some((cell) => timeRank(splitHeading(cell)) < UNIT_LIKE_RANK);

/** `q [rad/s]`, `Q (deg/s)`, `q, deg/s` and `t / s`. The bracket of `gyro[0]` or `Thrust (engine 0)` is part of the name. */
export function splitHeading(cell: string): Heading {
  const text = cell
    .slice(0, LONGEST_HEADING)
    .replace(/[\u200b\ufeff]/g, '')
    .replace(FULL_WIDTH, (wide) => wide.normalize('NFKC'))
    .replace(/^'(.*)'$/, '$1');
  const bracket = /^(.*?\S)[\s_]*(?:\[([^[\]]*)\]|\(((?:[^()]|\([^()]*\))*)\)|\{([^{}]*)\})$/.exec(text);
  if (bracket) {
    const unit = (bracket[2] ?? bracket[3] ?? bracket[4]).trim();
    const isUnit = isKnownUnit(unit) || (bracket[4] === undefined && /^(?:[^\s\d]\S*)?$/.test(unit));
    // LaTeX subscripts, as in X_{m}, are no units.
    if (isUnit && !text.includes('_{' + unit)) return { name: bracket[1].replace(/[_,]$/, ''), unit };
  }
  return splitAtMark(text) ?? { name: text, unit: '' };
}

/** At the first mark that a unit follows, so that `q_deg/s` is not in seconds. X-Plane pads both parts with underscores. */
function splitAtMark(text: string): Heading | undefined {
  if (isKnownUnit(text)) return undefined;
  for (const { 0: mark, index } of text.matchAll(/[,:][ _]*| ?\/ ?| in | |_(?=[a-z]+\/)/gi)) {
    const [name, unit] = [text.slice(0, index).replace(/^_+/, '').trim(), text.slice(index + mark.length)];
    const isPlainMark = /^[,:]|^ [/i]/.test(mark);
    const isInBracket = /\([^)]*$|\[[^\]]*$/.test(name);
    if (name && !isInBracket && isKnownUnit(unit) && (isPlainMark || !ORDINARY_WORD.test(unit))) return { name, unit };
  }
  return undefined;
}
