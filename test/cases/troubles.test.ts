/** Simulated cases on which a plain output-error fit goes wrong. */
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { open } from '../support/case.ts';
import { expectTruth } from '../support/truth.ts';
import { describeShared, sharedPath } from '../support/shared.ts';

const REMEDIES = {
  ...Object.fromEntries(
    [
      'coarse-oscillator',
      'sparse-uneven',
      'switch-in-model',
      'stiff',
      'switch-time',
      'offset-line',
      'first-sample',
      'proportional-noise',
      'inseparable-offsets',
      'replicates',
      'sparse-rows',
      'own-clocks',
    ].map((name) => [name, []]),
  ),
  'held-roll': ['set hold all'],
  'held-aircraft': ['set hold all'],
  spikes: ['set loss robust'],
};

describeShared('the troubles', () => {
  it.each(Object.entries(REMEDIES))('%s is right after %j and a fit', async (name, commands) => {
    const { first, truth, withinPercent } = JSON.parse(
      readFileSync(sharedPath('troubles', name, 'expected.json'), 'utf8'),
    );
    const flight = await open(sharedPath('troubles', name));
    await flight.run(...first, ...commands, 'iterate 100');
    expect(flight.result().converged).toBe(true);
    expectTruth(flight.result(), truth, withinPercent);
  });

  it('a preset leaves the same offset fixed before the constants are known', async () => {
    const flight = await open(sharedPath('troubles/inseparable-offsets'));
    expect(await flight.run('preset longitudinal')).toMatch(/anBias stayed fixed/);
  });
});
