/** Plans the steps of `integMeth auto` and `stiff`, at a problem's values. */
import { formatNumber } from '../../base/numbers.ts';
import type { Progress } from '../../base/progress.ts';
import { MOST_DENSE_STATES } from '../../dynamics/step-by-step.ts';
import type { MethodName } from '../../integrate/methods.ts';
import { StepControl } from '../../integrate/step-control.ts';
import { countSteps, halved, isOneStepEach, type Mesh } from '../../integrate/step-plan.ts';
import { countSamples } from '../../status/windows.ts';
import { runPass } from '../passes/pass.ts';
import { plainSteps, type Problem, type Tuning, setupWith, withTuning } from '../problem/problem.ts';
import { largestShift, mostShiftOnHalving } from './step-error.ts';
import { poseProblem, simulate } from '../table.ts';

/**
 * One step per sample is kept if halving it moves no estimate by more than this many bounds. It is a little under a
 * tenth, since the halved steps have some error too.
 */
const ONE_STEP_ERROR = 0.09;
/** Finer steps aim well below that, so that it does not matter which are chosen, and stay until they are clearly worse. */
const [AIMED_ERROR, KEPT_ERROR] = [0.01, 0.05];
/** An error this large against the noise is not passed over, even if it moves no estimate: it would widen the bounds. */
const MOST_ERROR_IN_NOISE = 0.1;
/**
 * The stiff method is tried if Runge-Kutta needs more than this many steps per sample, and is chosen if it needs this
 * many times fewer.
 */
const STIFF_RATIO = 4;
const MOST_FAILING_SPLITS = 16;
/** The quick look covers an eighth of each window, but at least this many samples. */
const FIRST_LOOK = 63;

type Planned = Pick<Tuning, 'steps' | 'areStepsEnough'>;

export const choosesSteps = ({ options: { integMeth }, states, traits }: Problem): boolean =>
  (integMeth === 'auto' || integMeth === 'stiff') && states.length > 0 && traits.integrates;

/** The most steps in a pass: some for each sample, or more where that still takes well under a second. */
const mostSteps = ({ sampleCount, kernel }: Problem): number =>
  Math.max(16 * sampleCount, Math.min(500_000, 1e8 / kernel.workPerStage));

export function planSteps(problem: Problem, progress: Progress): Planned {
  const plain = { steps: plainSteps(problem.options), areStepsEnough: true };
  if (!choosesSteps(problem) || isOneStepEnough(problem, progress)) return plain;
  const controlled = controlledPlan(problem, progress);
  // The solution itself passes a limit, which no step can mend.
  if (controlled?.hasFailed) return problem.options.integMeth === 'auto' ? plain : { ...plain, steps: controlled.plan };
  for (let steps = controlled?.plan ?? halved(plain.steps); ; steps = halved(steps)) {
    const error = mostShiftOnHalving(problem, steps, progress);
    const isFinest = countSteps(halved(steps), problem.sampleCount) > mostSteps(problem);
    if (error === Infinity && (isFinest || steps.splits >= MOST_FAILING_SPLITS)) return plain;
    if (error <= AIMED_ERROR || isFinest) return { steps, areStepsEnough: error <= ONE_STEP_ERROR };
  }
}

export function isOneStepEnough(problem: Problem, progress: Progress): boolean {
  if (problem.options.integMeth !== 'auto') return false;
  const steps = plainSteps(problem.options);
  const most = mostShiftOnHalving(problem, steps, progress);
  if (most <= ONE_STEP_ERROR) return true;
  if (most > MOST_ERROR_IN_NOISE * Math.sqrt(problem.sampleCount)) return false;
  const shift = largestShift(withTuning(problem, { steps }), withTuning(problem, { steps: halved(steps) }), progress);
  return shift !== null && shift.bounds <= ONE_STEP_ERROR;
}

/** A quick look at the first part of each window. It shows steps that are far too coarse, and proves nothing. */
export function doesOneStepLookEnough(problem: Problem, progress: Progress): boolean {
  const windows = problem.windows.map((window) => ({
    ...window,
    last: Math.min(window.last, window.first + Math.max(FIRST_LOOK, (window.last - window.first) >> 3)),
  }));
  const part = { ...problem, windows, sampleCount: countSamples(windows) };
  return (
    problem.options.integMeth === 'auto' && mostShiftOnHalving(part, problem.tuning.steps, progress) <= AIMED_ERROR
  );
}

