import { spawn, spawnSync } from 'node:child_process';
import { PEST } from './paths.ts';
import { scratchFolder } from './scratch.ts';

export { PEST, SYSTEM_NODE } from './paths.ts';

/** The environment for a program under test: it never touches the real user's data folder. */
export const testEnvironment = (env = {}) => ({
  ...process.env,
  PEST_USER_DATA: env.PEST_USER_DATA ?? scratchFolder(),
  ...env,
});

/** Runs the built command to its end. Options: `input`, `cwd`, `env`, `node`, `entry`, and those of spawnSync. */
export function pest(args, { node = process.execPath, entry = PEST, env = {}, ...options } = {}) {
  const { status, stdout, stderr, error } = spawnSync(node, [entry, ...args], {
    encoding: 'utf8',
    maxBuffer: Infinity,
    timeout: 110_000,
    env: testEnvironment(env),
    ...options,
  });
  if (error) throw error;
  return { status, stdout, stderr };
}

/** Starts the built command and leaves it running. `waitFor` gives the match once its output, of either kind, has one. */
export function startPest(args, { node = process.execPath, entry = PEST, env = {}, ...options } = {}) {
  const child = spawn(node, [entry, ...args], { env: testEnvironment(env), ...options });
  const output = { stdout: '', stderr: '' };
  const watchers = new Set();
  for (const stream of ['stdout', 'stderr']) {
    child[stream].setEncoding('utf8').on('data', (text) => {
      output[stream] += text;
      for (const look of watchers) look();
    });
  }
  // Writing to a program that a test has just killed is no fault.
  child.stdin.on('error', () => {});
  const ended = new Promise((resolve) => child.on('close', (status) => resolve({ status, ...output })));
  const waitFor = (pattern) =>
    new Promise((resolve, reject) => {
      const look = () => {
        const match = pattern.exec(output.stdout) ?? pattern.exec(output.stderr);
        if (match) resolve(match);
      };
      watchers.add(look);
      look();
      ended.then(() => reject(new Error(`pest ended without ${pattern}:\n${output.stdout}${output.stderr}`)));
    });
  const stop = (signal = 'SIGTERM') => (child.kill(signal), ended);
  return { child, output, ended, waitFor, stop };
}
