/** Each reader is loaded on demand, so each must be found in the built program too. */
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { fixturePath } from '../core/data/support.ts';
import { scratchFolder } from '../support/scratch.ts';
import { run } from './support.ts';

test.each([
  ['getdata/synthetic.asc2', 'asc2, 450 samples'],
  ['getdata/synthetic_be.unc2', 'unc2, 450 samples'],
  ['getdata/synthetic_3byte.cmp3', 'cmp3, 450 samples'],
  ['mat/vectors-level4.mat', 'mat4, 40 samples'],
  ['mat/struct.mat', 'mat5, 40 samples'],
  ['mat/struct-7.3.mat', 'mat7.3, 40 samples'],
])('%s opens as a bare `measured`', (path, description) => {
  const { text } = run(scratchFolder({ measured: readFileSync(fixturePath(path)) }), 'show columns');
  expect(text).toContain(description);
  expect(text).toMatch(/^alpha\b/m);
});
