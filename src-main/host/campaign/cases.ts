import { readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { compareNames } from '../../../src-core/base/file-names.ts';
import { isCaseFolder } from '../files/folders.ts';

export interface Shard {
  /** Counts from 1. */
  readonly index: number;
  readonly count: number;
}

/** A folder that is no case itself stands for the cases inside it. Anything else stays, to fail in its own row. */
function expand(path: string): string[] {
  try {
    if (isCaseFolder(path)) return [path];
    const inside = readdirSync(path).map((name) => join(path, name));
    return inside.some(isCaseFolder) ? inside.filter(isCaseFolder) : [path];
  } catch {
    return [path];
  }
}

/** Absolute, sorted and each once, so that every shard counts through the same list. */
export function findCases(given: readonly string[], { index, count }: Shard = { index: 1, count: 1 }): string[] {
  const paths = [...new Set(given.flatMap((path) => expand(resolve(path))))].sort(compareNames);
  return paths.filter((_path, position) => position % count === index - 1);
}