/** Whether sub-steps that were planned at other values are still fine enough at these. */
export const areStepsStillEnough = (problem: Problem, progress: Progress): boolean =>
  mostShiftOnHalving(problem, problem.tuning.steps, progress) <= KEPT_ERROR;

/** Runge-Kutta, unless its stability and not its accuracy is what keeps its steps short. Null if no method gets through. */
function controlledPlan(problem: Problem, progress: Progress) {
  const attempt = (method: MethodName, mostAttempts: number) => {
    const [control, meshes] = [new StepControl(mostAttempts), new Map<number, Mesh>()];
    // Step control keeps the result of two half steps, so the plan must split each step in two to repeat it.
    const plan = { method, endsAtSwitches: true, meshes, splits: 2 };
    const pass = {
      problem: withTuning(problem, { steps: plan }),
      values: problem.start,
      withSensitivities: false,
      progress,
    };
    const failure = runPass({ ...pass, choosing: { control, meshes } }, { block: () => undefined });
    return control.hasGivenUp ? null : { plan, attempts: control.attempts, hasFailed: failure !== null };
  };
  const most = mostSteps(problem) / 4;
  if (problem.options.integMeth === 'stiff') return attempt('stiff', most);
  const quick = attempt('runge-kutta', STIFF_RATIO * problem.sampleCount);
  if (quick) return quick;
  const stiff = problem.states.length > MOST_DENSE_STATES ? null : attempt('stiff', most);
  return attempt('runge-kutta', Math.min(STIFF_RATIO * (stiff?.attempts ?? most), most)) ?? stiff;
}

/** The mean number of steps from one sample to the next. */
export function stepsPerSample({ tuning, sampleCount, windows }: Problem): number {
  const intervals = sampleCount - windows.length;
  return countSteps(tuning.steps, intervals) / intervals || 1;
}

/** What the user should know of the steps, if they are not one of Runge-Kutta or Euler to each sample. */
export function describeSteps(problem: Problem): string | undefined {
  const { steps } = problem.tuning;
  if (isOneStepEach(steps) || !choosesSteps(problem)) return undefined;
  const count = formatNumber(stepsPerSample(problem), 2);
  return steps.method === 'stiff'
    ? `Integration used the stiff method, with ${count} sub-steps a sample.`
    : `Integration took ${count} sub-steps a sample.`;
}

function withAutomaticSteps(problem: Problem, progress: Progress): Problem {
  const automatic = withTuning(
    { ...poseProblem(setupWith(problem.setup, { integMeth: 'auto' })), start: problem.start },
    {
      loss: problem.tuning.loss,
    },
  );
  return withTuning(automatic, planSteps(automatic, progress));
}

/** Whether a problem that cannot be integrated could be with finer steps. */
export function wouldFinerStepsHelp(problem: Problem, progress: Progress): boolean {
  if (choosesSteps(problem) || !simulate(problem, 'none', progress).failure) return false;
  return simulate(withAutomaticSteps(problem, progress), 'none', progress).failure === null;
}

/** Warns if a fit's steps of integration may have spoilt its estimates. */
export function warnOfSteps(problem: Problem, progress: Progress): string[] {
  if (!problem.traits.integrates) return [];
  if (!problem.tuning.areStepsEnough)
    return [
      `Even ${formatNumber(stepsPerSample(problem), 2)} steps a sample leave an error of integration that may move the estimates. Smooth any jump that depends on a state, as with tanh for sign.`,
    ];
  const { integMeth } = problem.options;
  if (choosesSteps(problem) || problem.states.length === 0) return [];
  const finer = withAutomaticSteps(problem, progress);
  if (integMeth === 'runge-kutta' && isOneStepEach(finer.tuning.steps) && !problem.kernel.hasSwitches) return [];
  const shift = largestShift(problem, finer, progress);
  if (!shift || shift.bounds < 0.1) return [];
  const size = formatNumber(shift.bounds, 2);
  return [
    `One ${integMeth} step a sample is too coarse: finer steps would move ${shift.name} by about ${size} bounds. Use set integMeth auto.`,
  ];
}
