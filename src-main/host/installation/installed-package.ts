import { createRequire } from 'node:module';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { packagePath } from './locations.ts';

export const packageRequire = (): NodeJS.Require => createRequire(packagePath('package.json'));

/** Finds a file such as `electron/path.txt` where Node would look for its package, without running that package. */
export function installedFile(name: string, ...parts: string[]): string | undefined {
  const searched = packageRequire().resolve.paths(name) ?? [];
  return searched.map((folder) => join(folder, name, ...parts)).find(existsSync);
}
