/** Text for the comments of an exported file. */
import { flow } from '../../base/columns.ts';

/** Users' text on one line, with nothing that could end a comment or reverse the direction of writing. */
export const asOneLine = (text: string): string =>
  text.replace(/[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}\uFFFE\uFFFF]/gu, ' ').trimEnd();

export const describe = (
  { unit, description }: { unit: string; description: string },
  ...more: (string | false)[]
): string => asOneLine(`${unit && `[${unit}] `}${[description, ...more].filter(Boolean).join('; ')}`);

export const paragraph = (text: string): string[] => flow(text.split(' '), '', ' ');
