import { HighlightStyle, StreamLanguage, syntaxHighlighting } from '@codemirror/language';
import { linter, lintGutter, type Diagnostic } from '@codemirror/lint';
import type { Extension, Text } from '@codemirror/state';
import { tags } from '@lezer/highlight';
import { SourceError, UserError } from '../../src-core/base/errors.ts';
import { parseModel } from '../../src-core/model/parse.ts';
import { FUNCTION_NAMES, RESERVED_NAMES, STATEMENT_WORDS } from '../../src-core/model/vocabulary.ts';
import { keyOf } from '../../src-core/base/names.ts';

const NAME = /^[\p{L}_][\p{L}\p{N}_]*/u;

const language = StreamLanguage.define({
  languageData: { commentTokens: { line: '#' } },
  token(stream) {
    if (stream.eatSpace()) return null;
    const before = stream.string.slice(0, stream.pos);
    if (stream.match(/^#.*/)) return 'comment';
    if (stream.match(/^"[^"]*"?/)) return 'string';
    if (/^\s*\w+\s+[^\s=(]+\s*$/.test(before) && stream.match(/^\[[^\]]*\]/)) return 'typeName';
    if (stream.match(/^(\d+\.?\d*|\.\d+)([ed][+-]?\d+)?/i)) return 'number';
    if (!stream.match(NAME)) return (stream.next(), null);
    const word = keyOf(stream.current());
    if (RESERVED_NAMES.includes(word) || (before.trim() === '' && STATEMENT_WORDS.includes(word))) return 'keyword';
    return FUNCTION_NAMES.includes(word) && stream.match(/^\s*\(/, false) ? 'macroName' : null;
  },
});

const colors = HighlightStyle.define([
  { tag: tags.comment, color: 'var(--muted)', fontStyle: 'italic' },
  { tag: tags.keyword, color: 'var(--accent)', fontWeight: '600' },
  { tag: tags.macroName, color: 'var(--accent)' },
  { tag: tags.string, color: 'var(--good)' },
  { tag: tags.number, color: 'var(--error)' },
  { tag: tags.typeName, color: 'var(--warning)' },
]);

export interface Fault extends Diagnostic {
  readonly line: number;
}

/** The first fault in a model's text, if it has one. */
function faultIn(text: Text): Fault | null {
  try {
    parseModel(text.toString(), 'model');
    return null;
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    const place = error instanceof SourceError ? error : { line: 1, column: 1, reason: error.message };
    const line = text.line(Math.min(place.line, text.lines));
    const from = Math.min(line.from + place.column - 1, line.to);
    const length = NAME.exec(text.sliceString(from, line.to))?.[0].length ?? 1;
    return { from, to: Math.min(from + length, line.to), line: line.number, severity: 'error', message: place.reason };
  }
}

/** Highlighting, and faults marked in place. */
export function modelLanguage(onChecked: (fault: Fault | null) => void): Extension {
  const check = linter(
    ({ state }) => {
      const fault = faultIn(state.doc);
      onChecked(fault);
      return fault ? [fault] : [];
    },
    { delay: 250 },
  );
  return [language, syntaxHighlighting(colors), check, lintGutter()];
}
