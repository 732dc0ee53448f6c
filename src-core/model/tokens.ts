import { SourceError } from '../base/errors.ts';
import { keyOf } from '../base/names.ts';
import { withPlainMinus } from '../base/numbers.ts';
import { quoted } from '../base/wording.ts';

export interface Place {
  readonly line: number;
  readonly column: number;
}

export interface Token extends Place {
  readonly kind: 'name' | 'number' | 'text' | 'symbol' | 'lineEnd' | 'fileEnd';
  readonly text: string;
}

const BLANKS = /(?:[^\S\r\n]+|#[^\r\n]*)+/y;
const LINE_END = /\r\n?|\n/y;
const UNIT = /[^\]\r\n]*\]/y;
const WORD_PATTERNS = [
  ['name', /[\p{L}_][\p{L}\p{N}_]*/uy],
  ['number', /(?:\d+(?:\.\d*)?|\.\d+)(?:[ed][+\-\u2212]?\d+)?/iy],
  ['text', /"[^"\r\n]*"/y],
  ['symbol', /[<>=!]=|[-\u2212+*/^()[\],<>=]/y],
] as const;

/** Reads tokens on demand. A line end counts only outside brackets, so a statement continues while one is open. */
export class Tokens {
  /** The offset just after the last token that was taken. */
  takenTo = 0;
  private readonly source: string;
  private readonly file: string;
  private offset = 0;
  private line = 1;
  private lineStart = 0;
  private readonly openBrackets: Token[] = [];
  private ahead: Token | undefined;

  constructor(source: string, file: string) {
    this.source = source;
    this.file = file;
  }

  peek(): Token {
    return (this.ahead ??= this.scan());
  }

  next(): Token {
    const token = this.peek();
    this.ahead = undefined;
    this.takenTo = this.offset;
    return token;
  }

  /** Takes the next token if it is one of these symbols or words, and returns which. */
  accept<Text extends string>(...texts: readonly Text[]): Text | undefined {
    const { kind, text } = this.peek();
    const found = kind === 'symbol' || kind === 'name' ? texts.find((each) => keyOf(each) === keyOf(text)) : undefined;
    if (found) this.next();
    return found;
  }

  expect(symbol: string): void {
    if (!this.accept(symbol)) this.failExpecting(`"${symbol}"`);
  }

  expectKind(kind: Token['kind'], description: string): Token {
    return this.peek().kind === kind ? this.next() : this.failExpecting(description);
  }

  /** A unit is free text in square brackets, such as [deg/s²], so it is not split into tokens. */
  acceptUnit(): string {
    const bracket = this.peek();
    if (!this.accept('[')) return '';
    const unit = this.match(UNIT) ?? this.fail(bracket, 'This unit has no closing "]".');
    this.openBrackets.pop();
    return unit.slice(0, -1).trim();
  }

  fail(place: Place, reason: string): never {
    throw new SourceError(this.file, place, reason);
  }

  failExpecting(description: string): never {
    const token = this.peek();
    const open = this.openBrackets.findLast((bracket) => bracket !== token);
    if (open && token.kind === 'fileEnd') this.fail(open, `This "${open.text}" is never closed.`);
    const found =
      token.kind === 'lineEnd' || token.kind === 'fileEnd' ? 'the line ends' : `found ${quoted(token.text)}`;
    const hint = open && open.line < token.line ? ` The "${open.text}" on line ${open.line} is still open.` : '';
    return this.fail(token, `Expected ${description}, but ${found}.${hint}`);
  }

  private scan(): Token {
    for (;;) {
      this.match(BLANKS);
      const place = { line: this.line, column: this.offset - this.lineStart + 1 };
      if (this.offset >= this.source.length) return { kind: 'fileEnd', text: '', ...place };
      if (this.match(LINE_END) === undefined) return this.scanWord(place);
      this.line++;
      this.lineStart = this.offset;
      if (this.openBrackets.length === 0) return { kind: 'lineEnd', text: '', ...place };
    }
  }

  private scanWord({ line, column }: Place): Token {
    for (const [kind, pattern] of WORD_PATTERNS) {
      const text = this.match(pattern);
      if (text === undefined) continue;
      const token = { kind, text: kind === 'text' ? text.slice(1, -1) : withPlainMinus(text), line, column };
      if (text === '(' || text === '[') this.openBrackets.push(token);
      if (text === ')' || text === ']') this.openBrackets.pop();
      return token;
    }
    const character = this.source[this.offset];
    const reason = character === '"' ? 'This text has no closing quote.' : `Unexpected character ${quoted(character)}.`;
    return this.fail({ line, column }, reason);
  }

  private match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.offset;
    if (!pattern.test(this.source)) return undefined;
    const text = this.source.slice(this.offset, pattern.lastIndex);
    this.offset = pattern.lastIndex;
    return text;
  }
}
