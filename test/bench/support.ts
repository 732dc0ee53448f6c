import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export const temporaryFolder = () => mkdtempSync(join(tmpdir(), 'pest-bench-'));

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

export const percent = (share, decimals = 0) => `${(100 * share).toFixed(decimals)}%`;

export const rangeOf = (values, decimals) =>
  `${Math.min(...values).toFixed(decimals)} to ${Math.max(...values).toFixed(decimals)}`;
