/** What a user does at the window, in the user's words. Everything is found by role and name. */
import { readFileSync } from 'node:fs';
import { expect, onTestFinished } from 'vitest';
import { launchWorkstation } from '../support/launch.ts';
import { projectPath, scratchExample } from '../support/scratch.ts';

export const exampleData = (name) => readFileSync(projectPath('resources/examples', name, 'measured.csv'), 'utf8');

/** Waits, as an assertion, for an element's text to be as expected. */
export const textOf = (locator) => expect.poll(async () => (await locator.allInnerTexts()).join('\n'));

/** Opens the workstation for one test, which fails if the page reports any error. */
export async function openWorkstation(settings) {
  const launched = await launchWorkstation(settings);
  const { page } = launched;
  onTestFinished(async () => {
    await launched.close();
    expect(launched.errors).toEqual([]);
  });

  const byRole = (role) => (name) => page.getByRole(role, { name, exact: true });
  const [button, field, checkbox, table] = ['button', 'textbox', 'checkbox', 'table'].map(byRole);
  const prompt = field('pEst command');
  const log = page.getByRole('log');
  const summary = page.getByRole('region', { name: 'State of the fit' });
  const charts = page.getByRole('group', { name: 'Strip charts' });

  async function drag(from, to) {
    await page.mouse.move(...from);
    await page.mouse.down();
    await page.mouse.move(...to, { steps: 4 });
    await page.mouse.up();
  }

  /** The point at a share of the plots' width. */
  async function chartPoint(share) {
    const { x, y, width } = await charts.locator('.surface').boundingBox();
    return [x + share * width, y + 30];
  }

  return {
    ...launched,
    button,
    field,
    checkbox,
    table,
    prompt,
    log,
    summary,
    charts,
    drag,
    chartPoint,
    outcome: summary.getByRole('status'),
    click: (name) => button(name).click(),
    async show(name, view) {
      await byRole('tab')(name).click();
      if (view) await button(view).click();
    },
    cost: async () => Number(await summary.locator('[data-cost]').innerText()),
    /** An estimate is shown rounded, with its further digits in the hint. */
    value: (name) => field(`${name} value`).evaluate(({ title, value }) => parseFloat(title) || Number(value)),
    commands: () => log.locator('.command').allInnerTexts(),
    strips: () => charts.getByRole('figure').evaluateAll((all) => all.map((figure) => figure.ariaLabel)),
    dragOverCharts: async (from, to) => drag(await chartPoint(from), await chartPoint(to)),
    async type(line) {
      await prompt.fill(line);
      await prompt.press('Enter');
    },
    async enter(name, text) {
      const input = page.getByLabel(name, { exact: true });
      await input.fill(text);
      await input.press('Enter');
    },
    async choose(menu, item) {
      await button(menu).click();
      await byRole('menuitem')(item).or(byRole('menuitemcheckbox')(item)).click();
    },
  };
}

/** A scratch copy of a simulated example, open and drawn. */
export async function openExample(name, { files, ...settings } = {}) {
  const folder = scratchExample(name, files);
  const user = await openWorkstation({ casePath: folder, ...settings });
  await user.charts.waitFor();
  return { ...user, folder };
}

export async function fit(user) {
  await user.click('Iterate');
  await textOf(user.outcome).toBe('Converged');
}

/** A fit of the lateral example that outlasts a test: the gradient method crawls, and differences make each step costly. */
export async function startSlowFit(user) {
  for (const line of ['set bound 0', 'set gradMeth double', 'iterate 100000000 gradient']) await user.type(line);
  await textOf(user.outcome).toBe('Iterating');
}

/** The pixels of a strip's blue and orange traces, as shares of its width and height. */
export const inkOf = (user, strip) =>
  user.charts
    .getByRole('figure', { name: strip, exact: true })
    .locator('canvas')
    .evaluate((canvas) => {
      const { data, width, height } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
      const ink = { measured: [], computed: [] };
      for (let pixel = 0; pixel < width * height; pixel++) {
        const [red, , blue, alpha] = data.subarray(4 * pixel, 4 * pixel + 4);
        if (alpha < 60 || Math.abs(red - blue) < 100) continue;
        ink[blue > red ? 'measured' : 'computed'].push([(pixel % width) / width, Math.floor(pixel / width) / height]);
      }
      return ink;
    });

/** How far, on average, the drawn computed trace lies from the drawn measurement, as a share of the strip's height. */
export async function gapBetweenTraces(user, strip) {
  const { measured, computed } = await inkOf(user, strip);
  const columns = Map.groupBy(measured, ([x]) => x);
  const gaps = computed
    .filter(([x]) => columns.has(x))
    .map(([x, y]) => Math.min(...columns.get(x).map(([, other]) => Math.abs(other - y))));
  return gaps.reduce((sum, gap) => sum + gap, 0) / gaps.length;
}
