/**
 * Filter error's unknown noises, and all that its filter needs to know beforehand. P is the covariance of the filter's
 * state.
 */
import { indexOfName, keyOf } from '../../base/names.ts';
import type { FilterErrorForm, SignalVariable } from '../../dynamics/forms.ts';
import { spectralRadius, sumOf } from '../../linalg/vectors.ts';
import { buildProblem, type Formulation, type Variables } from '../problem/build-problem.ts';
import { intervalsOf, usualSpanOf, sensorNoiseOf, smoothedNoiseOf, usualStepOf } from '../problem/columns.ts';
import { openLoopOf, openLoopProblem } from '../problem/open-loop.ts';
import { startingPointOf } from '../problem/operating-point.ts';
import { variablesAt } from '../passes/pass.ts';
import type { NoiseUnknown, Problem, Setup } from '../problem/problem.ts';
import { initialConditionsOf, skewOf } from '../problem/roles.ts';
import { withUnknowns } from '../problem/unknowns.ts';
import { FREE_RUNNING, type Traits } from '../traits.ts';

/**
 * The lower limit of a sensor's noise, as a share of its range. A sensor with no noise ends here, clear of rounding
 * error.
 */
const LEAST_SENSOR_NOISE = 1e-7;
/**
 * A sensor's noise starts from at least this share of its range. Where two sensors disagree, a start that trusts the
 * smoother one ends in a worse minimum.
 */
const LEAST_FIRST_NOISE = 0.05;
/**
 * A step of the minimizer leaves at least this share of a sensor's variance, since at zero the filter would trust it
 * wholly.
 */
const LEAST_SHARE = 0.01;
/** P is carried over a sample interval in 2^doublings parts. A part times the fastest mode's rate is at most this. */
const LONGEST_PART = 0.5;
/**
 * A model that needs STIFF_FROM doublings gets STIFF_MARGIN more, since its fastest mode may well speed up along the
 * record.
 */
const [STIFF_FROM, STIFF_MARGIN, MOST_DOUBLINGS] = [4, 6, 40];
/**
 * A state that reaches the responses only through more than this many other states starts with no process noise. A
 * noise large enough to show within one step would swamp P.
 */
const MOST_LINKS = 2;
/**
 * A skewed response is read at the nearest whole sample, its anchor. The problem is posed again when the skew has moved
 * this many samples from there. It is over a half, so that a skew near the middle does not flip back and forth.
 */
const FARTHEST_FROM_ANCHOR = 0.6;

export const FILTERING: Traits = { ...FREE_RUNNING, title: 'filter error', filters: true };

/** With `isFresh`, free noises start from what the data suggest, and not from the status. */
export function poseFilterError(setup: Setup, isFresh = false): Problem {
  const { status, data, model } = setup;
  const states = status.states.filter(({ active }) => active);
  const responses = status.responses.filter(({ active }) => active);
  const open = openLoopProblem(setup);
  const slopes = slopesAtStart(open);
  const step = usualStepOf(data) || 1;
  const levelOf = (name: string) => sensorNoiseOf(open, name) || 0;
  const ranges = responses.map(({ name }) => usualSpanOf(data.signals.get(keyOf(name))));
  const firstLevelOf = (name: string) =>
    Math.max(levelOf(name), LEAST_FIRST_NOISE * usualSpanOf(data.signals.get(keyOf(name))));
  const sensorLevels = responses.map(({ name, weight }) => (weight > 0 ? firstLevelOf(name) : Infinity));
  const process = states.map(({ name, noise, isNoiseFixed }, i): NoiseUnknown | number => {
    if (isNoiseFixed) return (noise ?? 0) ** 2;
    // Without this cap, a state that hardly shows in the responses would start with a noise far beyond its own size.
    const most = data.signals.has(keyOf(name)) ? firstLevelOf(name) / Math.sqrt(step) : Infinity;
    const level = (isFresh ? null : noise) ?? Math.min(firstProcessNoise(slopes, i, sensorLevels, step), most);
    return { name, of: 'states', start: level ** 2, min: 0, max: null };
  });
  const sensors = responses.map(({ name, weight, noise }, j): NoiseUnknown | null => {
    // A smoothed signal can be foretold almost exactly, and its noise would go to zero.
    const min = Math.max(LEAST_SENSOR_NOISE * ranges[j], smoothedNoiseOf(open, name)) ** 2;
    const start = ((isFresh ? null : noise) ?? sensorLevels[j]) ** 2;
    // A level that was saved on its limit is rounded in the status file, and is put back on the limit.
    return weight > 0
      ? { name, of: 'responses', start: start < 1.001 * min ? min : start, min, max: null, leastShare: LEAST_SHARE }
      : null;
  });
  const noises = [...process, ...sensors].filter((each) => each !== null && typeof each !== 'number');
  const startSignals = model.outline.responses
    .map(({ name }) => name)
    .filter((name) =>
      open.kernel.starts.some(({ signals }) => signals.some((signal) => keyOf(signal) === keyOf(name))),
    );

  function configure({ noises: bindings, given }: Variables): ReturnType<Formulation['configure']> {
    const sensorVariances = sensors.map((sensor) => sensor && bindings[noises.indexOf(sensor)]);
    const form: FilterErrorForm = {
      kind: 'filter-error',
      sensorVariances,
      processVariances: process.map((each) => (typeof each === 'number' ? each : bindings[noises.indexOf(each)])),
      startVariances: startSignals.map(
        (name) =>
          sensorVariances[indexOfName(responses, name)] ?? given(levelOf(name) ** 2 + startVarianceOf(setup, name)),
      ),
      doublings: doublingsFor(open, slopes),
      anchors: responses.flatMap(({ name }) => {
        const skew = skewOf(setup, name);
        return skew && (skew.active || skew.value !== 0)
          ? { signal: keyOf(name), ...given(step * Math.round(skew.value / step)) }
          : [];
      }),
    };
    return { form, startShifts: startSignals.map((name) => ({ signal: keyOf(name), ...given(0) })) };
  }

  return buildProblem(setup, {}, { traits: FILTERING, noises, configure });
}

