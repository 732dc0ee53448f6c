/** Past its limit a command is refused before it starts its work, and below it Stop ends the work. */
import { expect, it } from 'vitest';
import { open, openExample } from '../../support/case.ts';
import { chainCase } from '../../support/large-cases.ts';
import { scratchExample, scratchFolder } from '../../support/scratch.ts';

async function expectRefusal(flight, command, reason) {
  const before = flight.session.workspace;
  expect(await flight.errorOf(command)).toMatch(reason);
  expect(flight.session.workspace).toBe(before);
}

it.each([
  ['design 3211 de seconds=4001 rate=50', /to 200000 samples/],
  ['design best de seconds=401 rate=50', /to 20000 samples/],
  ['design multisine de seconds=3000 rate=50', /2000th harmonic/],
  ['terms pitchMoment alpha order=10', /from 1 to 9/],
  ['terms pitchMoment alpha de q theta v order=9', /200/],
])('refuses %s', async (command, reason) => expectRefusal(await openExample('longitudinal'), command, reason));

it('refuses to join more than 200 files', async () => {
  const files = Object.fromEntries(Array.from({ length: 201 }, (_, i) => [`part${i}.csv`, 'never read']));
  await expectRefusal(
    await openExample('longitudinal', files),
    'read +join part*.csv',
    /201 files, and the limit is 200/,
  );
});

it('refuses a filter of more than 50 states', async () => {
  const flight = await open(scratchFolder(chainCase(51)));
  await flight.run('set estimator filter-error');
  await expectRefusal(flight, 'iterate', /51 states are active, and filter error's limit is 50/);
});

it('filters a long chain of states that are not measured', async () => {
  const flight = await open(scratchFolder(chainCase(12)));
  await flight.run('set estimator filter-error', 'iterate 30');
  // The data are white noise of unit size.
  expect(flight.result().responses.y.rms).toBeCloseTo(1, 0.7);
});

it('refuses a window with too many lines of frequency for its model', async () => {
  const flight = await open(scratchFolder(chainCase(400, 50_000)));
  await flight.run('set estimator frequency', 'set band 0.01 150');
  await expectRefusal(flight, 'iterate', /too many for this model/);
});

it.each([
  ['sortie', 'calibrate +apply'],
  ['sortie', 'identify longitudinal'],
  ['airplane', 'envelope'],
  ['longitudinal', 'review +apply'],
  ['longitudinal', 'terms pitchMoment alpha de +apply'],
  ['longitudinal', 'design best de'],
  ['longitudinal', 'report stopped.html'],
  ['hover', 'bode p lat'],
])('stops, in the example %s, "%s" and changes nothing', async (example, command) => {
  let isStopped = false;
  const flight = await open(scratchExample(example), { shouldStop: () => isStopped });
  if (example === 'longitudinal') await flight.run('iterate 20');
  isStopped = true;
  await expectRefusal(flight, command, /^Stopped\.$/);
});
