import { readFileSync } from 'node:fs';
import { deflateSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { encodeMat } from '../../../src-core/data/formats/mat/write.ts';
import { describeShared, sharedPath } from '../../support/shared.ts';
import { columnOf, expectClose, fixturePath, mapped, namesOf, ramp, read, readFile } from './support.ts';

const TIME = ramp(40, 0.05);
const vector = (values) => ({ rows: values.length, columns: 1, values });

test.each([
  ['vectors-level4.mat', 'mat4', ['alpha', 'q']],
  ['vectors.mat', 'mat5', ['alpha', 'q']],
  ['struct.mat', 'mat5', ['alpha', 'q', 't', 'mode']],
  ['struct-7.3.mat', 'mat7.3', ['alpha', 'q', 'pair_1', 'pair_2', 'de']],
  ['vectors-7.3.mat', 'mat7.3', ['alpha', 'q']],
  ['matrix.mat', 'mat5', ['data_2', 'data_3', 'data_1']],
  ['matrix-by-rows.mat', 'mat5', ['data_2', 'data_3', 'data_1']],
  ['simulink.mat', 'mat5', ['alpha', 'q']],
  ['channels.mat', 'mat5', ['alpha', 'q']],
  ['own-times.mat', 'mat5', ['alpha', 'q']],
  ['two-rates.mat', 'mat5', ['air.alpha', 'imu.q']],
])('%s gives its signals and skips the rest', async (name, format, names) => {
  const recording = await readFile(fixturePath('mat', name));
  expect([recording.format, namesOf(recording).sort()]).toEqual([format, names.toSorted()]);
  expectClose(recording.time, TIME);
  expectClose(columnOf(recording, names[0]), ramp(40, 0.05, 4), 1e-6);
  expectClose(columnOf(recording, names[1]), ramp(40, -0.1), 1e-6);
});

test.each(['channels.mat', 'own-times.mat'])('the structs of %s give units', async (name) => {
  const { columns } = await readFile(fixturePath('mat', name));
  expect(columns.map(({ unit }) => unit)).toEqual(['°', 'rad/s']);
});

test('a struct of version 7.3 gives its unit', async () => {
  expectClose(mapped(await readFile(fixturePath('mat/struct-7.3.mat')), 'de', 'deg'), ramp(40, 9 / Math.PI));
});

test('a column of a matrix can be named as time, and mapped as MATLAB writes it', async () => {
  const recording = await readFile(fixturePath('mat/matrix.mat'), { time: 'data_2' });
  expect([recording.time[0], recording.warnings]).toEqual([4, []]);
  expectClose(mapped(recording, 'data(3)'), ramp(40, -0.1));
});

test('an object that cannot be read is named', async () => {
  const { warnings } = await readFile(fixturePath('mat/struct-7.3.mat'));
  expect(warnings).toEqual([expect.stringMatching(/skipped notes:/)]);
});

test('a vector that is a sample short is reported, and infinity is missing', async () => {
  const recording = await read(
    encodeMat({ t: vector(TIME), qdot: vector(TIME.slice(1)), x: vector(TIME.with(1, Infinity)) }),
  );
  expect(recording.warnings).toEqual([expect.stringContaining('left out qdot (39)')]);
  expect(columnOf(recording, 'x')[1]).toBeNaN();
});

test('damage to compressed data is noticed', async () => {
  const bytes = readFileSync(fixturePath('mat/struct.mat'));
  bytes[400] ^= 1;
  await expect(read(bytes)).rejects.toThrow('damaged');
});

test('a tree of version 7.3 that holds itself is damage, and no endless loop', async () => {
  const bytes = readFileSync(fixturePath('mat/struct-7.3.mat'));
  const tree = bytes.indexOf('TREE');
  // Its level becomes 1, and its first child the tree itself.
  bytes[tree + 5] = 1;
  bytes.writeBigUInt64LE(BigInt(tree - 512), tree + 32);
  await expect(read(bytes)).rejects.toThrow('in a circle');
});

describe('a compressed variable that claims a huge size is not unpacked', () => {
  const words = (...values) => Buffer.from(Uint32Array.from(values).buffer);
  /** The start of a matrix `x` of doubles, with none of its numbers. */
  function withClaim(variables, rows, columns) {
    const size = 8 * rows * columns;
    const packed = deflateSync(words(14, size + 48, 6, 8, 6, 0, 5, 8, rows, columns, 0x10001, 120, 9, size));
    return Buffer.concat([encodeMat(variables), words(15, packed.length), packed]);
  }

  test('too many samples', () => expect(read(withClaim({}, 2e8, 1))).rejects.toThrow('limit of 5000000'));
  test('too many bytes', () => expect(read(withClaim({}, 4e6, 100))).rejects.toThrow('limit of 2 GiB'));
  test('beside the signals, it is skipped', async () => {
    expect(namesOf(await read(withClaim({ time: vector(TIME), q: vector(TIME) }, 2e8, 1)))).toEqual(['q']);
  });
});

describeShared("MATLAB's own files", () => {
  const readAtRate = (name) => readFile(sharedPath('formats/mat', name), { rate: '1' });

  test.each([
    ['testdouble_4.2c_SOL2.mat', 'testdouble'],
    ['testhdf5_7.4_GLNX86.mat', 'testdouble'],
  ])('%s holds nine multiples of pi/4', async (name, column) => {
    expectClose(columnOf(await readAtRate(name), column), ramp(9, Math.PI / 4));
  });

  test.each([
    ['testmatrix_6.1_SOL2.mat', 'testmatrix_2', [2, 0, 0, 0, 0]],
    ['testmulti_4.2c_SOL2.mat', 'a_1', [1, 2, 3, 4, 5]],
    ['testmulti_7.4_GLNX86.mat', 'a_3', [3, 0, 0, 0, 0]],
    ['teststruct_6.5.1_GLNX86.mat', 'doublefield', [Math.SQRT2, Math.E, Math.PI]],
    ['big_endian.mat', 'floats_2', [3, 4]],
  ])('%s: %s', async (name, column, values) => expectClose(columnOf(await readAtRate(name), column), values));

  test.each(['testcomplex_7.4_GLNX86.mat', 'testsparse_7.4_GLNX86.mat', 'teststructnest_7.4_GLNX86.mat'])(
    '%s has no signal',
    (name) => expect(readAtRate(name)).rejects.toThrow('no vector or matrix of real numbers'),
  );

  test('a log turned into structs equals the log', async () => {
    const [structs, log] = await Promise.all(
      ['mat/mavlogdump_test.mat', 'dataflash/test.BIN'].map((name) => readFile(sharedPath('formats', name))),
    );
    for (const name of ['IMU.GyrY', 'ATT.Roll', 'AETR.Elev'])
      expectClose(columnOf(structs, name), columnOf(log, name), 1e-6);
  });
});
