import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { failedRow } from '../../../src-main/host/campaign/row.ts';
import { openCampaign, writeTable } from '../../../src-main/host/campaign/table.ts';
import { scratchFolder } from '../../support/scratch.ts';

function writeSample() {
  const folder = scratchFolder();
  const fitted = {
    path: join(folder, 'run é'),
    outcome: 'converged',
    message: 'Said "enough", twice',
    conditions: { alpha: 4.5, mach: null, qbar: 120, alt: -3 },
    cost: 0.1 + 0.2,
    iterations: 4,
    fitMs: 2.5,
    warnings: ['One.', 'Two.'],
    estimator: 'filter-error',
    merit: -12.5,
    verdict: 'doubtful',
    findings: ['q is late.'],
    estimates: [
      {
        name: 'cost',
        value: -1e-7,
        bound: 1e-9,
        correctedBound: null,
        predicted: 0,
        intervalLow: -2e-7,
        intervalHigh: -5e-8,
        grade: 'loose',
      },
    ],
    figures: [{ name: 'q', rms: 0.08, rSquared: 0.99, theil: 0.02 }],
  };
  const rows = [failedRow(join(folder, '=1+1'), '@SUM(A1) is no command'), fitted];
  return writeTable(join(folder, 'table.csv'), rows);
}

test('the columns are fixed, numbers stay numbers, and no text starts like a formula', () => {
  const [heading, failed, fitted] = readFileSync(writeSample().table, 'utf8').split('\n');
  expect(heading).toBe(
    'case,outcome,alpha,mach,qbar,alt,cost,iterations,fitMs,message,warnings,' +
      'cost.value,cost.bound,cost.correctedBound,cost.predicted,q.rms,q.rSquared,q.theil,estimator,merit,verdict,findings,' +
      'cost.intervalLow,cost.intervalHigh,cost.grade',
  );
  expect(failed).toMatch(/^\.\/=1\+1,failed,{8}"?'@SUM/);
  expect(fitted).toContain(',4.5,,120,-3,0.30000000000000004,4,2.5,');
});

test('a table reads back as it was written, also with the BOM and line ends of a spreadsheet', () => {
  const campaign = writeSample();
  expect(openCampaign(campaign.table)).toEqual(campaign);
  writeFileSync(campaign.table, `\uFEFF${readFileSync(campaign.table, 'utf8').replaceAll('\n', '\r\n')}`);
  expect(openCampaign(campaign.table)).toEqual(campaign);
});

test.each([
  [',120,', ',lots,', /row 3: qbar is "lots", not a number/],
  ['converged', 'fine', /row 3: "fine" is no outcome/],
  [',0.99,0.02', '', /row 3: it has 23 cells, and the heading 25/],
  ['case,', 'time,', /not a campaign's table/],
])('a table in which %s became %s is refused', (from, to, reason) => {
  const { table } = writeSample();
  writeFileSync(table, readFileSync(table, 'utf8').replace(from, to));
  expect(() => openCampaign(table)).toThrow(reason);
});
