/** Runs a user's model module. This must stay a part that is loaded on demand: kept bytecode cannot import. */
import { register } from 'node:module';
import { pathToFileURL } from 'node:url';
import { describeError, UserError } from '../../../src-core/base/errors.ts';
import { bundlePath } from '../installation/locations.ts';
import { newerNode } from '../installation/node-version.ts';

// The build would turn a plain import() into require().
// eslint-disable-next-line @typescript-eslint/no-implied-eval
const load = new Function('address', 'return import(address)') as (address: string) => Promise<{ default?: unknown }>;

let modulesLoaded = 0;

async function importAfresh(path: string): Promise<unknown> {
  // The query makes Node read an edited module again.
  const attempt = async () => (await load(`${pathToFileURL(path).href}?${++modulesLoaded}`)).default;
  try {
    return await attempt();
  } catch (error) {
    if ((error as NodeJS.ErrnoException | null)?.code !== 'ERR_UNKNOWN_FILE_EXTENSION') throw error;
    register(pathToFileURL(bundlePath('typescript-hook.js')), { data: newerNode('a TypeScript module', '22.18') });
    return attempt();
  }
}

export async function loadModule(path: string, name: string): Promise<unknown> {
  try {
    return await importAfresh(path);
  } catch (error) {
    const reason = error instanceof UserError ? error : new UserError(String(error));
    throw new UserError(`${name}: ${describeError(reason).replace(/\.?$/, '.')}`);
  }
}
