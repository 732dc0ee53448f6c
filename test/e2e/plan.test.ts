import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../support/scratch.ts';
import { openExample, openWorkstation, textOf } from './workstation.ts';

test('a plan is saved only while it matches its form, which outlasts edits and a restart', async () => {
  const userData = scratchFolder();
  const user = await openExample('pendulum', { userData });
  const save = user.button('Save for an autopilot…');
  await user.show('Plan');
  await user.field('Limit of rate').fill('20');
  await user.click('Design');
  await expect.poll(() => save.isEnabled()).toBe(true);
  await user.enter('Limit of rate', '5');
  await textOf(user.page.getByRole('status')).toContain('The form has changed');
  expect([await save.isEnabled(), await user.button('Simulate the flight…').isEnabled()]).toEqual([false, false]);

  await user.show('Fit');
  await user.type('param dry 0.02');
  await user.show('Plan');
  await user.click('Design');
  await save.click();
  await user.choosePath(join(user.folder, 'input.csv'));
  await textOf(user.log).toContain('Wrote the deflections');
  expect((await user.commands()).at(-1)).toMatch(/^design 3211 current limit\.rate=5 file=/);
  expect(readFileSync(join(user.folder, 'input.csv'), 'utf8')).toMatch(/^time \[s\],current \[A\]\n/);

  const again = await openWorkstation({ casePath: user.folder, userData });
  await again.show('Plan');
  await expect.poll(() => again.field('Limit of rate').inputValue()).toBe('5');
});
