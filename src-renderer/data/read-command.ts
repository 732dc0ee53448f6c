import type { DataFile } from '../../src-core/status/status.ts';
import { quoteWord } from '../../src-core/base/words.ts';

/** Empty options are left out. */
export function readCommand({ file, joined = [], options }: DataFile, isAppended: boolean): string {
  const pairs = Object.entries(options)
    .filter(([, text]) => text.trim() !== '')
    .map(([key, text]) => `${key}=${quoteWord(text.trim())}`);
  return ['read', isAppended && '+append', joined.length > 0 && '+join', ...[file, ...joined].map(quoteWord), ...pairs]
    .filter(Boolean)
    .join(' ');
}
