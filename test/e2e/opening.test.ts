import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, it } from 'vitest';
import { scratchExample, scratchFolder } from '../support/scratch.ts';
import { exampleData, fit, openExample, openWorkstation, textOf } from './workstation.ts';

it('goes from the start screen to a converged fit in two clicks', async () => {
  const user = await openWorkstation();
  await user.page.getByRole('region', { name: 'Examples' }).getByRole('button', { name: 'Pitch maneuver' }).click();
  await textOf(user.outcome).toBe('Ready');
  await fit(user);
  expect(await user.commands()).toEqual(['iterate 100']);
});

it('opens a case from disk, asks before losing work, and offers the case again', async () => {
  const folder = scratchExample('lateral');
  const user = await openWorkstation();
  await user.page.getByRole('button', { name: 'Open case folder' }).click();
  await user.choosePath(folder);
  await expect.poll(user.strips).toEqual(['beta', 'p', 'r', 'phi', 'ay', 'da', 'dr']);

  await user.enter('clp value', '-0.321');
  await textOf(user.page.getByRole('banner')).toContain('unsaved');
  await user.choose('Case', 'Close case');
  await user.click('Cancel');
  expect(await user.value('clp')).toBe(-0.321);
  await user.choose('Case', 'Close case');
  await user.page.getByRole('dialog').getByRole('button', { name: 'Save', exact: true }).click();

  await user.page
    .getByRole('region', { name: 'Recent cases' })
    .getByRole('button', { name: basename(folder) })
    .click();
  expect(await user.value('clp')).toBe(-0.321);
  expect(readFileSync(join(folder, 'current'), 'utf8')).toMatch(/clp .*-\.32100/);
});

it('says why a path cannot be opened, and keeps the open case', async () => {
  const user = await openExample('longitudinal');
  await user.choose('Case', 'Open case folder…');
  await user.choosePath(join(user.folder, 'nowhere'));
  await textOf(user.page.getByRole('alert')).toContain('nowhere');
  expect(await user.strips()).toContain('alpha');
});

it('browses to a file and takes a dropped one, in a browser', async () => {
  const user = await openExample('longitudinal', {
    files: { 'more/roll.csv': exampleData('lateral') },
    inBrowser: true,
  });
  await user.choose('Case', 'Open data file…');
  await user.click('more');
  await user.page.getByRole('button', { name: 'roll.csv' }).dblclick();
  await textOf(user.page.getByRole('tabpanel', { name: 'Data' })).toMatch(/roll\.csv[^]*1100 samples/);

  await user.page.evaluate((text) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([text], 'dropped.csv'));
    dispatchEvent(new DragEvent('drop', { dataTransfer, cancelable: true }));
  }, exampleData('unstable'));
  await textOf(user.page.getByRole('tabpanel', { name: 'Data' })).toMatch(/dropped\.csv[^]*1000 samples/);
});

it('opens the path that was submitted, though the field changes while it is checked', async () => {
  const user = await openWorkstation({ inBrowser: true });
  await user.page.getByRole('button', { name: 'Open data file' }).click();
  await user.field('Path').fill(join(scratchExample('recorder'), 'measured.csv'));
  await user.field('Path').evaluate((field) => {
    field.form.requestSubmit();
    field.value = 'elsewhere';
    field.dispatchEvent(new Event('input'));
  });
  await textOf(user.log).toContain('Read measured.csv');
});

it('takes a dropped case folder with its status and model, in a browser', async () => {
  const user = await openWorkstation({ inBrowser: true });
  await user.page.getByRole('region', { name: 'Examples' }).waitFor();
  const browser = await user.page.context().newCDPSession(user.page);
  const data = { items: [], files: [scratchExample('pendulum')], dragOperationsMask: 1 };
  for (const type of ['dragEnter', 'dragOver', 'drop']) {
    await browser.send('Input.dispatchDragEvent', { type, x: 300, y: 300, data });
  }
  await expect.poll(user.strips).toEqual(['angle', 'rate', 'current']);
  await fit(user);
});

it('keeps the status and the charts when the estimator ends and restarts', async () => {
  const files = { 'fatal.mjs': 'process.exit(3);' };
  const user = await openExample('longitudinal', { files, allowSystem: true });
  await user.enter('cmq value', '-12.5');
  await user.type('model fatal.mjs');
  await textOf(user.log).toContain('It restarts with the status as it last stood.');
  await user.type('show title');
  await textOf(user.log).toContain('title =');
  expect(await user.value('cmq')).toBe(-12.5);
  await fit(user);
  expect(await user.strips()).toContain('alpha');
});

it('loses nothing in a reload', async () => {
  const user = await openExample('longitudinal');
  await fit(user);
  const cost = await user.cost();
  user.page.on('dialog', (dialog) => dialog.accept());
  await user.page.reload();
  await textOf(user.outcome).toBe('Converged');
  expect([await user.cost(), await user.commands()]).toEqual([cost, ['iterate 100']]);
});

it('remembers theme, panes, table and typed commands', async () => {
  const userData = scratchFolder();
  const first = await openExample('longitudinal', { userData });
  const splitter = (user) => user.page.getByRole('separator', { name: 'Width of the tables' });
  const { x } = await splitter(first).boundingBox();
  await first.drag([x, 300], [896, 300]);
  await first.click('Use the dark theme');
  await first.show('States');
  await first.type('show title');
  await textOf(first.log).toContain('title =');
  await first.close();

  const second = await openExample('lateral', { userData });
  expect(await splitter(second).getAttribute('aria-valuenow')).toBe('30');
  expect(await second.page.locator('html').getAttribute('data-theme')).toBe('dark');
  expect(await second.table('States').isVisible()).toBe(true);
  await second.prompt.press('ArrowUp');
  expect(await second.prompt.inputValue()).toBe('show title');
});

it('offers the unsaved work of a program that was killed, and says when it ends itself', async () => {
  const first = await openExample('longitudinal', { inBrowser: true });
  await fit(first);
  await first.enter('cmq value', '-12.5');
  await first.type('show title');
  await textOf(first.log).toContain('title =');
  await first.close('SIGKILL');

  const second = await openWorkstation({ casePath: first.folder, inBrowser: true });
  await second.click('Bring it back');
  await expect.poll(() => second.value('cmq')).toBe(-12.5);
  await second.type('abort');
  await textOf(second.page.getByRole('main')).toContain('pEst has ended');
});
