import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { expect } from 'vitest';
import { assemble } from '../../../src-core/data/assemble.ts';
import { readRecording } from '../../../src-core/data/formats/index.ts';
import { Reading } from '../../../src-core/data/formats/reader.ts';
import { projectPath } from '../../support/scratch.ts';

export const fixturePath = (...parts) => projectPath('test/fixtures/data', ...parts);

export function sourceOf(content, name = 'flight') {
  const bytes = typeof content === 'string' ? new TextEncoder().encode(content) : new Uint8Array(content);
  return { name, size: bytes.length, read: (offset, length) => bytes.subarray(offset, offset + length) };
}

export const read = (content, options = {}, name = 'flight') =>
  readRecording(sourceOf(content, name), options, () => {});
export const readFile = (path, options = {}) => read(readFileSync(path), options, basename(path));
export const readingOf = (path) => new Reading(sourceOf(readFileSync(path)), {}, () => {});

export const namesOf = (recording) => recording.columns.map(({ name }) => name);
export const columnOf = (recording, name) => [...recording.columns.find((column) => column.name === name).values()];

/** A recording from arrays. A key may end in a unit, as in 'q [rad/s]'. */
export function recordingOf(time, columns, file = 'flight.csv') {
  return {
    file,
    format: 'text',
    time: Float64Array.from(time),
    columns: Object.entries(columns).map(([key, numbers]) => {
      const [, name, unit = ''] = /^(.*?)(?: \[(.*)\])?$/.exec(key);
      const values = Float64Array.from(numbers);
      return { name, unit, values: () => values };
    }),
    warnings: [],
    locate: (sample) => `line ${sample + 2}`,
  };
}

export const wantedOf = (units) => Object.entries(units).map(([name, unit]) => ({ name, unit }));
export const mappingsOf = (texts) => Object.entries(texts).map(([signal, expression]) => ({ signal, expression }));

export const AIRCRAFT = wantedOf({
  v: 'ft/s',
  alpha: 'deg',
  beta: 'deg',
  theta: 'deg',
  phi: 'deg',
  p: 'deg/s',
  q: 'deg/s',
  r: 'deg/s',
  an: 'g',
  ax: 'g',
  ay: 'g',
  pdot: 'deg/s^2',
  qdot: 'deg/s^2',
  rdot: 'deg/s^2',
  de: 'deg',
  da: 'deg',
  dr: 'deg',
  qbar: 'psf',
  mach: '',
  alt: 'ft',
});

/** The values of one mapping, in `unit`. */
export const mapped = (recording, expression, unit = '') => [
  ...assemble([recording], wantedOf({ y: unit }), mappingsOf({ y: expression }), 1).signals.get('y').values,
];

export const ramp = (count, step, start = 0) => Array.from({ length: count }, (_, index) => start + index * step);

/** Missing values must be missing in both. */
export function expectClose(actual, expected, tolerance = 1e-9) {
  expect(actual.length).toBe(expected.length);
  const isFar = (value, index) =>
    !(Math.abs(value - expected[index]) <= tolerance) && !Object.is(value, expected[index]);
  const index = [...actual].findIndex(isFar);
  expect(index, `${actual[index]} is not ${expected[index]}`).toBe(-1);
}

/** A plain CSV file's columns, read without the code under test. */
export function plainTable(path) {
  const [names, ...rows] = readFileSync(path, 'utf8')
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','));
  return Object.fromEntries(names.map((name, column) => [name, rows.map((row) => Number(row[column]))]));
}

export const bytesOf = (pieces) => Buffer.concat([...pieces].map((piece) => Buffer.from(piece)));
