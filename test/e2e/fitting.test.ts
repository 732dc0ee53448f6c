import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { scratchCopy } from '../support/scratch.ts';
import { describeShared, sharedPath } from '../support/shared.ts';
import { fit, gapBetweenTraces, inkOf, openExample, openWorkstation, startSlowFit, textOf } from './workstation.ts';

const cell = (user, name, column) => user.table('Parameters').locator(`[data-name="${name}"] [data-column=${column}]`);

async function showAllBounds(user) {
  await user.page.getByLabel('Columns').selectOption('Bounds');
  await user.click('Offsets and initial conditions');
}

async function middleOf(locator) {
  const { x, y, width, height } = await locator.boundingBox();
  return [x + width / 2, y + height / 2];
}

describeShared('a recorded flight', () => {
  it('lands the computed traces on the recorded ones, with estimates and bounds', async () => {
    const folder = sharedPath('cases/real-twin-otter');
    const { cost, parameters } = JSON.parse(readFileSync(`${folder}/expected.json`, 'utf8')).fixedWeights;
    const user = await openWorkstation({ casePath: scratchCopy(folder) });
    const gaps = () => Promise.all(['alpha', 'q', 'an'].map((strip) => gapBetweenTraces(user, strip)));
    await expect.poll(async () => Math.max(...(await gaps()))).toBeGreaterThan(0.05);
    await user.type('iterate 20');
    await textOf(user.outcome).toBe('Converged');
    await expect.poll(async () => Math.max(...(await gaps()))).toBeLessThan(0.03);
    expect((await user.cost()) / cost).toBeCloseTo(1, 4);
    await showAllBounds(user);
    for (const [name, { value, bound }] of Object.entries(parameters)) {
      expect(Math.abs((await user.value(name)) - value), name).toBeLessThan(0.2 * bound);
      expect(Number(await cell(user, name, 'bound').innerText()) / bound, name).toBeCloseTo(1, 1);
    }
    await expect
      .poll(async () => Number(await cell(user, 'cmq', 'corrected').innerText()))
      .toBeGreaterThan(2 * parameters.cmq.bound);
  });
});

it('redraws while a value is dragged, and takes the drag back in one step', async () => {
  const user = await openExample('longitudinal');
  await fit(user);
  const [fitted, cost] = [await user.value('cma'), await user.cost()];
  const [x, y] = await middleOf(user.field('cma value'));
  await user.page.mouse.move(x, y);
  await user.page.mouse.down();
  await user.page.mouse.move(x + 100, y, { steps: 5 });
  await expect.poll(() => gapBetweenTraces(user, 'alpha')).toBeGreaterThan(0.03);
  expect(await user.commands()).toEqual(['iterate 100']);
  await user.page.mouse.up();
  await expect.poll(user.commands).toEqual(['iterate 100', expect.stringMatching(/^param cma -0\.004\d+$/)]);

  await user.click('Undo');
  await expect.poll(() => user.value('cma')).toBe(fitted);
  expect(await user.cost()).toBe(cost);
});

it('sends each edit of a table as a command, and keeps a refused one in its field', async () => {
  const user = await openExample('longitudinal');
  await user.enter('cma value', '-0.01');
  await user.page.keyboard.press('ArrowDown');
  await user.page.keyboard.type('-9\n');
  await user.checkbox('cmde free').click();
  await user.click('cmq');
  await user.enter('cmq Maximum', '-5');
  await user.enter('cmq Prior σ', '2');
  await user.page.getByRole('searchbox').fill('qLag');
  await user.checkbox('qLag free').click();
  await user.show('Responses');
  await user.enter('q weight', '100');
  await user.checkbox('Automatic weights').click();
  await user.show('States');
  await user.enter('q limit', '500');
  await user.show('Constants');
  await user.enter('mass value', '5600 kg');
  await user.checkbox('use_avg_qbar').click();
  await user.show('Options');
  await user.page.getByLabel('Minimizer').selectOption('levenberg-marquardt');
  await user.click('Guess');
  await fit(user);
  expect(await user.commands()).toEqual([
    ...[
      'param cma -0.01',
      'param cmq -9',
      'param cmde +off',
      'param cmq max=-5',
      'param cmq prior=2',
      'param qLag +on',
    ],
    ...[
      'response q weight=100',
      'set weights auto',
      'state q limit=500',
      'const mass 5600 kg',
      'flag use_avg_qbar +on',
    ],
    ...['set minMeth levenberg-marquardt', 'guess', 'iterate 100'],
  ]);
  expect(await user.log.locator('.error').count()).toBe(0);

  await user.show('Parameters');
  await user.enter('cmq value', '3');
  await expect.poll(() => user.field('cmq value').getAttribute('title')).toContain('max=-5');
  await user.page.keyboard.press('Escape');
  await expect.poll(() => user.value('cmq')).toBeLessThan(-5);
});

