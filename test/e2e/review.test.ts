import { expect, test } from 'vitest';
import { scratchExample, scratchFolder } from '../support/scratch.ts';
import { resonanceSweep } from '../support/sweeps.ts';
import { csvOf } from '../support/tables.ts';
import { fit, gapBetweenTraces, openExample, openWorkstation, textOf } from './workstation.ts';

test('a review follows the fit by itself, shows its place, and its button mends the fit', async () => {
  const user = await openExample('rough-air');
  await user.page.getByRole('combobox', { name: 'Estimator' }).first().selectOption('output-error');
  await fit(user);
  const verdict = user.summary.locator('[data-verdict]');
  await textOf(verdict).toBe('doubtful');
  await textOf(user.summary.getByRole('group', { name: 'Next step' })).toMatch(/^Next\s+Turbulence/);
  await user.click('Show');
  expect(await user.charts.locator('.place').count()).toBe(1);
  await user.click('Apply');
  await textOf(verdict).toBe('sound');
  await textOf(user.summary).toMatch(/Merit/);
  // The gusts part the model's own response from the data, and the filter hides that.
  const alone = await gapBetweenTraces(user, 'alpha');
  await user.click('Filter');
  await expect.poll(() => gapBetweenTraces(user, 'alpha')).toBeLessThan(0.9 * alone);
  await user.choose('More', 'Disturbances');
  await expect.poll(user.strips).toContain('alpha-dist');
});

test('terms are searched for by mouse', async () => {
  const user = await openExample('longitudinal');
  await user.show('Model', 'Terms');
  await user.click('Leave out qHat');
  await user.click('Search');
  await user.page.getByText('No term is missing').waitFor();
  expect(await user.commands()).toEqual(['terms pitchMoment attack elevator order=2']);
  const offered = await user.page.getByLabel('Add to').locator('option').allInnerTexts();
  expect(offered).toEqual(expect.arrayContaining(['pitchMoment', 'normalForce', 'der(q)']));
  const variables = await user.page.getByLabel('Add a variable').locator('option').allInnerTexts();
  expect(variables).toContain('qHat');
  for (const name of ['deg', 'g', 'isFree', 'determinant']) expect([...offered, ...variables]).not.toContain(name);
  const stale = user.page.getByText(/This result is for pitchMoment in attack and elevator, to order 2/);
  await user.page.getByLabel('up to order').selectOption('3');
  await stale.waitFor();
  await user.page.getByLabel('up to order').selectOption('2');
  await stale.waitFor({ state: 'detached' });
});

test('a raw sortie is checked, searched and identified by mouse', async () => {
  const user = await openWorkstation({ casePath: scratchExample('sortie') });
  await user.show('Data', 'Sensors');
  await user.click('Check the sensors');
  await textOf(user.page.getByRole('list', { name: 'Faults of the sensors' })).toMatch(/q is in radians/);
  await user.click('Record');
  await user.click('Find test inputs');
  await user.click('Delete window 3');
  await expect.poll(() => user.page.locator('[data-window]').count()).toBe(2);
  await user.click('Identify');
  await user.summary.getByText('What Identify did').waitFor({ timeout: 60_000 });
  await textOf(user.summary.locator('[data-verdict]')).toBe('sound');
  expect(await user.checkbox('Windows only').isChecked()).toBe(true);
  await user.click('longitudinal sound');
  await expect.poll(user.strips).toContain('alpha');
  await textOf(user.summary.locator('[data-verdict]')).toBe('sound');
  await user.click('lateral sound');
  await user.show('Check', 'Validation');
  await textOf(user.table('Predictions')).toMatch(/beta[^]*0\.9/);
});

test('a band is dragged, and a live fit follows it', async () => {
  const user = await openWorkstation({ casePath: scratchExample('hover') });
  await user.checkbox('Live fit').click();
  const edge = user.page.locator('[data-edge="1"]').first();
  await edge.waitFor({ state: 'attached' });
  const { x, y, width } = await edge.boundingBox();
  await user.drag([x + width / 2, y + 20], [x - 40, y + 20]);
  await expect.poll(async () => (await user.commands()).at(-1)).toMatch(/^set band \S+ \S+$/);
  await expect.poll(() => user.value('Llat')).toSatisfy((value) => Math.abs(value / 120 - 1) < 0.05);
});

test('the next flight is planned by mouse', async () => {
  const user = await openExample('longitudinal');
  await fit(user);
  await user.show('Plan');
  await user.field('Limit of alpha').fill('2');
  await user.click('Design');
  await textOf(user.table('Bounds')).toMatch(/cma\s+[\d.]+\s+[\d.]+/);
  expect((await user.commands()).at(-1)).toBe('design 3211 de limit.alpha=2');
});

test('other units are shown, and an edit is converted', async () => {
  const user = await openExample('longitudinal');
  await user.type('set derivatives per-radian');
  await textOf(user.page.locator('tr[data-name="cma"]')).toContain('1/rad');
  await user.enter('cma value', '-0.572957795131');
  await expect.poll(async () => (await user.commands()).at(-1)).toBe('param cma -0.01');
  await user.type('set units SI');
  await textOf(user.log).toContain('units = SI');
  await user.type('const mass 100');
  await user.show('Constants');
  await expect.poll(() => user.value('mass')).toBeCloseTo(1459.39, 1);
  await user.type('state v limit=1000');
  await user.show('States');
  await expect.poll(() => user.field('v limit').inputValue()).toBe('304.8');
  await user.enter('v limit', '152.4');
  await expect.poll(async () => (await user.commands()).at(-1)).toBe('state v limit=500');
});

test('the forms show a design and a search that were typed', async () => {
  const user = await openExample('longitudinal');
  await user.type('iterate 20');
  await user.type('design 3211 de seconds=12 step=0.5 alpha=2');
  await expect.poll(() => user.field('Seconds').inputValue()).toBe('12');
  await user.field('Limit of alpha').fill('1.5');
  await user.click('Design');
  await expect
    .poll(async () => (await user.commands()).at(-1))
    .toBe('design 3211 de seconds=12 step=0.5 limit.alpha=1.5');
  await user.type('terms PITCHMOMENT alpha order=3');
  await user.page.getByText('No term is missing').waitFor();
  await user.click('Search');
  await expect.poll(async () => (await user.commands()).at(-1)).toBe('terms pitchMoment alpha order=3');
});

test('a sweep goes to a transfer function by mouse', async () => {
  const { time, u, y } = resonanceSweep({ frequency: 5, damping: 0.3, noise: 0.002, seed: 1 });
  const user = await openWorkstation({
    casePath: scratchFolder({ 'measured.csv': csvOf({ time, rate: y, stick: u }) }),
  });
  await user.click('fit a transfer function');
  await user.click('Fit');
  // The truth is 25 / (s^2 + 3 s + 25).
  await textOf(user.page.locator('[data-transfer-function]')).toMatch(
    / (25|24\.9)[\d.]*\).* \/ \(s\^2 \+ (3|2\.99)[\d.]* s \+ (25|24\.9)/,
  );
  await user.click('Transfer function…');
  const dialog = user.page.getByRole('dialog');
  expect(await dialog.getByLabel('Input').inputValue()).toBe('stick');
  await dialog.getByLabel('Form').selectOption('first-order');
  await user.click('Fit');
  await textOf(user.page.locator('[data-transfer-function]')).toMatch(/ \/ \(s \+ [\d.]+\)$/);
});
