/** Reads the rows of a text table into columns, and accounts for whatever in them is not a number. */
import { counted, quoted } from '../../../base/wording.ts';
import { GrowingTable } from '../growing-table.ts';
import type { Reading } from '../reader.ts';
import type { Heading } from '../time-column.ts';
import { Cells, COMMENT_MARK } from './cells.ts';
import type { Layout } from './layout.ts';
import { type NumberStyle, readNumber, readPlainNumber } from './numbers.ts';
import { StampReader } from './stamps.ts';

export interface Plan {
  readonly layout: Layout;
  readonly headings: readonly Heading[];
  readonly style: NumberStyle;
  /** The lines above the data. Files joined end to end repeat them. */
  readonly preamble: ReadonlySet<string>;
  /** The column of clock times or dates that gives the time, and a column of dates beside it; -1 for none. */
  readonly stampColumn: number;
  readonly dateColumn: number;
}

/** The first of its kind, and how many there were. */
interface Fault {
  readonly line: number;
  readonly text: string;
  count: number;
}

/** Past this share of unsound rows the layout is in doubt, so nothing is read. */
const MOST_UNSOUND = 0.05;
const MOST_CELL_WARNINGS = 5;

export class RowReader {
  private readonly plan: Plan;
  private readonly reading: Reading;
  private readonly cells: Cells;
  private readonly table: GrowingTable;
  private readonly stamps: StampReader;
  private readonly markCode: number;
  private readonly row: Float64Array;
  private readonly textCells: (Fault | undefined)[] = [];
  private readonly textColumns: number[] = [];
  private unsound: Fault | undefined;
  /** The unsound lines that look like rows. A logger's messages between the rows cast no doubt on the layout. */
  private brokenRowCount = 0;
  /** Where line numbers stop following the rows one for one. */
  private readonly jumps: { row: number; line: number }[] = [];
  private lastLine = -1;

  constructor(plan: Plan, reading: Reading) {
    this.plan = plan;
    this.reading = reading;
    this.cells = new Cells(plan.layout.separator);
    this.table = new GrowingTable(plan.headings.length, reading);
    this.stamps = new StampReader(reading);
    this.row = new Float64Array(plan.headings.length);
    this.markCode = (['.', ','] as const).find((mark) => plan.style[mark] === 'decimal')?.charCodeAt(0) ?? -1;
  }

  /** `fractionRead` is how much of the file this line and the earlier ones are. */
  add(text: string, line: number, fractionRead: number): void {
    const row = this.readCells(text, line);
    if (!row) return;
    const index = this.table.addRow(fractionRead);
    const { columns } = this.table;
    for (let column = 0; column < row.length; column++) columns[column][index] = row[column];
    if (line !== this.lastLine + 1) this.jumps.push({ row: index, line });
    this.lastLine = line;
  }

  /** Undefined for a line that is no row. */
  private readCells(text: string, line: number): Float64Array | undefined {
    const { cells, row, plan } = this;
    cells.split(text);
    const filledCount = cells.filledCount;
    if (filledCount === 0) return undefined;
    if (Number.isNaN(this.plainNumber(0)) && this.isRemark(text)) return undefined;
    const isTooLong = filledCount > row.length && !COMMENT_MARK.test(cells.text(row.length));
    if (isTooLong || cells.count < plan.layout.fewestCells) return this.leaveOut(text, line);

    let valueCount = 0;
    this.textColumns.length &&= 0;
    for (let column = 0; column < row.length; column++) {
      let value = column === plan.stampColumn ? NaN : this.plainNumber(column);
      if (Number.isNaN(value)) value = this.otherValue(column, line);
      if (!Number.isNaN(value)) valueCount++;
      row[column] = value;
    }
    if (valueCount === 0 && this.textColumns.length > 0) return this.leaveOut(text, line);
    for (const column of this.textColumns)
      (this.textCells[column] ??= { line, text: cells.text(column), count: 0 }).count++;
    return row;
  }

  /** Each column's values; undefined for a column of text. */
  finish(): { columns: (Float64Array | undefined)[]; locate: (sample: number) => string } {
    this.reportUnsound();
    let warningCount = 0;
    const columns = this.table.finish().map((values, column) => {
      const fault = this.textCells[column];
      if (!fault) return values;
      const hasNumbers = values.some((value) => !Number.isNaN(value));
      const isNearlyNumber = /^\W?\d+(?:[.,]\d+)? ?[\p{L}°%/]+$/u.test(fault.text);
      const isSuspect = hasNumbers ? (this.plan.layout.holdsValues[column] ?? true) : isNearlyNumber;
      if (isSuspect && warningCount++ < MOST_CELL_WARNINGS) {
        const more = fault.count > 1 ? `, like ${counted(fault.count - 1, 'more cell')} there` : '';
        const place = `column ${quoted(this.plan.headings[column].name)}`;
        this.reading.warn(
          `${quoted(fault.text)} in ${place} is not a number and counts as missing${more}.`,
          fault.line,
        );
      }
      return hasNumbers ? values : undefined;
    });
    const { jumps } = this;
    const locate = (sample: number) => {
      const { row, line } = jumps.findLast((jump) => jump.row <= sample) ?? jumps[0];
      return `line ${line + sample - row}`;
    };
    return { columns, locate };
  }

  private plainNumber(column: number): number {
    const { line, starts, ends, count } = this.cells;
    return column < count ? readPlainNumber(line, starts[column], ends[column], this.markCode) : NaN;
  }

  private otherValue(column: number, line: number): number {
    const { stampColumn, dateColumn, style } = this.plan;
    const text = this.cells.text(column);
    if (text === '' || column === dateColumn) return NaN;
    if (column === stampColumn) return this.stamps.read(text, dateColumn < 0 ? '' : this.cells.text(dateColumn), line);
    const value = readNumber(text, style);
    if (typeof value === 'number') return value;
    if (value === 'ambiguous') {
      const remedy = `use ${this.reading.command('decimal=comma')} or decimal=point`;
      this.reading.fail(`the mark in ${quoted(text)} may be decimal or may group thousands; ${remedy}.`, line);
    }
    this.textColumns.push(column);
    return NaN;
  }

  private isRemark(text: string): boolean {
    return COMMENT_MARK.test(text) || this.plan.preamble.has(text) || /^[\s\-=_+|]*$/.test(text);
  }

  private leaveOut(text: string, line: number): undefined {
    (this.unsound ??= { line, text, count: 0 }).count++;
    if (/^\W*\d/.test(text) || this.cells.count >= this.row.length) this.brokenRowCount++;
  }

  private reportUnsound(): void {
    if (!this.unsound) return;
    const { line, text, count } = this.unsound;
    const more = count > 1 ? `, nor ${count === 2 ? 'is' : 'are'} ${counted(count - 1, 'more line')}` : '';
    const fault = `${quoted(text)} is not a row of ${counted(this.row.length, 'cell')} with numbers${more}`;
    const isFooter = line > this.lastLine && !/^\W*\d/.test(text);
    if (!isFooter && this.brokenRowCount > Math.max(3, MOST_UNSOUND * this.table.rowCount)) {
      this.reading.fail(
        `${fault}; correct the file, or use ${this.reading.command('separator=NAME')} or skip=LINES.`,
        line,
      );
    }
    this.reading.warn(`${fault}; left out.`, line);
  }
}