it('cancels a drag with Escape, and steps, undoes and saves from the keyboard', async () => {
  const user = await openExample('longitudinal');
  const { keyboard, mouse } = user.page;
  const [start, cost] = [await user.value('cmq'), await user.cost()];
  const [x, y] = await middleOf(user.field('cmq value'));
  await mouse.move(x, y);
  await mouse.down();
  await mouse.move(x - 40, y);
  await expect.poll(user.cost).not.toBe(cost);
  await keyboard.press('Escape');
  await mouse.up();
  await expect.poll(user.cost).toBe(cost);

  await user.field('cmq value').press('Alt+ArrowUp');
  await expect.poll(() => user.value('cmq')).toBeGreaterThan(start);
  await keyboard.press('Control+z');
  await expect.poll(() => user.value('cmq')).toBe(start);
  await user.field('cmq value').fill('-7');
  await keyboard.press('Control+s');
  await expect.poll(user.commands).toEqual(['param cmq -8.074', 'undo', 'param cmq -7', 'save']);
});

it('gives a parameter a value for each window', async () => {
  const user = await openExample('lateral');
  await user.page.getByRole('searchbox').fill('p0');
  await user.checkbox('p0 free').click();
  await user.click('p0');
  await user.checkbox('A value for each window').click();
  await fit(user);
  expect(await user.value('p0[1]')).not.toBe(await user.value('p0[2]'));
  await user.page.getByLabel('Columns').selectOption('Bounds');
  await textOf(cell(user, 'p0[2]', 'corrected')).toMatch(/\d/);
});

it('refits after an edit and while an edge is dragged, when live fit is on', async () => {
  const user = await openExample('longitudinal');
  await user.checkbox('Live fit').click();
  await user.checkbox('cNormde free').click();
  await expect.poll(user.commands).toContain('param cNormde +off');
  await textOf(user.outcome).toBe('Converged');
  const whole = await user.value('cmq');
  const [x, y] = await middleOf(user.charts.locator('.edge.last'));
  await user.page.mouse.move(x, y);
  await user.page.mouse.down();
  await user.page.mouse.move(x - 250, y, { steps: 3 });
  await expect.poll(() => user.value('cmq')).not.toBe(whole);
  await user.page.mouse.up();
  await textOf(user.log).toContain('set window 1 man 1 time 0 ');
});

it('follows a slow fit, stays usable, and keeps the progress when stopped', async () => {
  const user = await openExample('lateral');
  const start = await user.cost();
  await startSlowFit(user);
  await expect.poll(user.cost).toBeLessThan(start);
  await user.page.getByRole('group', { name: 'Cost at each iteration' }).waitFor();
  await user.show('Responses');
  await user.click('Stop');
  await textOf(user.outcome).toBe('Not converged');
  await textOf(user.summary).toMatch(/stopped/i);
  expect(await user.cost()).toBeLessThan(start);
});

it('draws a failed integration up to where it failed', async () => {
  const user = await openExample('longitudinal');
  await user.type('state q limit=2');
  await textOf(user.page.getByRole('tabpanel', { name: 'Fit' })).toMatch(/q.*limit/);
  await textOf(user.outcome).toBe('Integration fails');
  const reach = async () => Math.max(...(await inkOf(user, 'q')).computed.map(([x]) => x));
  await expect.poll(reach).toSatisfy((share) => share > 0.1 && share < 0.4);
});

it('compares an earlier status with the present one, and reverts to it in one click', async () => {
  const user = await openExample('longitudinal');
  await fit(user);
  const [cma, cost] = [await user.value('cma'), await user.cost()];
  await user.show('History');
  await user.enter('Checkpoint name', 'good fit');
  await user.type('param cma -0.02 +off');
  await textOf(user.outcome).toBe('Edited');
  await fit(user);
  expect(await user.cost()).toBeGreaterThan(cost);

  const entry = user.table('History').getByRole('row', { name: 'good fit' });
  await entry.getByRole('button', { name: 'good fit' }).click();
  await textOf(user.page.getByRole('region', { name: 'Comparison' }).locator('[data-name=cma]')).toContain('-0.020000');
  await textOf(user.charts.getByRole('figure', { name: 'q', exact: true })).toMatch(/entry \d/);
  await entry.getByRole('button', { name: 'Revert' }).click();
  await expect.poll(user.cost).toBe(cost);
  await user.show('Parameters');
  expect([await user.value('cma'), await user.checkbox('cma free').isChecked()]).toEqual([cma, true]);
});

it('a click that ends an edit is not lost, since the edit disables no button', async () => {
  const user = await openExample('longitudinal');
  await user.show('Set-up');
  const identify = user.page.getByRole('button', { name: 'Identify', exact: true });
  await identify.evaluate((button) => {
    new MutationObserver(() => (button.dataset.wasDisabled = 'yes')).observe(button, { attributeFilter: ['disabled'] });
  });
  for (const span of ['31', '32', '33']) {
    await user.enter('span value', span);
    await user.page.getByLabel('span value', { exact: true }).and(user.page.locator('[data-unedited]')).waitFor();
  }
  expect(await identify.getAttribute('data-was-disabled')).toBe(null);

  await user.page.getByLabel('span value', { exact: true }).fill('34');
  await identify.click();
  await expect.poll(async () => (await user.commands()).join('\n')).toMatch(/span.*34\n.*identify/);
  await expect.poll(() => identify.getAttribute('data-was-disabled')).toBe('yes');
});
