import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { scratchFolder } from '../support/scratch.ts';
import { describeShared, sharedPath } from '../support/shared.ts';
import { exampleData, fit, openExample, openWorkstation, startSlowFit, textOf } from './workstation.ts';

async function openFile(name, content) {
  const folder = scratchFolder({ [name]: content });
  const user = await openWorkstation();
  await user.page.getByRole('button', { name: 'Open data file' }).click();
  await user.choosePath(join(folder, name));
  return { ...user, folder };
}

describeShared('a MAT file of a recorded flight', () => {
  it('goes from file to report with the mouse alone', async () => {
    const user = await openFile('totter_lon_data.mat', readFileSync(sharedPath('formats/mat/totter_lon_data.mat')));
    await user.click('Use these values');
    await user.button('Use these values').waitFor({ state: 'detached' });
    await user.page.getByRole('button', { name: 'longitudinal' }).click();
    await user.click('Fit now');
    await textOf(user.outcome).toBe('Converged');
    expect(await user.value('cma')).toSatisfy((cma) => cma > -0.035 && cma < -0.015);
    await user.click('Report');
    await user.click('Save as…');
    if (user.isDesktop) await user.choosePath(join(user.folder, 'totter_lon_data-report.html'));
    else await user.page.getByRole('dialog').getByRole('button', { name: 'Save', exact: true }).click();
    await textOf(user.log).toContain('Wrote the report');
    expect(readFileSync(join(user.folder, 'totter_lon_data-report.html'), 'utf8')).toContain('cmde');
  });
});

describeShared('a PX4 log', () => {
  it('is mapped by the preset in the menu', async () => {
    const user = await openFile('log.ulg', readFileSync(sharedPath('formats/ulog/sample_log_small.ulg')));
    await user.show('Signals');
    await user.choose('Mappings', 'Use the px4 preset');
    await expect.poll(user.strips).toEqual(expect.arrayContaining(['de', 'q', 'an']));
  });
});

it('previews a file with foreign names, maps it, and leads to what blocks the fit', async () => {
  const header = 'Time,TAS,AoA,Sideslip,Pitch,Bank,ax,ay,Nz,RollRate,PitchRate,YawRate,Stick 3,Pdyn';
  const user = await openFile('flight 7.csv', exampleData('longitudinal').replace(/.*/, header));
  await user.click('Columns');
  await textOf(user.table('Columns of the file').locator('[data-name=TAS]')).toMatch(/TAS\s+44\d\.\d\s+45\d\.\d/);
  await user.checkbox('Chart Stick 3').click();
  await user.click('Use these columns');
  await user.click('Charts');
  await expect.poll(user.strips).toEqual(expect.arrayContaining(['Stick 3', 'alpha', 'q', 'an']));
  await user.dragOverCharts(0.03, 0.95);
  await textOf(user.log).toContain('set window 1 man 1');

  await textOf(user.page.getByRole('tabpanel', { name: 'Set-up' })).toContain('There is no control among them.');
  await user.click('Map columns to signals');
  await user.enter('de mapping', '"Stick 4"');
  await expect.poll(() => user.page.getByLabel('de mapping').getAttribute('title')).toContain('Stick 3');
  await user.enter('de mapping', '"Stick 3"');
  await user.show('Set-up');
  await user.page.getByRole('button', { name: 'longitudinal' }).click();
  await textOf(user.outcome).toBe('Cannot fit yet');
  for (const [name, text] of Object.entries({ mass: '380', iy: '26000', area: '190', chord: '6.8' })) {
    const blocker = user.page.getByRole('button', { name: `${name} must be positive` });
    await blocker.click();
    await user.page.keyboard.type(`${text}\n`);
    await blocker.waitFor({ state: 'detached' });
  }
  await fit(user);
});

it('saves, removes and loads mappings from the menu', async () => {
  const user = await openFile('raw.csv', exampleData('recorder'));
  const file = join(user.folder, 'signals.map');
  const mapping = () => user.page.getByLabel('alpha mapping').inputValue();
  await user.click('Use these columns');
  await user.show('Signals');
  await expect.poll(mapping).toBe('AoA');
  await user.choose('Mappings', 'Save mappings…');
  await user.choosePath(file);
  await textOf(user.log).toContain('map +save signals.map');
  await user.choose('Mappings', 'Remove all mappings');
  await expect.poll(mapping).toBe('');
  await user.choose('Mappings', 'Load mappings…');
  await user.choosePath(file);
  await expect.poll(mapping).toBe('AoA');
});

