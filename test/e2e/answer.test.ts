/** What an engineer reads first, on the smallest screen that is supported. */
import { expect, test } from 'vitest';
import { fit, openExample, textOf } from './workstation.ts';

/** What is wider than its place, and so is clipped or must be scrolled sideways. A hint may stand for a description. */
const cutOff = (page) =>
  page.evaluate(() =>
    [...globalThis.document.querySelectorAll('header, [role=tablist], .scrolling, th, td:not([title]), td input')]
      .filter((each) => each.scrollWidth > each.clientWidth + 1 && !each.closest('[role=log]'))
      .map((each) => each.value ?? each.textContent.slice(0, 60)),
  );

test('the answer leads the summary, fits 1024 by 640, and opens as a report', async () => {
  const user = await openExample('longitudinal');
  await user.page.setViewportSize({ width: 1024, height: 640 });
  await fit(user);
  await textOf(user.table('Parameters')).toMatch(/cmq[^]*firm/);
  const scrolls = ({ scrollWidth, scrollHeight }) => scrollWidth > 1024 || scrollHeight > 640;
  expect(await user.page.locator('html').evaluate(scrolls)).toBe(false);
  await textOf(user.summary).toMatch(
    /^sound\s+Converged\s+cNorma[^]*cmq\s+-\d+\.\d\d?\s+1\/rad\s+\S+ to \S+\s+firm[^]*prediction[^]*Cost[^]*Next/,
  );
  expect(await user.field('cm0 value').count()).toBe(0);
  await user.click('Offsets and initial conditions');
  await user.field('cm0 value').waitFor();
  for (const columns of ['Bounds', 'Predicted', 'Intervals']) {
    await user.page.getByLabel('Columns').selectOption(columns);
    expect(await cutOff(user.page), columns).toEqual([]);
  }
  for (const table of ['Set-up', 'Signals', 'Constants', 'Responses', 'States', 'Options', 'History', 'Parameters']) {
    await user.show(table);
    expect(await cutOff(user.page), table).toEqual([]);
  }

  for (const stage of ['Data', 'Model', 'Check', 'Plan', 'Fit']) {
    await user.show(stage);
    expect(await cutOff(user.page), stage).toEqual([]);
  }

  await user.click('Report');
  await user.enter('Title of the report', 'Flight 12');
  await textOf(user.page.frameLocator('iframe').locator('h1')).toBe('Flight 12');
  await user.click('Close');

  // The rounded value is not the estimate, so typing it is an edit.
  await user.show('Parameters');
  const rounded = await user.field('cmq value').inputValue();
  await user.enter('cmq value', rounded);
  await expect.poll(async () => (await user.commands()).at(-1)).toBe(`param cmq ${rounded}`);
});

test("an error's notice goes with the error", async () => {
  const user = await openExample('longitudinal');
  await user.type('model +copy own.model');
  await user.show('Model');
  await user.page.locator('.cm-content').click();
  await user.page.keyboard.type('\n)(\n');
  await user.click('Apply');
  const notice = user.page.getByRole('alert').filter({ has: user.button('Dismiss') });
  await notice.waitFor();
  await user.click('Discard edits');
  await notice.waitFor({ state: 'detached' });
});
