import { expect, it, vi } from 'vitest';
import { performTrial } from '../../../src-core/review/trials/perform.ts';
import { open } from '../../support/case.ts';
import { FAULTS } from '../../support/faults.ts';
import { AIRPLANES, MANEUVERS } from '../../support/flight-simulator.ts';
import { openFlight } from '../../support/flights.ts';
import { seeded } from '../../support/random.ts';

// The pool then has one other thread, whatever machine runs the test.
vi.mock('node:os', async (original) => ({ ...(await original()), availableParallelism: () => 2 }));
// This counts the trials of this thread only, since the other runs the built program.
vi.mock('../../../src-core/review/trials/perform.ts', { spy: true });

it('gives the same review on two cores as on one', async () => {
  const spoil = (columns) => ({ ...columns, ...FAULTS.lag(columns, seeded(7), 'longitudinal') });
  const flight = await openFlight({ airplane: AIRPLANES.commuter, maneuver: MANEUVERS.pitch, seed: 7 }, spoil);
  await flight.run('preset longitudinal', 'iterate 100', 'save');

  async function reviewed(useOtherCores) {
    const copy = await open(flight.folder, { useOtherCores });
    const { environment } = copy.session;
    const perform = environment.performTrials;
    const results = [];
    environment.performTrials = async (...args) => {
      const batch = await perform(...args);
      results.push(...batch);
      return batch;
    };
    performTrial.mockClear();
    const printed = await copy.run('review');
    const { review } = copy.session.workspace.results;
    return { outcome: { printed, review, results }, ownTrials: performTrial.mock.calls.length };
  }

  const alone = await reviewed(false);
  expect(alone.outcome.printed).toMatch(/^Verdict: doubtful/);

  // A thread that is still starting gets no trials, so the review is repeated until the other has taken some.
  let shared;
  for (let round = 0; round < 10 && !(shared?.ownTrials < alone.outcome.results.length); round++) {
    shared = await reviewed(true);
    expect(shared.outcome).toEqual(alone.outcome);
  }
  expect(shared.ownTrials).toBeGreaterThan(0);
  expect(shared.ownTrials).toBeLessThan(alone.outcome.results.length);
});
