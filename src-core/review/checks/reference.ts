/** One reference tells of one input in each window. Sweeps that went into several inputs in turn need a window each. */
import { formatNumber } from '../../base/numbers.ts';
import { listed } from '../../base/wording.ts';
import { columnOf } from '../../estimators/problem/columns.ts';
import { controlsOf } from '../../estimators/problem/problem.ts';
import { medianOf, partOf, runsOf, type SampleRange, travelOf } from '../../signal/series.ts';
import { windowCommands } from '../../status/windows.ts';
import type { Check } from '../check.ts';

/** The reference is at rest where it stays within the first share of its travel, for the second share of the window. */
const [STILL_SHARE, REST_SHARE] = [0.02, 0.02];

export const checkReference: Check = ({ problem }) => {
  const { data } = problem.setup;
  const { reference } = data;
  const inputs = controlsOf(problem).filter((name) => travelOf(columnOf(data, name, false)) > 0);
  if (!reference || inputs.length <= problem.windows.length) return [];
  const windows = problem.windows.flatMap((window) => cutAtRests(reference, window));
  if (windows.length === problem.windows.length) return [];
  const starts = listed(
    windows.slice(1).map(({ first }) => formatNumber(data.time[first] - data.time[0], 3)),
    'and',
    4,
  );
  return [
    {
      kind: 'reference',
      standing: 'seen',
      message: `One reference cannot tell ${listed(inputs)} apart within a window. It rests at ${starts} s, so each sweep can have a window of its own.`,
      commands: [...windowCommands(data, windows), 'guess'],
    },
  ];
};

/** Each cut lies two thirds into a rest, which leaves the earlier window time for its response to die away. */
function cutAtRests(reference: Float64Array, window: SampleRange): SampleRange[] {
  const values = partOf(reference, window);
  const [level, reach] = [medianOf(values), STILL_SHARE * travelOf(values)];
  const cuts = runsOf(window, (sample) => Math.abs(reference[sample] - level) <= reach)
    .filter(
      ({ first, last }) => first > window.first && last < window.last && last - first > REST_SHARE * values.length,
    )
    .map(({ first, last }) => Math.round((first + 2 * last) / 3));
  return [window.first, ...cuts].map((first, i) => ({ first, last: (cuts[i] ?? window.last + 1) - 1 }));
}
