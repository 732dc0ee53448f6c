/** Random clicks in the window. PEST_WALKS takes more seeds. */
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openWorkstation } from '../e2e/workstation.ts';
import { seeded } from '../support/random.ts';
import { userFiles } from './user-files.ts';

const STEPS = 70;
const STARTS = [
  ['aircraft', ''],
  ['flights', 'f1.csv'],
  ['raw', ''],
  ['case', ''],
];
const CONTROLS = 'button, [role=tab], [role=menuitem], input[type=checkbox], select, td input[type=text], summary';
/** These leave the walk's own folder, or take long. */
const AVOIDED = /^(Up|Close case|Open case folder|Run a campaign|Identify|PNG|SVG|Run a command file)/;

/** The controls that a user could reach now: those of an open menu or dialog, if there is one. */
async function reachable(page) {
  const front = page.locator('dialog[open], [role=menu]:visible').last();
  const controls = ((await front.count()) > 0 ? front : page).locator(CONTROLS);
  const found = await controls.evaluateAll((all) =>
    all.map((each) => ({
      name: (each.ariaLabel ?? each.textContent).trim(),
      kind: each.type === 'text' || each.tagName === 'SELECT' ? each.tagName : 'click',
      options: each.length,
      isInTable: each.closest('table') !== null,
      isUsable: !each.disabled && each.checkVisibility({ visibilityProperty: true }),
    })),
  );
  return found
    .map((each, i) => ({ ...each, locator: controls.nth(i) }))
    .filter(({ name, isUsable }) => isUsable && !AVOIDED.test(name));
}

test.each(
  Array.from({ length: Number(process.env.PEST_WALKS ?? 2) }, (_, i) => i + Number(process.env.PEST_FIRST_WALK ?? 0)),
)('clicks %i lose nothing, and break no view', async (seed) => {
  const { pick, below } = seeded(seed + 1);
  const files = userFiles();
  const [name, file] = STARTS[seed % STARTS.length];
  const user = await openWorkstation({ casePath: join(files.folders[name], file) });
  const { page } = user;
  const trail = [];
  const settled = async () => {
    await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve, 20))));
    await page.locator('button.stop:disabled').waitFor();
  };
  await settled();
  for (let step = 0; step < STEPS; step++) {
    const all = await reachable(page);
    // The tables have most of the controls, and would get most of the clicks.
    const some = below(4) ? all.filter(({ isInTable }) => !isInTable) : all;
    // A dialog may hold only controls that the walk avoids.
    if (some.length === 0) {
      await page.keyboard.press('Escape');
      continue;
    }
    const { name, kind, options, locator } = pick(some);
    trail.push(name);
    const soon = { timeout: 500 };
    const action =
      kind === 'SELECT'
        ? locator.selectOption({ index: below(options) }, soon)
        : kind === 'INPUT'
          ? locator.fill(pick(['0', '-1', '2.5', 'x', '']), soon).then(() => locator.press('Enter', soon))
          : locator.click({ ...soon, clickCount: pick([1, 1, 1, 2]) });
    // A control may have gone since it was listed, as when a review ends.
    await action.catch(() => page.keyboard.press('Escape'));
    if (step === STEPS / 2) await page.reload();
    await settled();
    expect(
      [(await page.locator('body').innerText()).match(/Internal error.*/), user.errors],
      trail.slice(-10).join(' | '),
    ).toEqual([null, []]);
    files.expectNothingLost(files.folders[STARTS[seed % STARTS.length][0]]);
  }
});
