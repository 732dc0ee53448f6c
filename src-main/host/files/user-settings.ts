/** Small JSON files in the user's data folder. They are conveniences: a missing or damaged one means the defaults. */
import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { userDataFolder } from '../installation/locations.ts';
import { writeAtomically } from './atomic-write.ts';

type SettingsFile = 'preferences' | 'recent' | 'window' | 'console-history';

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
    mkdirSync(userDataFolder(), { recursive: true });
    writeAtomically(join(userDataFolder(), `${name}.json`), name, [JSON.stringify(value, null, 2)]);
  } catch {
    // A read-only home folder must not stop the work that was asked for.
  }
}

export const recentCases = (): { name: string; path: string }[] =>
  readList('recent')
    .filter(existsSync)
    .map((path) => ({ name: basename(path), path }));

export function rememberCase(path: string): void {
  writeSettings('recent', [...new Set([path, ...readList('recent')])].slice(0, RECENT_CASES));
}
