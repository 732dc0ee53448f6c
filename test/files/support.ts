import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { plainTable } from '../core/data/support.ts';
import { pest } from '../support/pest.ts';
import { projectPath, scratchFolder } from '../support/scratch.ts';

const examplePath = (name) => projectPath('resources/examples/longitudinal', name);

/** A simulated pitch maneuver: its columns by name, and the status that fits it. */
export const FLIGHT = plainTable(examplePath('measured.csv'));
const STATUS = readFileSync(examplePath('current'), 'utf8');

/** The cost at the starting values, from an independent implementation of the equations. */
export const START_COST = 664.313251823504;

export function tableOf(columns, { separator = ',', cell = String, lineEnd = '\n' } = {}) {
  const all = Object.values(columns);
  const rows = all[0].map((_, row) => all.map((values) => cell(values[row])));
  return [Object.keys(columns), ...rows].map((cells) => cells.join(separator) + lineEnd).join('');
}

/** The flight with the samples `first` to `last` of one signal replaced. */
export const withSamples = (name, first, last, value) => ({
  ...FLIGHT,
  [name]: FLIGHT[name].map((old, sample) => (sample >= first && sample <= last ? value : old)),
});

/** A case with the flight's status and these files. */
export const caseWith = (files) => scratchFolder({ current: STATUS, ...files });

export const attempt = (folder, ...commands) =>
  pest(['run', folder, ...commands.flatMap((command) => ['-c', command]), '--json']);

/** Runs commands that must succeed. Gives the JSON result, and what the console showed as `text`. */
export function run(folder, ...commands) {
  const { status, stdout, stderr } = attempt(folder, ...commands);
  expect(status, stderr).toBe(0);
  return { ...JSON.parse(stdout), text: stderr };
}

export function expectRelative(actual, expected, tolerance) {
  expect(Math.abs(actual / expected - 1), `${actual} is not ${expected}`).toBeLessThan(tolerance);
}

/** Each estimate is within a share of its bound from the expected one. */
export function expectEstimates({ converged, parameters }, expected, share) {
  expect(converged).toBe(true);
  const found = new Map(Object.entries(parameters).map(([name, each]) => [name.toLowerCase(), each]));
  for (const [name, { value, bound }] of Object.entries(expected)) {
    expect(Math.abs(found.get(name.toLowerCase()).value - value) / bound, name).toBeLessThan(share);
  }
}