it('asks for the rate of a file with no time column', async () => {
  const user = await openFile('bare.csv', exampleData('longitudinal').replace(/^[^,\n]*,/gm, ''));
  await user.click('Say how to read it…');
  await textOf(user.page.getByRole('dialog').getByRole('alert')).toContain('sample rate');
  await user.enter('rate', '50');
  await textOf(user.page.getByRole('tabpanel', { name: 'Data' })).toContain('500 samples · 9.98 s');
});

it('appends a file, and gives its maneuver a mass of its own', async () => {
  const user = await openExample('longitudinal', { files: { 'second.csv': exampleData('longitudinal') } });
  await user.show('Data');
  await user.click('Append…');
  await user.choosePath(join(user.folder, 'second.csv'));
  await textOf(user.charts).toContain('2: second.csv');
  await user.show('Constants');
  await user.click('mass');
  await user.enter('mass in maneuver 2', '390');
  await fit(user);
  expect(await user.commands()).toEqual(['read +append second.csv', 'const mass 390 maneuver=2', 'iterate 100']);
});

it('keeps the focus on its menu item when the presets arrive above it', async () => {
  const user = await openExample('lateral');
  await startSlowFit(user);
  await user.show('Signals');
  await user.click('Mappings');
  const focused = user.page.locator('[role=menuitem]:focus');
  await textOf(focused).toMatch(/^Load mappings/);
  await user.page.keyboard.press('Control+.');
  await user.page.getByRole('menuitem', { name: 'Use the px4 preset' }).waitFor();
  expect(await focused.allInnerTexts()).toEqual([expect.stringMatching(/^Load mappings/)]);
});

it('several dropped files are joined, and Option and a digit type their bracket', async () => {
  const user = await openWorkstation();
  await user.page.getByRole('heading').first().waitFor();
  await user.page.evaluate(() => {
    const dataTransfer = new DataTransfer();
    for (const [name, text] of Object.entries({ 'alpha.txt': 'alpha\n1\n2\n3\n', 'time.txt': 'time\n0\n0.1\n0.2\n' }))
      dataTransfer.items.add(new File([text], name));
    window.dispatchEvent(new DragEvent('drop', { dataTransfer, cancelable: true }));
  });
  await user.click('Join');
  await textOf(user.log).toMatch(/and 1 more file: 3 samples/);
  await user.prompt.focus();
  const key = { key: '[', code: 'Digit5', altKey: true, shiftKey: true, bubbles: true, cancelable: true };
  expect(
    await user.prompt.evaluate((field, init) => field.dispatchEvent(new KeyboardEvent('keydown', init)), key),
  ).toBe(true);
});

it('several files are picked with Shift, and joined', async () => {
  const columnOf = (name) => `${name}\n${Array.from({ length: 50 }, (_, i) => i / 10).join('\n')}\n`;
  const folder = scratchFolder({ 'de.txt': columnOf('de'), 'q.txt': columnOf('q'), 'time.txt': columnOf('time') });
  const user = await openWorkstation({ casePath: folder, inBrowser: true });
  await user.click('Read a file…');
  await user.page.getByRole('button', { name: /^de\.txt/ }).click();
  await user.page.getByRole('button', { name: /^time\.txt/ }).click({ modifiers: ['Shift'] });
  await user.click('Open 3 files');
  await user.click('Join');
  await textOf(user.log).toContain('Read de.txt and 2 more files: 50 samples');
});

it('cuts the windows around a dropout with one click', async () => {
  const rows = exampleData('longitudinal').split('\n');
  const place = rows[0].split(',').findIndex((name) => /^de\b/.test(name));
  const holed = rows.map((row, i) => (i > 300 && i <= 340 ? row.split(',').with(place, '').join() : row));
  const user = await openExample('longitudinal', { files: { 'measured.csv': holed.join('\n') } });
  const blockers = user.page.getByRole('list', { name: 'What blocks a fit' });
  await textOf(blockers).toContain('leaves 2 windows');
  await blockers.getByRole('button', { name: 'Apply' }).click();
  await fit(user);
});
