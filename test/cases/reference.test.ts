import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { columnsOf } from '../support/tables.ts';
import { pest } from '../support/pest.ts';
import { scratchFolder } from '../support/scratch.ts';
import { describeShared, sharedPath } from '../support/shared.ts';

function run(name, ...commands) {
  const { status, stdout, stderr } = pest([
    'run',
    sharedPath('cases', name),
    ...commands.flatMap((command) => ['-c', command]),
    '--json',
  ]);
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

const relativeError = (value, expected) => Math.abs(value / expected - 1);

function expectEstimates({ parameters }, expected, inBounds, boundError) {
  const active = Object.keys(parameters).filter((name) => parameters[name].active);
  expect(active).toEqual(expect.arrayContaining(Object.keys(expected.parameters)));
  for (const [name, { value, bound }] of Object.entries(expected.parameters)) {
    expect(Math.abs(parameters[name].value - value) / bound, `${name}, in bounds`).toBeLessThan(inBounds);
    expect(relativeError(parameters[name].bound, bound), `the bound of ${name}`).toBeLessThan(boundError);
  }
}

describeShared('the reference cases, through the command line', () => {
  const names = readdirSync(sharedPath('cases'));
  it('are all there', () => expect(names.length).toBeGreaterThanOrEqual(13));

  describe.each(names)('%s', (name) => {
    const expected = JSON.parse(readFileSync(sharedPath('cases', name, 'expected.json'), 'utf8'));
    const start = sharedPath('cases', name, 'expected-start.csv');

    it('has the cost at the start', () => {
      expect(relativeError(run(name, 'iterate 0').cost, expected.startCost)).toBeLessThan(1e-7);
      if (!expected.startCostEuler) return;
      expect(relativeError(run(name, 'set integMeth euler', 'iterate 0').cost, expected.startCostEuler)).toBeLessThan(
        1e-7,
      );
    });

    if (existsSync(start)) {
      it('writes the time histories at the start', () => {
        const file = join(scratchFolder(), 'computed.csv');
        run(name, `write "${file}"`);
        const written = columnsOf(readFileSync(file, 'utf8'));
        const { time, ...signals } = columnsOf(readFileSync(start, 'utf8'));
        const rowAt = new Map(written.time.map((each, i) => [each.toFixed(4), i]));
        for (const [signal, values] of Object.entries(signals)) {
          const errors = values.map((value, i) => Math.abs(written[signal][rowAt.get(time[i].toFixed(4))] - value));
          expect(Math.max(...errors), signal).toBeLessThanOrEqual(1e-6 * (Math.max(...values) - Math.min(...values)));
        }
      });
    }

    it('fits with fixed weights', () => {
      const result = run(name, 'iterate 100');
      expect(result.converged).toBe(true);
      expect(relativeError(result.cost, expected.fixedWeights.cost)).toBeLessThan(1e-5);
      expectEstimates(result, expected.fixedWeights, 0.2, 0.01);
    });

    it('fits with automatic weights', () => {
      const result = run(name, 'iterate 100', 'set weights auto', 'iterate 100');
      expect(result.converged).toBe(true);
      expectEstimates(result, expected.autoWeights, 0.2, 0.01);
      for (const [response, weight] of Object.entries(expected.autoWeights.weights)) {
        expect(relativeError(result.responses[response].weight, weight), response).toBeLessThan(0.01);
      }
      if (expected.peer) expectEstimates(result, expected.peer, 0.5, 0.02);
    });
  });

  it("gives corrected bounds of 0.86 to 1.22 times SIDPAC's", () => {
    const { peer } = JSON.parse(readFileSync(sharedPath('cases/peer-twin-otter/expected.json'), 'utf8'));
    const { parameters } = run('peer-twin-otter', 'set weights auto', 'iterate 100');
    for (const name of ['Za', 'Zq', 'Zde', 'Ma', 'Mq', 'Mde']) {
      const ratio = parameters[name].correctedBound / peer.parameters[name].correctedBound;
      expect(ratio, name).toBeGreaterThan(0.855);
      expect(ratio, name).toBeLessThan(1.225);
    }
  });
});
