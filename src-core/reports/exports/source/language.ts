import type { SourceLanguage } from '../../../model/operators.ts';

/** A piece of code, and what a reader is told of it. */
export interface Line {
  readonly code: string;
  readonly comment: string;
}

export interface Assignment extends Line {
  readonly name: string;
  /** Lines of comment. Any that are there start a new paragraph. */
  readonly above: readonly string[];
}

export interface Routine {
  readonly name: string;
  readonly purpose: string;
  readonly takes: readonly Argument[];
  /** Those of its arguments that it does not read. */
  readonly ignores: readonly Argument[];
  readonly body: readonly Assignment[];
  readonly results: readonly string[];
}

export type Argument = 't' | 'x' | 'u' | 'p';

export interface List {
  readonly name: string;
  readonly purpose: string;
  readonly holds: 'names' | 'numbers';
  /** A name is not yet in quotes. */
  readonly items: readonly Line[];
}

/** All that a source file says, in no language's layout. */
export interface Listing {
  /** The file's name, without its folder and extension. */
  readonly stem: string;
  readonly head: readonly string[];
  readonly lists: readonly List[];
  readonly parameters: readonly Assignment[];
  /** The source of the functions that the equations call. */
  readonly helpers: readonly string[];
  readonly routines: readonly Routine[];
}

export interface Language {
  readonly key: SourceLanguage;
  /** Its own words, and those that the layout of a file uses. The names of functions are added to them. */
  readonly reserved: RegExp;
  /** By name, the source of each function that it lacks, after any that it calls. */
  readonly helpers: Readonly<Record<string, string>>;
  /** How to use the file. */
  usage(stem: string): string;
  number(value: number): string;
  readonly pi: string;
  /** Parameters are looked up by their names as text, so that none has to change. */
  readonly fieldsAreText: boolean;
  /** A file's name must be that of a function. */
  readonly namesItsFunction: boolean;
  parameter(field: string): string;
  element(array: Argument, index: number): string;
  list(items: readonly string[]): string;
  /** How it writes `if`, or else the helper that does the work. */
  readonly choice: string | ((condition: string, ifTrue: string, ifFalse: string) => string);
  truthAsNumber(truth: string): string;
  /** The operator for a whole power, if it has one. */
  readonly wholePower: string | null;
  /** The function to use where dividing by zero must not end the program. */
  readonly safeDivision: string | null;
  layOut(listing: Listing): string;
}

const WIDTH = 110;

/** Cuts long code before a sign or after a comma, within as few brackets as it can. */
export function wrapped(code: string, taken: number): string[] {
  const lines: string[] = [];
  let line: { text: string; depth: number }[] = [];
  let depth = 0;
  const textOf = (pieces: typeof line) => pieces.map(({ text }) => text).join(' ');
  for (const text of code.split(/ (?=[-+?:] |if |else )|(?<=,) /)) {
    line.push({ text, depth });
    depth += text.replace(/[^([{]/g, '').length - text.replace(/[^)\]}]/g, '').length;
    while (line.length > 1 && taken + textOf(line).length > WIDTH) {
      const shallowest = Math.min(...line.slice(1).map((piece) => piece.depth));
      const cut = line.findLastIndex((piece) => piece.depth === shallowest);
      lines.push(textOf(line.slice(0, cut)));
      line = line.slice(cut);
    }
  }
  return [...lines, textOf(line)];
}

/** A statement whose later lines stand under the start of its code. `carry` ends each line but the last. */
export function continued(indent: string, opening: string, code: string, closing: string, carry = ''): string[] {
  const lines = wrapped(code, indent.length + opening.length);
  return lines.map(
    (line, i) => (i > 0 ? ' '.repeat(opening.length) : opening) + line + (i === lines.length - 1 ? closing : carry),
  );
}

/** How a language writes comments. */
export interface Commenter {
  lines(texts: readonly string[], indent?: string): string[];
  /** Their comments stand in one column. */
  table(rows: readonly (Line & { readonly above?: readonly string[] })[], indent: string): string[];
  /** `statement` gives the lines of one assignment. */
  body(body: readonly Assignment[], indent: string, statement: (assignment: Assignment) => string[]): string[];
}

export function commenter(mark: string, harmless: (text: string) => string = (text) => text): Commenter {
  const lines: Commenter['lines'] = (texts, indent = '') =>
    texts.map((text) => `${indent}${mark} ${harmless(text)}`.trimEnd());
  const beside = (code: string, comment: string) =>
    comment ? `${code}  ${mark} ${harmless(comment)}` : code.trimEnd();
  const opening = (above: readonly string[], indent: string, i: number) => [
    ...(above.length > 0 && i > 0 ? [''] : []),
    ...lines(above, indent),
  ];
  return {
    lines,
    table(rows, indent) {
      const width = rows.reduce((most, { code }) => Math.max(most, code.length), 0);
      return rows.flatMap(({ code, comment, above = [] }, i) => [
        ...opening(above, indent, i),
        beside(indent + code.padEnd(width), comment),
      ]);
    },
    body: (body, indent, statement) =>
      body.flatMap((assignment, i) => {
        const code = statement(assignment).map((line) => indent + line);
        return [
          ...opening(assignment.above, indent, i),
          ...code.with(-1, beside(code[code.length - 1], assignment.comment)),
        ];
      }),
  };
}

/** With a point, so that no language takes it for an integer. */
export const decimal = (value: number): string => (/^-?\d+$/.test(String(value)) ? `${value}.0` : String(value));

export const anyOf = (words: string, ...patterns: string[]): RegExp =>
  new RegExp(`^(?:${[...words.trim().split(/\s+/), ...patterns].join('|')})$`);

/** Paragraphs, with so many empty lines between them. */
export const joined = (parts: readonly (string | readonly string[])[], gap = 1): string =>
  parts
    .filter(({ length }) => length > 0)
    .map((part) => (typeof part === 'string' ? part : part.join('\n')))
    .join('\n'.repeat(gap + 1));
