import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { scratchCopy } from '../support/scratch.ts';
import { describeShared, sharedPath } from '../support/shared.ts';
import { openWorkstation, textOf } from './workstation.ts';

describeShared('a small airplane', () => {
  it('goes from its file to a report without the console', { timeout: 180_000 }, async () => {
    const folder = scratchCopy(sharedPath('recorded/small-uav'));
    const user = await openWorkstation({ casePath: join(folder, 'measured.mat') });
    await user.click('Use these columns');
    await user.show('Signals');
    await user.page.getByLabel('Unit of the v column').selectOption('m/s');
    const mappings = { de: 'delta_e/100', qbar: 'qbar(unit(Va, "m/s"), 0)' };
    for (const [signal, expression] of Object.entries(mappings)) await user.enter(`${signal} mapping`, expression);
    for (const signal of ['da', 'dr']) await user.enter(`${signal} mapping`, '0');
    await user.show('Set-up');
    await user.click('Identify');
    await textOf(user.log).toMatch(/identify needs mass/);
    const constants = { mass: '3.3 kg', iy: '0.289 kg m^2', area: '0.384 m^2', chord: '0.24 m' };
    for (const [name, value] of Object.entries(constants)) await user.enter(`${name} value`, value);
    await user.click('Identify');
    await user.summary.getByText('What Identify did').click({ timeout: 120_000 });
    await textOf(user.summary).toMatch(/q is in radians/);
    const report = join(folder, 'report.html');
    await user.click('Report');
    await user.click('Save as…');
    await user.choosePath(report);
    await expect.poll(() => existsSync(report) && readFileSync(report, 'utf8')).toMatch(/Verdict: /);
  });
});
