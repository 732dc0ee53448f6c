import { expect, it } from 'vitest';
import { readRecording } from '../../../src-core/data/formats/index.ts';

const ROW = '1,2\n';

/** The header and then equal rows, made as they are read. */
function tableOf(rowCount) {
  const size = ROW.length * (rowCount + 1);
  const read = (offset, length) =>
    Uint8Array.from({ length: Math.min(length, size - offset) }, (_, i) =>
      (offset + i < ROW.length ? 'a,b\n' : ROW).charCodeAt((offset + i) % ROW.length),
    );
  return { name: 'long.csv', size, read };
}

it('refuses one sample over five million, before any row is read', async () => {
  const reported = [];
  await expect(
    readRecording(tableOf(5_000_001), { rate: '100' }, (fraction) => reported.push(fraction)),
  ).rejects.toThrow(/limit of 5000000/);
  expect(Math.max(...reported)).toBe(0);
});

it('reads five million', async () => {
  expect((await readRecording(tableOf(5_000_000), { rate: '100' }, () => {})).time).toHaveLength(5_000_000);
});
