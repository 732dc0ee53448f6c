import { mkdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { UserError } from '../../../src-core/base/errors.ts';
import { LIMITS } from '../../../src-core/base/limits.ts';
import { userDataFolder } from '../installation/locations.ts';
import { attempt } from './file-errors.ts';

/** Adds the next piece to the copy of a dropped file, and returns the copy's path. */
export function upload(drop: string, name: string, offset: number, bytes: Uint8Array): string {
  if (/^\.*$|[\\/\0]/.test(name)) throw new UserError(`"${name}" is not a plain file name.`);
  if (offset + bytes.length > LIMITS.dataFileBytes) {
    throw new UserError(`${name} is larger than the limit of ${LIMITS.dataFileBytes / 1024 ** 3} GiB for a data file.`);
  }
  const folder = join(userDataFolder(), 'dropped', drop.replace(/[^\w-]|^$/g, '_'));
  const path = join(folder, name);
  return attempt(`copy ${name} to ${folder}`, () => {
    if (offset !== 0 && offset !== statSync(path, { throwIfNoEntry: false })?.size) {
      throw new UserError(`A piece of ${name} went missing. Drop the file again.`);
    }
    mkdirSync(folder, { recursive: true });
    writeFileSync(path, bytes, { flag: offset === 0 ? 'w' : 'a' });
    return path;
  });
}
