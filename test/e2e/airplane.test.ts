import { join } from 'node:path';
import { expect, it } from 'vitest';
import { openExample, textOf } from './workstation.ts';

it('builds a model of the whole airplane, trims it and matches it, by mouse', async () => {
  const user = await openExample('airplane');
  const chart = (name) => user.page.getByRole('group', { name });
  await user.show('Model', 'Envelope');
  await user.click('Build the model');
  await chart('Normal force against angle of attack').waitFor({ timeout: 60_000 });
  await textOf(user.outcome).toBe('Converged');
  await user.page.getByLabel('Coefficients against').selectOption('slip');
  await chart('Yawing moment against sideslip').waitFor();

  await user.show('Check', 'Trim');
  await user.field('Trim at v').fill('20 kt');
  await user.click('Find trim');
  await textOf(user.page.locator('.banner')).toMatch(/There is no trim here/);
  await user.field('Trim at v').fill('95 kt');
  await user.click('Find trim');
  await chart('staticMargin against v').waitFor();
  expect(Number(await user.field('Trim at v').inputValue())).toBeCloseTo(160.34, 1);
  await user.click('Modes there');
  await textOf(user.table('Modes')).toMatch(/phugoid/);

  await user.show('Check', 'Match');
  await user.click('Match records…');
  await user.choosePath(join(user.folder, 'check-dutch-roll.csv'));
  await textOf(user.table('Tests')).toMatch(/Dutch roll: period.*within/s);
  await textOf(user.summary).toMatch(/Every record matches. Now export it for JSBSim/);
  for (const line of ['save', 'restore']) await user.type(line);
  await textOf(user.summary).toMatch(/^Built[^]*Every record matches/);
  await user.type('const iy 2700');
  await user.button('Build the model again').waitFor();
  await user.type('match check-*.csv');
  await textOf(user.page.getByRole('list', { name: 'Records' })).toMatch(/short-period.csv\s+fail/);
  await user.show('Set-up');
  await user.button('Identify').waitFor();
});
