import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { describe } from 'vitest';

const folder = resolve(import.meta.dirname, '../../../shared');
const isPresent = existsSync(join(folder, 'cases'));

/** Other people's data may not be copied into the project, so tests read them from a folder beside it. */
export const sharedPath = (...parts) => join(folder, ...parts);

/** A group of tests that needs those data. Without them it is skipped and says so; under CI it fails. */
export function describeShared(name, body) {
  if (isPresent) return describe(name, body);
  if (process.env.PEST_REQUIRE_SHARED) throw new Error(`"${name}" needs the reference data in ${folder}`);
  console.warn(`Skipped "${name}": no reference data in ${folder}`);
  return describe(name, (test) => test.skip('needs the reference data'));
}
