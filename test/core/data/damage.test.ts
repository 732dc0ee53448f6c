import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { assemble } from '../../../src-core/data/assemble.ts';
import { proposeMappings } from '../../../src-core/flight/signals/proposals.ts';
import { UserError } from '../../../src-core/base/errors.ts';
import { describeShared, sharedPath } from '../../support/shared.ts';
import { SMALL_DATAFLASH, ulogOf } from './made-logs.ts';
import { AIRCRAFT, fixturePath, mapped, ramp, read, recordingOf } from './support.ts';

/** Set PEST_FUZZ to a factor, such as 50, for a longer search. */
const EFFORT = Number(process.env.PEST_FUZZ ?? 1);

function expectUserError(error) {
  if (!(error instanceof UserError)) throw error;
  expect(error.message).toMatch(/^\P{Cc}{10,600}$/u);
}

/** Damage gives data or one line for the user, and the data are never out of proportion to the file. */
async function survives(original, runs) {
  // Half of the places are near the start, where the headers are.
  const place = fc.oneof(fc.nat(Math.min(700, original.length - 1)), fc.nat(original.length - 1));
  const bytes = fc.oneof(
    fc.uint8Array({ minLength: 1, maxLength: 4 }),
    fc.constantFrom([0], [255, 255, 255, 127], [34], [10], [44], [57]),
  );
  const edits = fc.array(fc.tuple(place, fc.constantFrom('overwrite', 'overwrite', 'insert', 'remove'), bytes), {
    maxLength: 3,
  });
  const damage = fc.noBias(fc.tuple(edits, fc.option(place, { freq: 2 })));
  for (const [changes, cut] of fc.sample(damage, { seed: original.length, numRuns: runs * EFFORT })) {
    let content = original;
    for (const [at, how, added] of changes) {
      const parts = [
        content.subarray(0, at),
        how === 'remove' ? [] : added,
        content.subarray(at + (how === 'insert' ? 0 : added.length)),
      ];
      content = Buffer.concat(parts.map((part) => Buffer.from(part)));
    }
    await check(content.subarray(0, cut ?? undefined), original.length).catch(expectUserError);
  }
}

async function check(content, size) {
  const recording = await read(content);
  const { time, columns } = recording;
  expect(time.length).toBeLessThan(10 * size);
  expect(time.every(Number.isFinite)).toBe(true);
  const isSound = (values) =>
    values.length === time.length && !values.includes(Infinity) && !values.includes(-Infinity);
  expect(columns.slice(0, 40).every((column) => isSound(column.values()))).toBe(true);
  assemble([recording], AIRCRAFT, proposeMappings(recording, AIRCRAFT), 1);
}

const fixturesIn = (folder) =>
  readdirSync(fixturePath(folder))
    .filter((name) => !name.startsWith('make'))
    .map((name) => [
      name,
      readFileSync(fixturePath(folder, name)).subarray(0, folder === 'getdata' ? 8000 : undefined),
    ]);
const rows = (row) => ramp(30, 1, 10).map(row).join('\r\n');

test.each([
  ...fixturesIn('getdata'),
  ...fixturesIn('mat'),
  ...fixturesIn('workbook'),
  [
    'a European export',
    Buffer.from(
      `Flug 3\r\nDatum;Zeit;alpha [°];"q; roh"\r\n${rows((n) => `01.02.2024;10:00:${n},5;${n},25;"-0,${n}"`)}`,
    ),
  ],
  [
    'a table in UTF-16',
    Buffer.from(`\ufeff# t alpha q\r\n# s deg rad/s\r\n${rows((n) => `0.${n} ${n}D-1 NaN`)}`, 'utf16le'),
  ],
  [
    'a ULog',
    ulogOf(
      [0.001, 0.01].map((step, id) => ({
        name: `topic${id}`,
        fields: 'pair[1] p',
        rows: ramp(40, step).map((time) => [time, 1, 2]),
      })),
      ['pair:float[2] x;'],
    ),
  ],
  ['a DataFlash log', SMALL_DATAFLASH],
])('%s, cut and mutated', (_, bytes) => survives(bytes, 150));

describeShared('real files, cut and mutated', () => {
  test.each([
    ['ulog/sample_appended_multiple.ulg', 120_000],
    ['dataflash/test.BIN', undefined],
    ['dataflash/center_0003.bin', 150_000],
    ['mat/testhdf5_7.4_GLNX86.mat', undefined],
    ['mat/teststruct_6.5.1_GLNX86.mat', undefined],
    ['mat/tables_v7.mat', undefined],
    ['mat/tables_v73.mat', undefined],
    ['faults/struct-array.mat', undefined],
    ['faults/struct-for-each-maneuver.mat', undefined],
    ['mat/testmulti_4.2c_SOL2.mat', undefined],
    ['text/hfb320_withHeader.asc', 6000],
  ])('%s', (path, size) => survives(readFileSync(sharedPath('formats', path)).subarray(0, size), 50));
});

test('a random mapping gives values or one line for the user', () => {
  const flight = recordingOf([0, 0.1, 0.2, 0.3, 0.31, 5, 6, 6], {
    'a [rad]': [1, 2, NaN, 4, 5, 6, 7, 8],
    'b [m/s]': ramp(8, -1),
    c: ramp(8, 1e300),
  });
  const functions = 'unit unwrap lowpass derivative delay pitch qbar table if sqrt sin atan2 min constructor'.split(
    ' ',
  );
  const { expression } = fc.letrec((part) => ({
    expression: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom('a', 'b', 'c', 'time', '0', '2', '-1', '1e-300', '1e300', '"deg"', '[0, 1]', '[]'),
      fc
        .tuple(part('expression'), fc.constantFrom(...'+-*/^<'), part('expression'))
        .map((parts) => `(${parts.join('')})`),
      fc
        .tuple(fc.constantFrom(...functions), fc.array(part('expression'), { maxLength: 4 }))
        .map(([name, items]) => `${name}(${items})`),
    ),
  }));
  let results = 0;
  for (const text of fc.sample(expression, { seed: 2, numRuns: 3000 * EFFORT })) {
    try {
      expect(
        mapped(flight, text, 'deg').filter((value) => Math.abs(value) !== Infinity),
        text,
      ).toHaveLength(8);
      results++;
    } catch (error) {
      expectUserError(error);
    }
  }
  expect(results).toBeGreaterThan(500);
});
