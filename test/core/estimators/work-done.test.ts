/** Nothing is worked out twice, and nothing outlives what it was worked out from. */
import { expect, it, vi } from 'vitest';
import { CompiledKernel } from '../../../src-core/dynamics/compiled-kernel.ts';
import { open, openExample } from '../../support/case.ts';
import { scratchExample } from '../../support/scratch.ts';

it('a fit in the window makes few passes beyond its own', async () => {
  // A clock that stands still shows no iteration on the way, however slow the machine.
  vi.spyOn(performance, 'now').mockReturnValue(0);
  const flight = await open(scratchExample('longitudinal'), { usage: 'window' });
  const passes = vi.spyOn(CompiledKernel.prototype, 'end');
  await flight.run('iterate 20');
  const [count, { iterations }] = [passes.mock.calls.length, flight.result()];
  flight.session.close();
  vi.restoreAllMocks();
  // The start and each iteration; then the traces, the corrected bounds, and the check of the steps.
  expect(count).toBe(iterations + 1 + 3);
});

it.each(['param cma -0.02', 'const iy 30000', 'set window time 0 5', 'set hold all', 'iterate 20'])(
  'the results of modes and validate go after %s, and come back with undo',
  async (edit) => {
    const flight = await openExample('longitudinal');
    await flight.run('modes', 'validate measured.csv', 'set msgLevel 20');
    const { modes, validation } = flight.result();
    expect([modes.length > 0, validation.file]).toEqual([true, 'measured.csv']);
    await flight.run(edit);
    expect([flight.result().modes, flight.result().validation]).toEqual([undefined, undefined]);
    await flight.run('undo');
    expect(flight.result()).toMatchObject({ modes, validation });
  },
);
