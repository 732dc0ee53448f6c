/** The comments of a model file, by the line of the statement that they speak of. */
import { splitLines } from '../../base/words.ts';

/** Lines of comment. Several statements may share one remark, which is then printed before the first of them. */
export type Remark = readonly string[];

export interface LineComments {
  /** The last comment that stands alone, which heads its section. */
  readonly heading: Remark;
  /** The comment that opens its paragraph. */
  readonly above: Remark;
  readonly beside: string;
}

export interface Comments {
  /** What the file opens with. */
  readonly opening: Remark;
  at(line: number | null): LineComments;
}

const NONE: LineComments = { heading: [], above: [], beside: '' };

/** A text or a unit may hold a `#` or a bracket of its own. */
const PIECE = /"[^"]*"|\[[^[\]"]*\]|#.*|[()[\]]/gs;

export function commentsOf(text: string): Comments {
  const found = new Map<number, LineComments>();
  let opening: Remark | undefined;
  let [heading, paragraph, waiting]: string[][] = [[], [], []];
  let statement = { ...NONE };
  let openBrackets = 0;
  splitLines(text).forEach((line, i) => {
    const isContinued = openBrackets > 0;
    const pieces = line.match(PIECE) ?? [];
    for (const piece of pieces) openBrackets += Number(/^[([]$/.test(piece)) - Number(/^[)\]]$/.test(piece));
    const written = pieces.find((piece) => piece.startsWith('#')) ?? '';
    const comment = written.replace(/^#+ ?(?:[-=*]{4,} *)?/, '').trimEnd();
    const hasCode = line.trim().length > written.trim().length;
    if (isContinued) statement.beside = `${statement.beside} ${comment}`.trim();
    else if (!hasCode && written) waiting.push(comment);
    else if (!hasCode) {
      if (waiting.length > 0 && opening) heading = waiting;
      else if (waiting.length > 0) opening = waiting;
      [paragraph, waiting] = [[], []];
    } else {
      if (waiting.length > 0 && opening) paragraph = waiting;
      opening ??= waiting;
      waiting = [];
      found.set(i + 1, (statement = { heading, above: paragraph, beside: comment.trim() }));
    }
  });
  return { opening: opening ?? [], at: (line) => found.get(line ?? 0) ?? NONE };
}
