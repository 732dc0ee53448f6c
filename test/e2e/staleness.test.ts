import { join } from 'node:path';
import { expect, test } from 'vitest';
import { exampleData, fit, openExample, textOf } from './workstation.ts';

test('a refused entry says why in the units shown, and gives way to the estimate', async () => {
  const user = await openExample('longitudinal');
  const alert = user.page.getByRole('alert');
  for (const line of ['set derivatives per-radian', 'param cma max=0.01']) await user.type(line);
  await textOf(user.page.locator('tr[data-name="cma"]')).toContain('1/rad');
  const start = await user.value('cma');
  await user.enter('cma value', '2');
  await textOf(alert).toContain('cma cannot be 2 1/rad, since it has max=0.573 1/rad');
  await user.field('cma value').fill('abc');
  await user.field('cma value').press('Tab');
  await textOf(alert).toBe('Type a number.');
  expect(await user.value('cma')).toBe(start);

  // Text that is typed and then put back makes no change event.
  await user.field('cmq value').press('End');
  await user.field('cmq value').press('1');
  await user.field('cmq value').press('Backspace');
  const cmq = await user.value('cmq');
  await user.enter('cma value', '2');
  await fit(user);
  expect(await user.value('cma')).toSatisfy((value) => value < 0 && value !== start);
  expect(await user.value('cmq')).not.toBe(cmq);
  expect(await alert.count()).toBe(0);
});

test('both kinds of validation stay in reach, and a narrow window can be deleted', async () => {
  const user = await openExample('longitudinal', { files: { 'other.csv': exampleData('longitudinal') } });
  for (const line of ['set window time 0 5', 'set window 2 time 5.1 8', 'set window 3 time 9.8 9.9'])
    await user.type(line);
  await user.click('Delete window 3');
  await textOf(user.log).toContain('set window 3 +delete');
  await fit(user);
  await user.type(`validate "${join(user.folder, 'other.csv')}"`);
  for (let round = 0; round < 2; round++) {
    await user.table('Validation figures').waitFor();
    await user.click('Windows');
    await user.table('Predictions').waitFor();
    await user.click('File');
  }
});

test('a view that fails says so in its place, and comes back', async () => {
  const user = await openExample('longitudinal');
  await user.page.evaluate(() => {
    const { log10 } = Math;
    Math.log10 = (value) => {
      if (globalThis.isBroken) throw new Error('No logarithm');
      return log10(value);
    };
    globalThis.isBroken = true;
  });
  const failure = user.page.getByRole('alert');
  await user.show('Check', 'Residuals');
  await textOf(failure).toMatch(/Residuals cannot be shown[^]*No logarithm/);
  await user.show('Plan');
  await user.button('Design').waitFor();
  await user.show('Check');
  await failure.waitFor();
  await user.page.evaluate(() => (globalThis.isBroken = false));
  await user.enter('cma value', '-0.011');
  await user.page.getByRole('group', { name: 'Residual charts' }).waitFor();
  expect(user.errors.splice(0).filter((error) => !error.includes('No logarithm'))).toEqual([]);
});
