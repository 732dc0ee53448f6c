import { homedir } from 'node:os';
import { basename, join, resolve } from 'node:path';

// Built, this code lies directly in dist/. As source, which tests run, it lies three folders down.
const packageFolder = resolve(import.meta.dirname, basename(import.meta.dirname) === 'dist' ? '..' : '../../..');

export const packagePath = (...parts: string[]): string => join(packageFolder, ...parts);
export const bundlePath = (name: string): string => packagePath('dist', name);
export const resourcePath = (...parts: string[]): string => packagePath('resources', ...parts);

/** Holds preferences, copies of the examples and the histories of read-only cases. It may not exist yet. */
export function userDataFolder(): string {
  const { PEST_USER_DATA, APPDATA, XDG_DATA_HOME } = process.env;
  if (PEST_USER_DATA) return resolve(PEST_USER_DATA);
  if (process.platform === 'win32') return join(APPDATA || join(homedir(), 'AppData', 'Roaming'), 'pest-workstation');
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Application Support', 'pest-workstation');
  return join(XDG_DATA_HOME || join(homedir(), '.local', 'share'), 'pest-workstation');
}
