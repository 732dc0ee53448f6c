/** Other people's files go to a converged fit with commands alone: no status file, and no script. */
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { scratchFolder } from '../support/scratch.ts';
import { describeShared, sharedPath } from '../support/shared.ts';
import { expectEstimates, expectRelative, run } from './support.ts';

const shared = (path) => readFileSync(sharedPath(path));
const expectedOf = (name) => JSON.parse(shared(`cases/${name}/expected.json`));

describeShared('from file to fit', () => {
  test('the HFB-320 record, with its title and unit rows', () => {
    const folder = scratchFolder({
      'measured.asc': shared('formats/text/hfb320_withHeader.asc'),
      'longitudinal.model': shared('cases/peer-hfb320/longitudinal.model'),
    });
    const result = run(folder, 'map +auto', 'set weights auto', 'iterate 100');
    expectEstimates(result, expectedOf('peer-hfb320').autoWeights.parameters, 0.2);
  });

  test("SIDPAC's matrix gives the estimates of the Twin Otter case", () => {
    const { fixedWeights } = expectedOf('real-twin-otter');
    const result = run(
      scratchFolder({ 'flight.mat': shared('formats/mat/totter_lon_020213f1_018.mat') }),
      'read flight.mat',
      'map +preset sidpac',
      'const mass=338.77 ix=20912 iy=24273 iz=38477 ixz=1127 area=422.48 span=64.993 chord=6.4961',
      'preset longitudinal',
      ...Object.entries(fixedWeights.weights).map(([name, weight]) => `response ${name} weight=${weight}`),
      'iterate 100',
    );
    expectEstimates(result, fixedWeights.parameters, 0.2);
    expectRelative(result.cost, fixedWeights.cost, 1e-5);
  });

  test("a MAT-file with pEst's names needs no mapping, and agrees with another flight of the same airplane", () => {
    const { converged, parameters } = run(
      scratchFolder({ 'measured.mat': shared('formats/mat/totter_lon_data.mat') }),
      'const mass=323.783 ix=19139 iy=23816 iz=36630 ixz=1073 area=422.5 span=65 chord=6.5',
      'preset longitudinal',
      'iterate 100',
    );
    expect(converged).toBe(true);
    const other = expectedOf('real-twin-otter').fixedWeights.parameters;
    for (const name of ['cNorma', 'cma', 'cmq', 'cmde']) expectRelative(parameters[name].value, other[name].value, 0.1);
  });
});
