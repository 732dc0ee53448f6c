import { UserError } from '../../base/errors.ts';
import { countSamples } from '../../status/windows.ts';
import type { Rows } from '../../uncertainty/rows.ts';
import { type Pass, runPass } from './pass.ts';

/** The rows for the corrected bounds. `channelsOf` makes them from the kernel's block of `count` samples. */
export function rowsOfPass(
  pass: Omit<Pass, 'withSensitivities'>,
  starts: Rows['starts'],
  channelCount: number,
  channelsOf: (count: number) => Float64Array[],
): Rows {
  const { kernel, windows } = pass.problem;
  return {
    starts,
    channelCount,
    width: kernel.block.rows.width,
    stretches: windows.map((window) => ({ length: countSamples([window]), unknowns: window.unknowns })),
    forEach(visit) {
      let stretch = 0;
      const failure = runPass(
        { ...pass, withSensitivities: true },
        {
          block: (first, count, window) =>
            visit({ stretch, count, first: first - window.first, channels: channelsOf(count) }),
          windowDone: () => stretch++,
        },
      );
      if (failure) throw new UserError(failure.message);
    },
  };
}
