import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { scratchFolder } from '../support/scratch.ts';
import { inkOf, openExample, openWorkstation, textOf } from './workstation.ts';

const ticksOf = async (user) => (await user.charts.locator('.tick:not(.cursor)').allInnerTexts()).map(Number);

it('shares a cursor, a zoom and a pan between its strips', async () => {
  const user = await openExample('longitudinal');
  await user.page.mouse.move(...(await user.chartPoint(0.5)));
  await textOf(user.charts.locator('.tick.cursor')).toMatch(/^(4\.9|5\.0)\d+ s$/);
  await textOf(user.charts.locator('[data-series=computed]')).toMatch(/^(-?\d[\d.e-]+\n?){3,}$/);

  await user.dragOverCharts(0.19, 0.41);
  await expect.poll(async () => (await ticksOf(user)).at(0)).toBe(2);
  expect((await ticksOf(user)).at(-1)).toBe(4);
  await user.click('Pan');
  await user.dragOverCharts(0.9, 0.45);
  await expect.poll(async () => (await ticksOf(user)).at(0)).toBe(3);
  await user.click('Show the whole record');
  await expect.poll(async () => (await ticksOf(user)).at(0)).toBe(0);
  await user.page.mouse.move(...(await user.chartPoint(0.5)));
  await user.page.mouse.wheel(0, -500);
  await expect.poll(async () => (await ticksOf(user)).at(0)).toBeGreaterThan(3);
  await user.page.mouse.dblclick(...(await user.chartPoint(0.5)));
  await expect.poll(async () => (await ticksOf(user)).at(0)).toBe(0);
  await user.page.keyboard.press('+');
  await user.page.keyboard.press('ArrowRight');
  await expect.poll(async () => (await ticksOf(user)).at(0)).toBe(4);
});

it('draws in a browser whose language is not a valid tag', async () => {
  const user = await openExample('longitudinal');
  await user.page.addInitScript(() => Object.defineProperty(Navigator.prototype, 'language', { value: 'en-US@posix' }));
  await user.page.reload();
  await expect.poll(async () => (await inkOf(user, 'q')).computed.length).toBeGreaterThan(100);
});

it('sets, adds and deletes windows by dragging', async () => {
  const user = await openExample('longitudinal');
  await user.click('Window');
  await user.dragOverCharts(0.1, 0.4);
  await textOf(user.log).toMatch(/set window 1 man 1 time (1|0\.9\d|1\.0\d) (4|3\.9\d|4\.0\d)\n/);
  await user.charts.locator('.shade').nth(1).waitFor();
  await user.dragOverCharts(0.6, 0.9);
  await user.click('Delete window 1');
  await user.show('Options');
  await expect.poll(async () => Number(await user.field('Window 1 start').inputValue())).toBeCloseTo(6, 0);
});

it('shows hundreds of windows as one bar and a cut list, and names them in a zoom', async () => {
  const rows = Array.from({ length: 3200 }, (_, sample) => `${sample / 10 + 5 * Math.floor(sample / 10)},0,0,0`);
  const user = await openExample('pendulum');
  writeFileSync(join(user.folder, 'many.csv'), `time,current,angle,rate\n${rows.join('\n')}\n`);
  await user.type('read many.csv');
  await user.type('param rateBias +on +each');
  await user.type('plot');
  await user.show('Parameters');
  await user.click('Offsets and initial conditions');
  await user.click('Show its first 300 of 320 values, one for each window');
  await textOf(user.table('Parameters')).toMatch(/window 300\s(?![^]*window 301)/);
  expect(await user.charts.locator('.sliver').count()).toBe(1);
  for (let step = 0; step < 6; step++) await user.charts.press('+');
  await textOf(user.charts).toContain('maneuver 160');
});

it('adds strips on demand, composes free charts and exports them', async () => {
  const user = await openExample('longitudinal', { inBrowser: true });
  const before = await user.strips();
  await user.checkbox('Residuals').click();
  await user.choose('More', 'States');
  await expect.poll(user.strips).toEqual(expect.arrayContaining([...before, 'q-res', 'q-s-hat']));

  await user.choose('More', 'Any signals…');
  for (const name of ['New chart of q', 'Add to last: q-hat', 'New chart of qbar', 'Show']) await user.click(name);
  await expect.poll(user.strips).toEqual(['q, q-hat', 'qbar']);
  expect((await user.commands()).at(-1)).toBe('thplot q,q-hat qbar');

  async function exported(item) {
    const [download] = await Promise.all([user.page.waitForEvent('download'), user.choose('Save image', item)]);
    return readFileSync(await download.path());
  }
  expect(String(await exported('SVG drawing'))).toMatch(/^<svg[^]*q-hat/);
  const png = await exported('PNG image');
  expect([png.toString('latin1', 1, 4), png.readUInt32BE(16)]).toEqual(['PNG', 1920]);
  await user.click('Back to the fit');
  await expect.poll(user.strips).toContain('alpha');
});

it('shows a one-sample spike among a million samples at every zoom', async () => {
  const SPIKE = 600_000;
  const rows = Array.from({ length: 1_000_000 }, (_, sample) => `${sample / 100},${sample === SPIKE ? 9 : sample % 2}`);
  const user = await openWorkstation({ casePath: scratchFolder({ 'measured.csv': `time,q\n${rows.join('\n')}\n` }) });
  await expect.poll(user.strips).toEqual(['q']);
  await user.click('Zoom');
  const { x: left, width } = await user.charts.locator('canvas').boundingBox();

  /** Where on the screen the trace reaches the upper part of the chart; null unless that is one narrow place. */
  async function spikePixel() {
    const xs = (await inkOf(user, 'q')).measured.filter(([, y]) => y < 0.15).map(([x]) => left + x * width);
    return xs.length > 0 && Math.max(...xs) - Math.min(...xs) < 12 ? xs[0] : null;
  }

  const [, y] = await user.chartPoint(0);
  for (let zooms = 0; zooms < 4; zooms++) {
    await expect.poll(spikePixel).not.toBeNull();
    const [x, before] = [await spikePixel(), await ticksOf(user)];
    await user.drag([x - 20, y], [x + 20, y]);
    await expect.poll(() => ticksOf(user)).not.toEqual(before);
  }
  await expect.poll(spikePixel).not.toBeNull();
  expect(Math.abs((await ticksOf(user))[0] - SPIKE / 100)).toBeLessThan(1);
});
