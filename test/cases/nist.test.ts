import { beforeAll, expect, it } from 'vitest';
import { open } from '../support/case.ts';
import { matchingDigits, NIST_MODELS, nistCase } from '../support/nist.ts';
import { scratchFolder } from '../support/scratch.ts';
import { describeShared, sharedPath } from '../support/shared.ts';

describeShared("NIST's nonlinear regressions, from both starts", () => {
  const runs = [];
  beforeAll(async () => {
    for (const name of Object.keys(NIST_MODELS)) {
      for (const start of [1, 2]) {
        const { certified, files } = nistCase(sharedPath('nist', `${name}.dat`), name, start);
        const problem = await open(scratchFolder(files));
        await problem.run('set msgLevel 0', 'set bound 0', 'iterate 10000 levenberg');
        const result = problem.result();
        runs.push({ name, start, certified, ...result, digits: matchingDigits(certified, result.parameters) });
      }
    }
    if (process.env.PEST_SHOW_FIGURES) {
      console.table(
        runs.map(({ name, start, digits, iterations, converged }) => ({ name, start, digits, iterations, converged })),
      );
      console.log('mean digits', runs.reduce((sum, { digits }) => sum + digits, 0) / runs.length);
    }
  });

  it('matches more than 4 digits in all 54 runs', () => {
    expect(runs).toHaveLength(54);
    expect(runs.filter(({ digits }) => digits > 4).length).toBe(54);
  });

  it('matches 10.7 digits on average', () => {
    expect(runs.reduce((sum, { digits }) => sum + digits, 0) / runs.length).toBeGreaterThanOrEqual(10.65);
  });

  it('calls every solved run converged', () => {
    expect(runs.filter(({ digits, converged }) => digits > 4 && !converged).map(({ name }) => name)).toEqual([]);
  });

  it('gives the certified standard deviations as bounds', () => {
    for (const { name, certified, parameters } of runs.filter(({ digits }) => digits > 4)) {
      // The residual of Lanczos1 is as small as the rounding of its data.
      const tolerance = name === 'Lanczos1' ? 0.02 : 1e-5;
      for (const { name: parameter, deviation } of certified) {
        expect(Math.abs(parameters[parameter].bound / deviation - 1), `${name} ${parameter}`).toBeLessThan(tolerance);
      }
    }
  });
});
