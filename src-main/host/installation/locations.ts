import { basename, join, resolve } from 'node:path';

// Built, this code lies directly in dist/. As source, which tests run, it lies three folders down.
const packageFolder = resolve(import.meta.dirname, basename(import.meta.dirname) === 'dist' ? '..' : '../../..');

export const packagePath = (...parts: string[]): string => join(packageFolder, ...parts);
export const bundlePath = (name: string): string => packagePath('dist', name);
export const resourcePath = (...parts: string[]): string => packagePath('resources', ...parts);

/** Node loads its `os` module only when asked, which a short run can do without. */
export const homeFolder = (): string =>
  (process.platform !== 'win32' && process.env.HOME) || process.getBuiltinModule('node:os').homedir();

/** Holds preferences, copies of the examples and the histories of read-only cases. It may not exist yet. */
export function userDataFolder(): string {
  const { PEST_USER_DATA, APPDATA, XDG_DATA_HOME } = process.env;
  if (PEST_USER_DATA) return resolve(PEST_USER_DATA);
  if (process.platform === 'win32')
    return join(APPDATA || join(homeFolder(), 'AppData', 'Roaming'), 'pest-workstation');
  if (process.platform === 'darwin') return join(homeFolder(), 'Library', 'Application Support', 'pest-workstation');
  return join(XDG_DATA_HOME || join(homeFolder(), '.local', 'share'), 'pest-workstation');
}
