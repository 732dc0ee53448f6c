/** The parts of the data, each to be fitted alone: groups of windows, the halves of a single one, or the halves of a band. */
import { keyOf } from '../../base/names.ts';
import { type TimeHistory, withEachSignal } from '../../data/time-history.ts';
import { bandOf } from '../../estimators/frequency/bins.ts';
import { columnOf } from '../../estimators/problem/columns.ts';
import { controlsOf, type Problem } from '../../estimators/problem/problem.ts';
import { addScaled, sumOf } from '../../linalg/vectors.ts';
import { binWidth } from '../../signal/fourier.ts';
import { medianOf, partOf, type SampleRange } from '../../signal/series.ts';
import { withWindows } from '../../status/edit.ts';
import { windowOf } from '../../status/windows.ts';
import { withStatus, type Workspace } from '../../workspace/workspace.ts';
import { type FitFacts, Fitted } from '../fitted.ts';
import { type Viewpoint, withLoosePriors } from './agreement.ts';

const MOST_GROUPS = 3;
const FEWEST_SAMPLES = 20;

export function partsOfData({ problem }: Fitted, facts: FitFacts): Viewpoint[] {
  const { windows, traits, responses, setup } = problem;
  const { data } = setup;
  const part = (
    title: string,
    { first, last }: SampleRange,
    change: (workspace: Workspace) => Workspace,
  ): Viewpoint => ({
    title,
    about: 'windows',
    place: { signal: responses[0].name, first, last },
    variant: (workspace) => change(withLoosePriors(workspace, facts)),
  });
  const only = (ranges: readonly SampleRange[], from: (index: number) => number) => (workspace: Workspace) =>
    withStatus(
      workspace,
      withWindows(
        workspace.status,
        ranges.map((range) => windowOf(data, range)),
        from,
      ),
    );

  // A reference separates one input in each window, so with several inputs no group of windows can be fitted alone.
  if (windows.length > 1 && !(traits.matchesSpectra && data.reference && controlsOf(problem).length > 1)) {
    const count = Math.min(windows.length, MOST_GROUPS);
    return Array.from({ length: count }, (_, group) => {
      const [from, to] = [group, group + 1].map((edge) => Math.round((edge * windows.length) / count));
      const title = to - from > 1 ? `Windows ${from + 1} to ${to}` : `Window ${to}`;
      return part(
        title,
        windows[from],
        only(windows.slice(from, to), (index) => from + index),
      );
    });
  }
  const [window] = windows;
  const band = traits.matchesSpectra && bandOf(setup);
  if (band) {
    const middle = Math.sqrt(Math.max(band[0], binWidth(data.time, window)) * band[1]);
    return [
      [band[0], middle],
      [middle, band[1]],
    ].map((half, i) =>
      part(`The ${i > 0 ? 'upper' : 'lower'} half of the band`, window, (workspace) =>
        withStatus(workspace, { options: { ...workspace.status.options, band: half.join() } }),
      ),
    );
  }
  if (window.last - window.first < FEWEST_SAMPLES) return [];
  const middle = middleOfMotion(problem, window);
  const late = { first: middle + 1, last: window.last };
  // States that are measured can start afresh. Otherwise the model runs through the first half, which is not compared.
  const canStartLate = traits.matchesRates || (traits.filters && startsFromSamples(problem));
  return [
    part(
      'The first half',
      { first: window.first, last: middle },
      only([{ first: window.first, last: middle }], () => 0),
    ),
    part(
      'The second half',
      late,
      canStartLate ? only([late], () => 0) : (workspace) => ({ ...workspace, data: comparedFrom(problem, late.first) }),
    ),
  ];
}

const startsFromSamples = ({ kernel, states }: Problem): boolean =>
  states.every((_, i) => kernel.starts[i].signals.length > 0);

/** The sample by which half of the responses' motion has passed, kept within the middle three fifths of the window. */
function middleOfMotion({ responses, setup }: Problem, window: SampleRange): number {
  const length = window.last - window.first + 1;
  const motion = new Float64Array(length);
  for (const { name } of responses) {
    const values = partOf(columnOf(setup.data, name.replace(/-rate$/, ''), true), window);
    const level = medianOf(values);
    const squares = values.map((value) => (value - level) ** 2 || 0);
    addScaled(motion, 1 / (sumOf(squares) || 1), squares);
  }
  let left = sumOf(motion) / 2;
  const half = motion.findIndex((share) => (left -= share) <= 0);
  return window.first + Math.round(Math.min(Math.max(half, length / 5), (4 * length) / 5));
}

/** The data, with the responses before `first` marked as not measured, so that a fit ignores them. */
function comparedFrom({ responses, setup: { data } }: Problem, first: number): TimeHistory {
  return withEachSignal(data, (signal, key) => {
    if (!responses.some(({ name }) => keyOf(name) === key)) return signal;
    const realSamples = signal.realSamples?.slice() ?? new Uint8Array(data.time.length).fill(1);
    return { ...signal, realSamples: realSamples.fill(0, 0, first) };
  });
}
