import { AxeBuilder } from '@axe-core/playwright';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { exampleData, fit, openExample, openWorkstation, textOf } from './workstation.ts';

async function seriousFindings(page) {
  const { violations } = await new AxeBuilder({ page })
    .setLegacyMode()
    .options({ resultTypes: ['violations'] })
    .analyze();
  return violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
}

/** Each view beside one of the tables, and something that shows once both are ready. */
const SCREENS = [
  ['Fit', 'Parameters', 'canvas'],
  ['Data', 'Signals', 'datalist option'],
  ['Check Correlations', 'Set-up', 'canvas'],
  ['Check Residuals', 'Responses', 'polyline'],
  ['Check Modes', 'States', '.boundary'],
  ['Check Validation', 'Constants', 'canvas'],
  ['Model', 'Options', '.cm-line'],
  ['Campaign', 'History', '[data-entry]'],
];

it('has no serious accessibility findings in any view or table', async () => {
  const user = await openExample('longitudinal', { files: { 'other.csv': exampleData('longitudinal') } });
  await fit(user);
  await user.type('validate other.csv');
  await user.table('Validation figures').waitFor();
  for (const [view, table, ready] of SCREENS) {
    await user.show(...view.split(' '));
    await user.show(table);
    await user.page.getByRole('tabpanel').locator(ready).first().waitFor({ state: 'attached' });
    expect(await seriousFindings(user.page), `${view} and ${table}`).toEqual([]);
  }
  await user.click('Use the dark theme');
  await user.show('Fit');
  await user.show('Parameters');
  await user.type('nonsense');
  await user.log.locator('.error').waitFor();
  expect(await seriousFindings(user.page), 'dark').toEqual([]);
});

it('has none on the start screen or in the file picker', async () => {
  const user = await openWorkstation({ inBrowser: true });
  await user.page.getByRole('region', { name: 'Examples' }).getByRole('button').first().waitFor();
  expect(await seriousFindings(user.page)).toEqual([]);
  await user.page.getByRole('button', { name: 'Open data file' }).click();
  await user.page.getByRole('dialog').getByRole('listitem').first().waitFor();
  expect(await seriousFindings(user.page)).toEqual([]);
});

it('shows markup in a title, a checkpoint and a column name as text', async () => {
  const MARKUP = '<img src=x onerror=document.title=1>';
  const user = await openExample('longitudinal', {
    files: { 'odd.csv': exampleData('longitudinal').replace('beta', MARKUP) },
  });
  await user.show('Options');
  await user.enter('Title', MARKUP);
  await textOf(user.page.getByRole('heading', { level: 1 })).toBe(MARKUP);
  await user.show('History');
  await user.enter('Checkpoint name', MARKUP);
  await textOf(user.table('History')).toContain(MARKUP);
  await expect.poll(() => user.page.title()).toContain(MARKUP);
  await user.show('Data');
  await user.click('Read…');
  await user.choosePath(join(user.folder, 'odd.csv'));
  await user.click('Columns');
  await textOf(user.table('Columns of the file')).toContain(MARKUP);
  await textOf(user.log).toContain(MARKUP);
  expect(await user.page.locator('img[src=x]').count()).toBe(0);
});