/** A fixed initial condition with a prior says how far off a state may start, where no response shows that state. */
const startVarianceOf = (setup: Setup, state: string): number =>
  sumOf(initialConditionsOf(setup, state).map(({ active, prior }) => (active ? 0 : (prior ?? 0) ** 2)));

/** Null unless a skew has left its anchor, or the model has become too fast for its doublings. */
export function poseFilterErrorAgain(problem: Problem): Problem | null {
  const { form } = problem.configuration;
  if (form.kind !== 'filter-error') return null;
  const setup = { ...problem.setup, status: withUnknowns(problem.setup.status, problem.start) };
  const open = openLoopOf(problem);
  const isAdrift = ({ signal, variable }: SignalVariable) =>
    Math.abs((skewOf(setup, signal)?.value ?? 0) - problem.windows[0].variables[variable]) >
    FARTHEST_FROM_ANCHOR * usualStepOf(setup.data);
  if (!form.anchors.some(isAdrift) && doublingsFor(open, slopesAtStart(open)) <= form.doublings) return null;
  return { ...poseFilterError(setup), start: problem.start, tuning: problem.tuning };
}

/** For each state, the derivatives with respect to it of the rates and then of the responses. */
function slopesAtStart(open: Problem): number[][] {
  const [window] = open.windows;
  const { state } = open.kernel.slopesAt(variablesAt(window, open.start), startingPointOf(open, window));
  return state.map((column) => column.map((slope) => (Number.isFinite(slope) ? slope : 0)));
}

/**
 * A start value for a state's process noise: the level whose effect over one step equals some response's sensor noise.
 * The filter then starts by following the data closely.
 */
function firstProcessNoise(
  slopes: readonly number[][],
  state: number,
  sensorLevels: readonly number[],
  step: number,
): number {
  let spread: number[] = slopes.map((_, i) => Number(i === state));
  const moved = (row: number) => sumOf(spread.map((part, i) => part * slopes[i][row]));
  // A state may reach the responses only through others.
  for (let order = 1; order <= MOST_LINKS + 1; order++) {
    const least = Math.min(...sensorLevels.map((level, j) => level / Math.abs(moved(slopes.length + j))));
    if (least < Infinity) return least / Math.sqrt(step);
    spread = spread.map((_, row) => (step * moved(row)) / order);
  }
  return 0;
}

function doublingsFor({ setup, windows }: Problem, slopes: readonly number[][]): number {
  const intervals = intervalsOf(setup.data);
  let longest = 0;
  for (const { first, last } of windows) for (let i = first; i < last; i++) longest = Math.max(longest, intervals[i]);
  const needed =
    Math.max(
      Math.ceil(
        Math.log2((spectralRadius(slopes.map((column) => column.slice(0, slopes.length))) * longest) / LONGEST_PART),
      ),
      0,
    ) || 0;
  return Math.min(needed + (needed >= STIFF_FROM ? STIFF_MARGIN : 0), MOST_DOUBLINGS);
}
