/**
 * Start values for any model, from none.
 *
 * Each measured state is put back on its measurement after every sample. The residuals are then errors of prediction
 * over one step, which is equation error: nearly linear in the parameters, and unable to diverge. Noise in the
 * measurements biases that estimate, so the pull is weakened by stages, each starting from the last, toward the true
 * output-error problem. Where that leaves a poor match, other seeded starting points get the same treatment.
 */
import { UserError } from '../base/errors.ts';
import type { Progress } from '../base/progress.ts';
import { uniformFrom } from '../base/random.ts';
import { WorkMeter } from '../base/work-meter.ts';
import { buildProblem } from '../estimators/problem/build-problem.ts';
import { measuredStatesOf, type Problem, workOfPass } from '../estimators/problem/problem.ts';
import { sumPass } from '../estimators/passes/sums.ts';
import { estimatorOf, simulate } from '../estimators/table.ts';
import { tuned, TunedSurface } from '../estimators/tuning/tuning.ts';
import { isOneStepEach } from '../integrate/step-plan.ts';
import { levenbergMarquardt } from '../least-squares/levenberg-marquardt.ts';
import { minimize } from '../least-squares/minimize.ts';
import { isFailure, withinLimits } from '../least-squares/surface.ts';
import { HOLDING_GAIN, timeToDouble } from './instability.ts';
import { hasRunAway, rangeOf } from './plausible-ranges.ts';

/** For each stage, the share of the way to its measurement that a state is pulled after each sample. */
const GAINS = [1, 0.3, 0.1, 0.03, 0.01, 0.003];
const STAGE_ITERATIONS = 40;
const STAGE_OPTIONS = { gradMeth: 'exact', bound: 0.05 } as const;
const GOOD_R_SQUARED = 0.9;
const MOST_SCATTERED_STARTS = 24;
/** A cap on the number of scattered starts, times the samples, times the unknowns. */
const SCATTER_BUDGET = 200_000;

/** The budget: so many passes, or more where that still takes only a second or two. */
const [MOST_PASSES, LEAST_WORK] = [1200, 1.5e8];

interface Candidate {
  readonly start: Float64Array;
  readonly values: Float64Array;
  /** Open loop; infinite where that fails. */
  readonly cost: number;
  readonly isGood: boolean;
  readonly isUnstable: boolean;
}

export function guessValues(problem: Problem, progress: Progress): Float64Array {
  const stages = stagesOf(problem);
  const meter = new WorkMeter(progress);
  meter.perPass = workOfPass(problem);
  const whole = Math.max(MOST_PASSES * meter.perPass, LEAST_WORK);
  let best = undefined as Candidate | undefined;
  let reason = '';
  for (const start of startingPoints(problem)) {
    // No start that wanders may take all of the work.
    meter.within((whole - meter.work) / 2, () => {
      for (const found of descend(problem, stages, start, meter.progress)) {
        if (typeof found === 'string') reason ||= found;
        else if (!best || found.cost <= best.cost || (found.isUnstable && best.start === start)) best = found;
      }
    });
    if (best?.isGood || best?.isUnstable || meter.work > 0.9 * whole) break;
  }
  if (!best && !reason) return problem.start;
  if (!best) throw new UserError(`guess found no values at which the equations can be evaluated. ${reason}`);
  return !best.isUnstable && judge(problem, problem.start, progress).cost < best.cost ? problem.start : best.values;
}

function stagesOf({ setup }: Problem): Problem[] {
  const { status } = setup;
  const states = measuredStatesOf(setup);
  const stageSetup = { ...setup, status: { ...status, options: { ...status.options, ...STAGE_OPTIONS } } };
  const tied = states.includes(true)
    ? GAINS.map((gain) => buildProblem(stageSetup, { observer: { gain, states } }))
    : [];
  // The last stage has no pull. It runs only if no other could: a noisy measurement may put a state where the equations
  // have no value.
  return [...tied, buildProblem(stageSetup)];
}

/** The values after each stage, or why it could not begin. */
function* descend(
  problem: Problem,
  stages: readonly Problem[],
  start: Float64Array,
  progress: Progress,
): Generator<Candidate | string> {
  let values = start;
  for (const stage of stages) {
    if (values !== start && !stage.configuration.observer) return;
    const settings = { sum: sumPass, progress, weights: 'auto' } as const;
    const objective = needsTuning(problem)
      ? new TunedSurface(tuned({ ...stage, start: values }, progress), settings)
      : estimatorOf(stage).objective(stage, settings);
    const point = objective.pointAt(values);
    if (isFailure(point)) {
      yield point.message;
      continue;
    }
    const reached = minimize(objective, levenbergMarquardt, point, STAGE_ITERATIONS).point.values.slice();
    // If the model lacks an input, a weaker pull may fit best at absurd values. The previous stage's are then the
    // better start.
    if (values !== start && isRunaway(problem, reached) && !isRunaway(problem, values)) return;
    values = reached;
    const match = judge(problem, values, progress);
    const isUnstable =
      stage.configuration.observer?.gain === HOLDING_GAIN &&
      !match.isGood &&
      timeToDouble(problem, progress, values) !== undefined;
    yield { ...match, start, values, isUnstable };
    if (isUnstable) return;
  }
}

const isRunaway = ({ setup, unknowns }: Problem, values: Float64Array): boolean =>
  unknowns.some(({ parameter }, i) => {
    const range = rangeOf(setup, parameter.name);
    return range !== undefined && hasRunAway(values[i], range);
  });

/** Tuning every stage is slow, and is left out where the present values need none. */
const needsTuning = ({ tuning }: Problem): boolean => tuning.loss !== null || !isOneStepEach(tuning.steps);

function judge(problem: Problem, values: Float64Array, progress: Progress): Pick<Candidate, 'cost' | 'isGood'> {
  const there = { ...problem, start: values };
  const { cost, figures } = simulate(needsTuning(problem) ? tuned(there, progress) : there, 'none', progress);
  const isGood = figures.every(
    ({ rSquared }, i) => problem.responses[i].weight === 0 || (rSquared ?? 0) > GOOD_R_SQUARED,
  );
  return { cost: cost ?? Infinity, isGood };
}

/** The present values; then with zeros replaced, since a zero can be a divisor or hide another parameter; then the predicted ones; then scattered. */
function* startingPoints({ start, unknowns, sampleCount, setup }: Problem): Generator<Float64Array> {
  const declared = unknowns.map(
    ({ parameter }) => setup.model.outline.parameters[setup.status.parameters.indexOf(parameter)],
  );
  const limited = (valueOf: (value: number, i: number) => number) =>
    start.map((value, i) => withinLimits(unknowns[i].parameter, valueOf(value, i)));
  yield start;
  const filled = limited((value, i) => value || declared[i].value);
  if (filled.some((value, i) => value !== start[i])) yield filled;
  const fresh = limited((value, i) => unknowns[i].parameter.predicted || declared[i].value || value);
  if (fresh.some((value, i) => value !== filled[i])) yield fresh;
  const random = uniformFrom(1);
  const count = Math.min(MOST_SCATTERED_STARTS, 1 + SCATTER_BUDGET / (sampleCount * unknowns.length));
  for (let k = 0; k < count; k++) {
    // The first start only replaces zeros by 1. The later ones spread over ever more decades, and the second half also
    // change signs.
    const factor = () => 10 ** (Math.min(k, 4) * (random() - 0.5) * 2) * (k > count / 2 && random() < 0.5 ? -1 : 1);
    yield limited((_, i) => (declared[i].role ? filled[i] : (filled[i] || 1) * factor()));
  }
}
