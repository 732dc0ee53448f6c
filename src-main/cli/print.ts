import { writeSync } from 'node:fs';
import { replaceControls } from '../../src-core/base/characters.ts';
import type { ConsoleLine } from '../../src-core/protocol/messages.ts';

const [STDOUT, STDERR] = [1, 2];
const PREFIXES: Partial<Record<ConsoleLine['kind'], string>> = { command: '> ', warning: 'Warning: ' };

/** Written at once, because a fit never returns to the event loop; and without streams, which are slow to load. */
export function writeText(text: string, toStderr = false): void {
  // A Windows console needs the stream's conversion from UTF-8.
  if (process.platform === 'win32') return void (toStderr ? process.stderr : process.stdout).write(text);
  const bytes = Buffer.from(text);
  for (let done = 0; done < bytes.length;) {
    try {
      done += writeSync(toStderr ? STDERR : STDOUT, bytes, done);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      // The reader has had enough, as `head` does. The commands still run to their end.
      if (code === 'EPIPE') return;
      if (code !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
    }
  }
}

/** Warnings and errors go to standard error in any case. Control characters from a file never reach the terminal. */
export function printLines(lines: readonly ConsoleLine[], toStderr = false): void {
  const isAside = ({ kind }: ConsoleLine) => toStderr || kind === 'warning' || kind === 'error';
  let batch = '';
  lines.forEach((line, i) => {
    const text = line.kind === 'help' ? line.text.replaceAll('`', '') : line.text;
    batch += `${PREFIXES[line.kind] ?? ''}${replaceControls(text, '\uFFFD', '\t')}\n`;
    if (i + 1 < lines.length && isAside(lines[i + 1]) === isAside(line)) return;
    writeText(batch, isAside(line));
    batch = '';
  });
}
