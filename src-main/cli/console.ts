import { type CompleterResult, createInterface, type Interface } from 'node:readline';
import { CaseThread } from '../host/case/case-thread.ts';
import { readList, writeSettings } from '../host/files/user-settings.ts';
import { EventPrinter } from './event-printer.ts';
import { printLines } from './print.ts';
import { onEndingSignal } from './signals.ts';

const PROMPT = 'pest command: ';
const REMEMBERED_LINES = 1000;

async function completions(thread: CaseThread, line: string): Promise<CompleterResult> {
  const { start, candidates } = await thread.call('complete', line).catch(() => ({ start: 0, candidates: [] }));
  return [candidates, line.slice(start)];
}

function lineEditor(thread: CaseThread): Interface {
  return createInterface({
    input: process.stdin,
    output: process.stdout,
    prompt: PROMPT,
    history: readList('console-history'),
    historySize: REMEMBERED_LINES,
    removeHistoryDuplicates: true,
    completer: (line: string, done: (error: null, result: CompleterResult) => void) =>
      void completions(thread, line).then((result) => done(null, result)),
  }).on('history', (lines) => writeSettings('console-history', lines));
}

/**
 * Takes commands at a terminal's prompt, or from a pipe. A failed command does not end it; from a pipe or a file
 * it makes the exit status 1. The case runs in its own thread, so that Ctrl-C is heard during a fit.
 */
export async function runConsole(path: string): Promise<number> {
  const isTerminal = process.stdin.isTTY && process.stdout.isTTY;
  let [isOpen, isRunning, isEnding, isInputOpen] = [false, false, false, true];
  /** Stop drops the lines that were pasted or typed ahead. */
  let [linesTyped, linesTaken, linesToDrop] = [0, 0, 0];
  const printer = new EventPrinter();
  const thread = new CaseThread(
    { path, usage: 'terminal', allowSystem: true, reviewsWhenIdle: isTerminal },
    (event) => {
      // A review may end while the user is typing.
      const isAtPrompt = isTerminal && isOpen && !isRunning && !isEnding && event.type === 'console';
      if (isAtPrompt) process.stdout.write('\r\x1b[K');
      printer.print(event);
      if (isAtPrompt && isInputOpen) input.prompt(true);
      if (event.type === 'exit') isEnding = true;
    },
  );
  let hasFailed = (await thread.open()) !== null;
  const input = isTerminal ? lineEditor(thread) : createInterface({ input: process.stdin, crlfDelay: Infinity });

  isOpen = true;

  function prompt(): void {
    printer.clearProgress();
    if (isTerminal && isInputOpen) input.prompt();
  }

  function stop(): void {
    linesToDrop = linesTyped;
    thread.stop();
  }

  function interrupt(): void {
    if (isRunning) return stop();
    if (input.line === '') process.stdout.write('\nTo leave, type quit or press Ctrl-D.\n');
    input.write(null, { ctrl: true, name: 'e' });
    input.write(null, { ctrl: true, name: 'u' });
    prompt();
  }

  input.on('line', () => linesTyped++);
  input.on('SIGINT', interrupt).on('close', () => (isInputOpen = false));
  const release = onEndingSignal((signal) => {
    if (signal === 'SIGINT' && isTerminal) return interrupt();
    thread.stop();
    isEnding = hasFailed = true;
    input.close();
  });

  prompt();
  for await (const line of input) {
    if (++linesTaken <= linesToDrop) {
      printLines([{ kind: 'warning', text: `Not run, because of Stop: ${line}` }]);
      prompt();
      continue;
    }
    isRunning = true;
    // A thread that died has said so in a console event.
    const { ok } = await thread.call('command', line).catch(() => ({ ok: false }));
    isRunning = false;
    hasFailed ||= !ok;
    if (isEnding) break;
    prompt();
  }
  input.close();
  // After Ctrl-D the cursor still stands behind the prompt.
  if (isTerminal && !isEnding) process.stdout.write('\n');
  process.stdin.destroy();
  await thread.close();
  release();
  return hasFailed && !isTerminal ? 1 : 0;
}
