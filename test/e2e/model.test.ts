import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { projectPath, scratchFolder } from '../support/scratch.ts';
import { fit, openExample, openWorkstation, textOf } from './workstation.ts';

const SPRING = `const m = 1
param k = 3
input force
state x
state v
der(x) = v
der(v) = (force - k*x)/m
output position = x
`;

async function replaceModel(user, text) {
  await user.field('Model text').press('ControlOrMeta+a');
  await user.page.keyboard.insertText(text);
}

it('copies the built-in model into the case, marks a fault in place, and applies an edit', async () => {
  const user = await openExample('longitudinal');
  await user.show('Model');
  await user.click('Copy into the case to edit');
  await user.button('Apply').waitFor();
  expect(existsSync(join(user.folder, 'aircraft.model'))).toBe(true);
  await user.field('Model text').click();
  await user.page.keyboard.press('ControlOrMeta+End');
  await user.page.keyboard.type('\nlet twice = 2*gain');
  await textOf(user.page.getByRole('alert')).toMatch(/Line \d+: .*gain/);
  await textOf(user.page.locator('.cm-lintRange-error')).toBe('gain');
  await user.page.keyboard.type('\nparam gain = 3');
  await user.page.getByRole('alert').waitFor({ state: 'detached' });
  user.page.on('dialog', (dialog) => dialog.accept());
  await user.page.reload();
  await user.show('Model');
  await user.click('Apply');
  await user.page.getByRole('searchbox').fill('gain');
  expect(await user.value('gain')).toBe(3);
  expect(readFileSync(join(user.folder, 'aircraft.model'), 'utf8')).toContain('param gain = 3');
});

it('starts a model of the user’s own, fits the text in the editor, and reverts to an older one', async () => {
  const rows = Array.from({ length: 200 }, (_, sample) => `${sample / 50},4,${1 - Math.cos(sample / 25)}`);
  const folder = scratchFolder({ 'rig.csv': `time,force,position\n${rows.join('\n')}\n`, 'new.model': '# mine' });
  const user = await openWorkstation({ casePath: join(folder, 'rig.csv') });
  await user.click('write a model');
  await user.click('Start a new model');
  await textOf(user.field('Model text')).toContain('First-order lag');
  expect(readFileSync(join(folder, 'new.model'), 'utf8')).toBe('# mine');

  await replaceModel(user, SPRING.replace('k*x', 'kk*x'));
  await user.click('Iterate');
  await user.button('Dismiss').waitFor();
  await replaceModel(user, SPRING.replace('k*x', '3*x'));
  await user.click('Apply');
  await textOf(user.log).toContain('1 parameter, 2 states');
  const name = user.page.getByRole('tabpanel', { name: 'Set-up' }).getByText('m', { exact: true });
  expect(await name.evaluate((label) => label.scrollWidth - label.clientWidth)).toBe(0);
  await user.click('Iterate');
  await textOf(user.outcome).toBe('Not converged');

  await replaceModel(user, SPRING);
  await fit(user);
  await user.show('Parameters');
  expect(await user.value('k')).toBeCloseTo(4, 2);

  await user.show('History');
  await user.page.getByRole('button', { name: 'iterate 100' }).last().click();
  await user.click('Revert with its model');
  await user.show('Model');
  await textOf(user.field('Model text')).toContain('3*x');
});

it('keeps the focus, the caret and the undo history of the editor through a fit', async () => {
  const user = await openExample('pendulum');
  const { keyboard } = user.page;
  await user.show('Model');
  await user.field('Model text').press('ControlOrMeta+End');
  await keyboard.type('# before');
  await keyboard.press('Control+Enter');
  await textOf(user.outcome).toBe('Converged');
  await keyboard.type(' and after');
  await textOf(user.field('Model text')).toMatch(/# before and after$/);
  for (let step = 0; step < 20; step++) await keyboard.press('ControlOrMeta+z');
  await textOf(user.field('Model text')).not.toContain('# b');
});

it('keeps an edit with its own model file when another is loaded', async () => {
  const other = `# the other one\n${readFileSync(projectPath('resources/examples/pendulum/pendulum.model'), 'utf8')}`;
  const user = await openExample('pendulum', { files: { 'more/other.model': other } });
  await user.show('Model');
  await user.field('Model text').pressSequentially('# edited\n');
  await user.type('model more/other.model');
  await textOf(user.field('Model text')).toMatch(/^# the other one/);
  await user.field('Model text').press('ControlOrMeta+z');
  await fit(user);
  expect(readFileSync(join(user.folder, 'more/other.model'), 'utf8')).toBe(other);
  await user.type('model pendulum.model');
  await textOf(user.field('Model text')).toMatch(/^# edited/);
});

it('keeps an unapplied edit of each model, and takes no dropped file for text', async () => {
  const folder = scratchFolder({
    'measured.csv': 'time,force,position\n0,1,0\n1,1,1\n',
    'a.model': SPRING,
    'b.model': SPRING,
  });
  const user = await openWorkstation({ casePath: join(folder, 'a.model'), inBrowser: true });
  await user.show('Model');
  await replaceModel(user, `${SPRING}# first`);
  await user.type('model b.model');
  await user.page.getByText('a.model has an edit that was never applied').waitFor();
  await replaceModel(user, `${SPRING}# second`);
  await user.click('Go back to it');
  await textOf(user.field('Model text')).toContain('# first');
  await user.page.getByText('b.model has an edit').waitFor();

  await user.field('Model text').evaluate((editor) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File(['time,x\n0,123456\n1,2\n'], 'dropped.csv'));
    editor.dispatchEvent(new DragEvent('drop', { dataTransfer, cancelable: true, bubbles: true }));
  });
  await user.click('Cancel');
  await textOf(user.field('Model text')).toMatch(/^(?![^]*123456)[^]*# first/);
});
