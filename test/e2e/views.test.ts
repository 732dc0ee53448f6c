import { cpSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { projectPath, scratchFolder } from '../support/scratch.ts';
import { exampleData, fit, openExample, openWorkstation, textOf } from './workstation.ts';

it('shows correlations, residuals and a validation, and writes its results', async () => {
  const user = await openExample('lateral', { files: { 'other.csv': exampleData('lateral') } });
  await fit(user);
  await user.show('Check', 'Correlations');
  await textOf(user.table('Strongest correlations')).toMatch(/\w+, \w+\s+-?[01]\.\d{3}/);
  await user.show('Check', 'Residuals');
  await expect.poll(() => user.page.getByRole('group', { name: /^(Spectrum|Autocorrelation) of/ }).count()).toBe(10);

  await user.show('Check', 'Validation');
  await user.click('Validate on another file…');
  await user.choosePath(join(user.folder, 'other.csv'));
  await textOf(user.table('Validation figures')).toMatch(/beta[^]*\d/);
  await textOf(user.outcome).toBe('Converged');

  await user.choose('Export', 'Estimates as JSON…');
  await user.choosePath(join(user.folder, 'estimates.json'));
  await textOf(user.log).toContain('Wrote the estimates');
  expect(readFileSync(join(user.folder, 'estimates.json'), 'utf8')).toContain('clp');

  await user.choose('Export', 'Model as Python…');
  await user.choosePath(join(user.folder, 'lateral.py'));
  await textOf(user.log).toContain('Wrote the model to lateral.py.');
  expect(readFileSync(join(user.folder, 'lateral.py'), 'utf8')).toContain('def derivatives(');
});

it('shows and exports the modes of any window, with their caveat', async () => {
  const user = await openExample('lateral');
  await user.show('Check', 'Modes');
  await textOf(user.table('Modes')).toMatch(/Dutch roll/);
  const first = await user.table('Modes').innerText();
  await user.type('const ix 20000 maneuver=2');
  await user.page.getByLabel('mean condition of window').selectOption('2');
  await textOf(user.table('Modes')).not.toBe(first);
  await user.click('Export state-space matrices…');
  await user.choosePath(join(user.folder, 'linear.mat'));
  await textOf(user.log).toMatch(/mean condition of window 2[^]*Wrote the state-space/);
  expect(existsSync(join(user.folder, 'linear.mat'))).toBe(true);
  await user.type('modes window=1');
  await expect.poll(() => user.page.getByLabel('mean condition of window').inputValue()).toBe('1');
  await user.type('state v +on');
  await textOf(user.page.getByRole('tabpanel', { name: 'Check' })).toContain('not the true phugoid');
});

it('warns of a parameter that the data do not determine', async () => {
  const user = await openExample('longitudinal');
  await user.type('param cmd1 +on');
  await user.click('Iterate');
  await textOf(user.page.getByRole('group', { name: 'Remarks' })).toContain('cmd1');
});

it('completes, recalls, shows errors and links its help, all from the keyboard', async () => {
  const user = await openExample('longitudinal');
  const { keyboard } = user.page;
  await keyboard.press('Control+k');
  await keyboard.type('para');
  await keyboard.press('Tab');
  await expect.poll(() => user.prompt.inputValue()).toBe('param ');
  await keyboard.type('cmd');
  await keyboard.press('Tab');
  await textOf(user.page.getByRole('group', { name: 'Completions' })).toContain('cmde');
  await keyboard.type('x 1\n');
  await textOf(user.log.locator('.error')).toContain('did you mean');
  await keyboard.press('ArrowUp');
  expect(await user.prompt.inputValue()).toBe('param cmdx 1');

  await keyboard.press('Control+Enter');
  await textOf(user.outcome).toBe('Converged');
  await keyboard.press('Alt+4');
  await user.click('Modes');
  await textOf(user.table('Modes')).toContain('short period');
  await keyboard.press('Alt+Shift+3');
  await keyboard.press('Tab');
  await keyboard.type('cmq');
  expect(await user.page.getByRole('searchbox').inputValue()).toBe('cmq');
  await user.type('help commands');
  await user.log.getByRole('button', { name: 'iterate', exact: true }).click();
  await expect.poll(user.commands).toContain('help iterate');
});

it('runs a campaign, plots a derivative, and opens a case from its point', async () => {
  const folder = scratchFolder({ fit: 'iterate 100\n', 'cases/broken/measured.csv': 'no numbers' });
  for (const name of ['longitudinal', 'unstable']) {
    cpSync(projectPath('resources/examples', name), join(folder, 'cases', name), { recursive: true });
  }
  const user = await openWorkstation();
  await user.page.getByRole('button', { name: 'Campaign' }).click();
  await user.click('Run a campaign…');
  await user.click('Choose: Folder of cases');
  await user.choosePath(join(folder, 'cases'));
  await user.field('Command file').fill(join(folder, 'fit'));
  await user.click('Run');
  await textOf(user.page.getByRole('main')).toContain('2 of 3 cases converged');
  await user.page.getByLabel('Parameter').selectOption('cma');
  await user.page.locator('[data-case$=unstable] .reach').click();
  await textOf(user.page.getByRole('heading', { level: 1 })).toBe('SIMULATED UNSTABLE AIRFRAME');

  await user.show('Campaign');
  await user.click('Open a table…');
  await user.choosePath(join(folder, 'cases/campaign.csv'));
  await textOf(user.table('Cases')).toMatch(/broken\s+failed/);
});
