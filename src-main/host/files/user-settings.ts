/** Small JSON files in the user's data folder. They are conveniences: a missing or damaged one means the defaults. */
import { existsSync, mkdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { userDataFolder } from '../installation/locations.ts';
import { writeAtomically } from './atomic-write.ts';

type SettingsFile = 'preferences' | 'recent' | 'window' | 'console-history' | 'machine' | `written/${string}`;

const RECENT_CASES = 10;

function readJson(name: SettingsFile): unknown {
  try {
    return JSON.parse(readFileSync(join(userDataFolder(), `${name}.json`), 'utf8'));
  } catch {
    return null;
  }
}

export function readSettings(name: SettingsFile): Record<string, unknown> {
  const value = readJson(name);
  return typeof value === 'object' && !Array.isArray(value) ? { ...value } : {};
}

export function readList(name: SettingsFile): string[] {
  const value = readJson(name);
  return Array.isArray(value) ? value.filter((item) => typeof item === 'string') : [];
}

export function writeSettings(name: SettingsFile, value: object): void {
  try {
    const path = join(userDataFolder(), `${name}.json`);
    mkdirSync(dirname(path), { recursive: true });
    writeAtomically(path, name, [JSON.stringify(value, null, 2)]);
  } catch {
    // A read-only home folder must not stop the work that was asked for.
  }
}

export const recentCases = (): { name: string; path: string }[] =>
  readList('recent')
    .filter(existsSync)
    .map((path) => ({ name: basename(path), path }));

const truePath = (path: string): string => (existsSync(path) ? realpathSync.native(path) : path);

export function rememberCase(path: string): void {
  writeSettings(
    'recent',
    [path, ...readList('recent').filter((other) => truePath(other) !== truePath(path))].slice(0, RECENT_CASES),
  );
}

export function lastCaseFolder(): string | undefined {
  const path = recentCases().at(0)?.path;
  return path && (statSync(path).isDirectory() ? path : dirname(path));
}
