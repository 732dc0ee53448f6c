/** Second passes, double clicks and wrong files, by mouse. */
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { exampleData, fit, openExample, textOf } from './workstation.ts';

test('a click destroys no file and no open case, and a double click is one step', async () => {
  const user = await openExample('longitudinal', { files: { 'notes.html': 'mine', 'damaged.csv': '\0\x01\x02' } });
  const { page, folder } = user;
  await user.button('Iterate').dblclick({ delay: 60 });
  await textOf(user.outcome).toBe('Converged');
  expect(await user.commands()).toEqual(['iterate 100']);

  for (const [answer, kept] of [
    ['Cancel', 'notes.html'],
    ['Replace', 'notes.html.bak'],
  ]) {
    await user.choose('Case', 'Write report…');
    await page.getByRole('button', { name: /^notes.html/ }).dblclick();
    await page.getByRole('dialog', { name: 'Replace the file?' }).getByRole('button', { name: answer }).click();
    if (answer === 'Replace') await textOf(user.log).toContain('Wrote the report');
    expect(readFileSync(join(folder, kept), 'utf8')).toBe('mine');
  }

  await user.click('Save');
  await textOf(user.log).toContain('Saved current');
  await user.choose('Case', /^Open data file/);
  await page.getByRole('button', { name: /^damaged.csv/ }).dblclick();
  await textOf(page.getByRole('alert')).toMatch(/damaged.csv[^]*The open case stays as it was/);
  expect(await user.outcome.innerText()).toBe('Converged');
  await user.click('Open it anyway');
  await user.button('Say how to read it…').waitFor();
});

test("the next flight gets the airplane's constants, and not the last flight's title", async () => {
  const record = exampleData('longitudinal');
  const user = await openExample('longitudinal', { files: { 'second.csv': record, 'third.csv': record } });
  await fit(user);
  const mass = () => user.page.getByLabel('mass value', { exact: true }).inputValue();
  await user.show('Set-up');
  const given = await mass();
  await user.show('Data');
  await user.click('Read…');
  await user.choosePath(join(user.folder, 'second.csv'));
  await textOf(user.page.getByRole('heading', { level: 1 })).toBe('second.csv');
  await textOf(user.summary).toMatch(/have not been fitted[^]*Identify it afresh/);

  await user.choose('Case', /^Open data file/);
  await user.choosePath(join(user.folder, 'third.csv'));
  await user.click("Don't save");
  await user.button('Use its constants').waitFor();
  await user.field('Position of alpha').waitFor();
  await user.click('Report');
  await user.page.getByText('There is nothing to report yet').waitFor();
  await user.click('Close');
  await user.click('Use its constants');
  await expect.poll(mass).toBe(given);
  const caution = user.page.getByText(/this mass needs a lift coefficient/);
  expect(await caution.count()).toBe(0);
  await user.enter('mass value', String(32.2 * given));
  await caution.waitFor();
  await user.click('Save');
  await textOf(user.log).toContain('Saved current.third');

  for (const name of ['measured.csv', 'current']) rmSync(join(user.folder, name));
  await user.choose('Case', /^Open case folder/);
  await user.choosePath(user.folder);
  await user.click('third');
  await textOf(user.log).toContain('Restored current.third');
});

test('Stop drops pasted commands', async () => {
  const user = await openExample('lateral');
  await fit(user);
  const before = readFileSync(join(user.folder, 'current'), 'utf8');
  await user.prompt.evaluate((input) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData('text', 'param clp -0.1\nset bound 0\nset gradMeth double\niterate 100000000 gradient\nsave');
    input.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true, cancelable: true }));
  });
  await textOf(user.outcome).toBe('Iterating');
  await user.click('Stop');
  await textOf(user.outcome).toBe('Not converged');
  await user.type('show title');
  await expect
    .poll(async () => (await user.commands()).slice(-2))
    .toEqual(['iterate 100000000 gradient', 'show title']);
  expect(readFileSync(join(user.folder, 'current'), 'utf8')).toBe(before);
});
