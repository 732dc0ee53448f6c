/** Module hooks for a Node that cannot read TypeScript: a newer one strips the types. */
import { spawnSync } from 'node:child_process';
import type { InitializeHook, LoadHook } from 'node:module';
import { fileURLToPath } from 'node:url';

const STRIP = `try {
  process.stdout.write(require('module').stripTypeScriptTypes(fs.readFileSync(process.argv[1], 'utf8')));
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}`;

let newerNode: string;

export const initialize: InitializeHook<string> = (path) => void (newerNode = path);

export const load: LoadHook = (url, context, next) => {
  if (!/^file:[^?]*\.[cm]?ts(\?|$)/.test(url)) return next(url, context);
  const path = fileURLToPath(url);
  const { status, stdout, stderr } = spawnSync(newerNode, ['--no-warnings', '-e', STRIP, path], { encoding: 'utf8' });
  if (status !== 0) throw new SyntaxError(stderr.trim());
  return { format: path.endsWith('.cts') ? 'commonjs' : 'module', source: stdout, shortCircuit: true };
};
