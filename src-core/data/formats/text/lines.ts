import { controlsIn } from '../../../base/characters.ts';
import { detectEncoding, WINDOWS_CODE_PAGE } from '../../text-encoding.ts';
import type { Reading } from '../reader.ts';

const PIECE_BYTES = 1 << 16;
const HEADER_BYTES = 1 << 12;
const LONGEST_LINE = 1 << 20;
/** A quoted cell may hold this many line ends. Past that, its opening quote is taken for a stray one. */
const MOST_JOINED_LINES = 8;
/** A Windows line end that is converted a second time gains another carriage return. */
const LINE_END = /\r{0,2}\n|\r/;
/** A spreadsheet that took each row for one cell saves it in quotes. */
const QUOTED_ROW = /^"[^",;\t]*([,;\t])[^",;\t]*\1[^"]*"$/;
const OPEN_QUOTE = /(?:^|[,;\t|]) *"(?:[^"]|"")*$/;

export interface Line {
  readonly text: string;
  /** Counted from 1. */
  readonly number: number;
}

/** Reads a file's lines piece by piece, whatever their ends, and reports progress. */
export class Lines {
  /** Of the line last returned. */
  number = 0;
  private readonly reading: Reading;
  private readonly decoder: TextDecoder;
  private offset = 0;
  private rest = '';
  private waiting: string[] = [];
  private index = 0;
  private linesTaken = 0;

  constructor(reading: Reading) {
    this.reading = reading;
    this.decoder = new TextDecoder(chooseEncoding(reading));
  }

  get fractionRead(): number {
    const unread = PIECE_BYTES * (1 - this.index / Math.max(1, this.waiting.length));
    return Math.max(0, this.offset - unread) / this.reading.source.size;
  }

  /** Whether the line last returned ran to the end of the file, with no line end. */
  get isAtEnd(): boolean {
    return !this.hasAhead(1);
  }

  next(): string | undefined {
    if (!this.hasAhead(1)) return undefined;
    this.number = ++this.linesTaken;
    return this.waiting[this.index++];
  }

  /** The next line, joined to those that follow while a quoted cell is open. */
  nextRow(): string | undefined {
    const line = this.next();
    if (line?.startsWith('"') && QUOTED_ROW.test(line)) return line.slice(1, -1);
    if (line === undefined || !hasOddQuotes(line) || !OPEN_QUOTE.test(line)) return line;
    for (let count = 1; count <= MOST_JOINED_LINES && this.hasAhead(count); count++) {
      const last = this.waiting[this.index + count - 1];
      if (!hasOddQuotes(last)) continue;
      if (!/^(?:[^"]|"")*" *(?:[,;\t|]|$)/.test(last)) break;
      this.linesTaken += count;
      return [line, ...this.waiting.slice(this.index, (this.index += count))].join(' ');
    }
    return line;
  }

  private hasAhead(count: number): boolean {
    while (this.waiting.length - this.index < count && this.offset < this.reading.source.size) this.readPiece();
    return this.waiting.length - this.index >= count;
  }

  private readPiece(): void {
    const { source, progress } = this.reading;
    if (this.offset % (16 * PIECE_BYTES) === 0) progress(this.offset / source.size);
    const bytes = source.read(this.offset, Math.min(PIECE_BYTES, source.size - this.offset));
    this.offset += PIECE_BYTES;
    const isLast = this.offset >= source.size;
    // A logger that loses power leaves zeros after its last line, and DOS ends a file with Ctrl-Z.
    const text =
      this.rest + this.decoder.decode(bytes, { stream: !isLast }).replaceAll('\0', '').replaceAll('\x1a', '');
    // A carriage return at the end of a piece may be half of a line end.
    const held = isLast ? '' : (['\r\r', '\r'].find((end) => text.endsWith(end)) ?? '');
    const lines = text.includes('\r') ? text.slice(0, text.length - held.length).split(LINE_END) : text.split('\n');
    this.rest = isLast ? '' : `${lines.pop()}${held}`;
    this.waiting = this.waiting.slice(this.index).concat(lines);
    this.index = 0;
    if (this.rest.length > LONGEST_LINE) {
      const number = this.linesTaken + this.waiting.length + 1;
      this.reading.fail('this line has over a million characters; a table needs one line for each sample.', number);
    }
  }
}

function chooseEncoding(reading: Reading): string {
  const { source, settings } = reading;
  const head = source.read(0, Math.min(source.size, PIECE_BYTES));
  const encoding = settings.encoding ?? detectEncoding(head, head.length === source.size);
  const text = new TextDecoder(encoding).decode(head.subarray(0, HEADER_BYTES)).replace(/\0+$/, '');
  if (controlsIn(text.replace(/\s/g, '')).length > 1 + text.length / 20) {
    reading.fail('this is not a text table, a MAT or GetData file, or a PX4 or ArduPilot log; export it as CSV.');
  }
  // Western words have few accents in a row; another alphabet in its own code page has nothing else.
  if (!settings.encoding && encoding === WINDOWS_CODE_PAGE && /[\u0080-\uffff]{4}/.test(text)) {
    reading.warn(`it is not in Unicode, so names may look wrong; if so, use ${reading.command('encoding=NAME')}.`);
  }
  return encoding;
}

function hasOddQuotes(line: string): boolean {
  let isOdd = false;
  for (let at = line.indexOf('"'); at >= 0; at = line.indexOf('"', at + 1)) isOdd = !isOdd;
  return isOdd;
}
