import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { UserError } from '../../../src-core/base/errors.ts';
import type { StartScreen } from '../../../src-core/protocol/messages.ts';
import { resourcePath, userDataFolder } from '../installation/locations.ts';
import { attempt } from './file-errors.ts';

export const examples = () =>
  JSON.parse(readFileSync(resourcePath('examples', 'index.json'), 'utf8')) as StartScreen['examples'];

/** The user's own copy of an example. One that is already there is kept, with whatever was saved in it. */
export function exampleCopy(name: string): string {
  if (!examples().some((example) => example.name === name)) throw new UserError(`There is no example "${name}".`);
  const copy = join(userDataFolder(), 'examples', name);
  if (existsSync(copy)) return copy;
  attempt(`copy the example to ${copy}`, () => {
    mkdirSync(dirname(copy), { recursive: true });
    const unfinished = mkdtempSync(`${copy}-`);
    // Read and written, since a copy would keep the read-only mode of an installed file.
    for (const file of readdirSync(resourcePath('examples', name))) {
      writeFileSync(join(unfinished, file), readFileSync(resourcePath('examples', name, file)));
    }
    renameSync(unfinished, copy);
  });
  return copy;
}
