import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setImmediate, setTimeout } from 'node:timers/promises';
import { Stopped, UserError } from '../../../src-core/base/errors.ts';
import type { SystemOutcome } from '../../../src-core/commands/command.ts';
import type { Environment } from '../../../src-core/session/environment.ts';

const MOST_OUTPUT_CHARACTERS = 1 << 20;
const POLL_MS = 50;
/** What the command started in the background may hold its output open for much longer. */
const LAST_OUTPUT_MS = 200;

/** cmd.exe cannot start in a UNC folder, and falls back on the Windows folder; pushd gives that a drive letter. The folder goes by a variable, so that it stays text. */
export function shellCall(
  command: string,
  folder: string,
  platform: string,
): { line: string; cwd: string | undefined } {
  const isUnc = platform === 'win32' && folder.startsWith('\\\\');
  return isUnc
    ? { line: `(pushd "%PEST_CASE%" || exit 1) && ${command}`, cwd: process.env.SystemRoot }
    : { line: command, cwd: folder };
}

export async function runInShell(
  command: string,
  folder: string,
  { usage, shouldStop }: Pick<Environment, 'usage' | 'shouldStop'>,
): Promise<SystemOutcome> {
  if (command.includes('\0')) throw new UserError('A system command cannot hold a NUL character.');
  // In a group of its own, Stop ends all that it started. In a script's group, the terminal's Ctrl-C does.
  const detached = usage !== 'script' && process.platform !== 'win32';
  const { line, cwd } = shellCall(command, folder, process.platform);
  const child = spawn(line, {
    shell: true,
    cwd,
    env: { ...process.env, PEST_CASE: folder },
    detached,
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  let output = '';
  const streams = [child.stdout, child.stderr];
  for (const stream of streams) {
    stream.setEncoding('utf8').on('data', (text: string) => {
      if (output.length <= MOST_OUTPUT_CHARACTERS) output += text;
    });
  }
  const closed = new Promise((resolve) => child.once('close', resolve));
  const watch = setInterval(() => {
    if (!shouldStop() || child.pid === undefined) return;
    if (detached) process.kill(-child.pid, 'SIGKILL');
    else if (process.platform === 'win32')
      spawn('taskkill', ['/pid', String(child.pid), '/t', '/f'], { stdio: 'ignore' }).on('error', () => child.kill());
    else child.kill();
    clearInterval(watch);
  }, POLL_MS);
  const [status] = (await once(child, 'exit')
    .catch(({ code }: NodeJS.ErrnoException) => {
      throw new UserError(`The system command could not be started (${code}).`);
    })
    .finally(() => clearInterval(watch))) as [number | null];
  await Promise.race([closed, setTimeout(LAST_OUTPUT_MS, null, { ref: false }).then(() => setImmediate())]);
  for (const stream of streams) stream.destroy();
  if (shouldStop()) throw new Stopped();
  const isCut = output.length > MOST_OUTPUT_CHARACTERS;
  return { status, output: isCut ? `${output.slice(0, MOST_OUTPUT_CHARACTERS)}\n(The rest is not shown.)` : output };
}
