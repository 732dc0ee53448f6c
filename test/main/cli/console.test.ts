import { expect, onTestFinished, test } from 'vitest';
import { PEST, pest, startPest, SYSTEM_NODE } from '../../support/pest.ts';
import { scratchExample, scratchFolder } from '../../support/scratch.ts';
import { slowCase } from '../slow-case.ts';

test('commands come from standard input, with any line ending and no prompt', () => {
  const input = 'set title "Piped é"\r\n\r\niterate 30\nshow title';
  const { status, stdout } = pest(['console'], { cwd: scratchExample('longitudinal'), input, node: SYSTEM_NODE });
  expect([status, stdout]).toEqual([0, expect.stringMatching(/converged[^]*Piped é/i)]);
  expect(stdout).not.toContain('pest command');
});

test('a failed command does not end it, but sets the exit status; abort does end it', () => {
  const input = 'nonsense\nset title "After"\nshow title\nabort\nset title "Too late"\nshow title\n';
  const { status, stdout, stderr } = pest(['console', scratchExample('longitudinal')], { input });
  expect([status, stderr]).toEqual([1, expect.stringContaining('nonsense')]);
  expect(stdout).toContain('After');
  expect(stdout).not.toContain('Too late');
});

/** Starts the console on a pseudo-terminal. `type` gives what appeared, once `answer` has. */
function openTerminal(folder, userData) {
  const env = { PEST_USER_DATA: userData, TERM: 'xterm', SHELL: '/bin/sh', NODE: SYSTEM_NODE, PEST };
  const command = 'stty columns 200; exec "$NODE" "$PEST" console';
  const terminal = startPest(['--command', command, '/dev/null'], { node: 'script', entry: '-qe', cwd: folder, env });
  onTestFinished(() => terminal.stop('SIGKILL'));
  async function type(keys, answer) {
    terminal.output.stdout = '';
    terminal.child.stdin.write(keys);
    return (await terminal.waitFor(answer)).input;
  }
  return { type, leave: () => (terminal.child.stdin.write('\x04'), terminal.ended) };
}

const PROMPT = /pest command: /;

// The pseudo-terminal comes from util-linux's `script`.
test.runIf(process.platform === 'linux')(
  'in a terminal: completion, editing, Ctrl-C in a fit and at the prompt, and history that lasts',
  async () => {
    const [folder, userData] = [slowCase(), scratchFolder()];
    const first = openTerminal(folder, userData);
    const costAfter = async (keys) =>
      Number(/cost is ([\d.]+)/.exec(await first.type(keys, /cost is[^]*command: /))[1]);
    await first.type('', PROMPT);
    await first.type('ite', /ite/);
    await first.type('\t', /rate/);
    const startCost = await costAfter(' 0\r');
    await first.type('do endless\r', /iteration 2/);
    await first.type('\x03', PROMPT);
    expect(await costAfter('iterate 0\r')).toBeLessThan(startCost);
    await first.type('half a line\x03', PROMPT);
    await first.type('how msgLevel\x01s\r', /\nmsgLevel.*\d[^]*command: /);
    expect(await first.leave()).toMatchObject({ status: 0, stdout: expect.stringMatching(/unsaved work.*revert \d/) });

    const second = openTerminal(folder, userData);
    await second.type('', PROMPT);
    await second.type('\x1b[A', /show msgLevel/);
    await second.type('\x03', PROMPT);
    expect((await second.leave()).status).toBe(0);
  },
);
