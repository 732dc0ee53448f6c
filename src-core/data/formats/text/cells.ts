/** In order of preference, where two would serve equally. A blank stands for any run of blanks and tabs. */
export const SEPARATORS = { tab: '\t', semicolon: ';', bar: '|', comma: ',', blank: ' ' } as const;
export type Separator = (typeof SEPARATORS)[keyof typeof SEPARATORS];

const [TAB, SPACE, QUOTE, MINUS] = [9, 32, 34, 45];
/** In Fortran's fixed columns, a negative number can touch the number before it. */
const TOUCHING_NUMBER = /(?<=\.\d{1,20}(?:[ed][+-]\d\d)?)-\d{0,20}\./iy;

/** Finds the cells of one line after another, without making a string of each. */
export class Cells {
  line = '';
  count = 0;
  /** Each cell's bounds in the line, without its padding and quotes. */
  readonly starts: number[] = [];
  readonly ends: number[] = [];
  private readonly separator: Separator;

  constructor(separator: Separator) {
    this.separator = separator;
  }

  split(line: string): void {
    const { separator, starts, ends } = this;
    let { length } = line;
    // A spreadsheet that expected another separator pads the rows with its own.
    while (length > 0 && line[length - 1] !== separator && ',;'.includes(line[length - 1])) length--;
    const byBlanks = separator === ' ';
    const tabPads = separator !== '\t';
    let count = 0;
    for (let at = 0; at <= length; at++) {
      while (at < length && isPadding(line.charCodeAt(at), tabPads)) at++;
      if (byBlanks && at === length) break;
      const start = at;
      const closer = at < length && line.charCodeAt(at) === QUOTE ? closingQuote(line, at) : -1;
      if (closer >= 0) at = closer;
      if (byBlanks) at = endOfWord(line, at, length);
      else if ((at = line.indexOf(separator, at)) < 0) at = length;
      let end = at;
      if (byBlanks && line.charCodeAt(at) === MINUS) at--;
      while (end > start && isPadding(line.charCodeAt(end - 1), true)) end--;
      const quotes = closer >= 0 && closer === end - 1 ? 1 : 0;
      starts[count] = start + quotes;
      ends[count++] = end - quotes;
    }
    this.line = line;
    this.count = count;
  }

  /** The number of cells up to the last that is not empty. */
  get filledCount(): number {
    let count = this.count;
    while (count > 0 && this.starts[count - 1] === this.ends[count - 1]) count--;
    return count;
  }

  text(index: number): string {
    return index < this.count ? this.line.slice(this.starts[index], this.ends[index]).replaceAll('""', '"').trim() : '';
  }
}

const isPadding = (code: number, tabPads: boolean) => code === SPACE || (tabPads && code === TAB);

function endOfWord(line: string, start: number, length: number): number {
  for (let at = start + 1; at < length; at++) {
    const code = line.charCodeAt(at);
    if (isPadding(code, true)) return at;
    if (code !== MINUS) continue;
    TOUCHING_NUMBER.lastIndex = at;
    if (TOUCHING_NUMBER.test(line)) return at;
  }
  return length;
}

function closingQuote(line: string, opener: number): number {
  let at = line.indexOf('"', opener + 1);
  while (at >= 0 && line[at + 1] === '"') at = line.indexOf('"', at + 2);
  return at;
}

/** A line's cells, without the empty ones at its end. */
export function splitCells(line: string, separator: Separator): string[] {
  const cells = new Cells(separator);
  cells.split(line);
  return Array.from({ length: cells.filledCount }, (_, index) => cells.text(index));
}

/** `#N/A` in a first column is a spreadsheet's missing value, and no comment. */
export const COMMENT_MARK = /^\s*(?:#(?!N\/A|[A-Z/0]+[!?])+|%+|\/\/+|!+|```)/;
