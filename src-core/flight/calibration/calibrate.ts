/**
 * Flight-path reconstruction (Klein and Morelli, Aircraft System Identification, 2006, chapter 10). The kinematic model is
 * fitted by filter error, so that gusts and gyro noise are process noise. It goes in small stages, each of which takes
 * the other states from their measurements: a filter's work grows with the cube of its states.
 */
import { unlessBadInput, UserError } from '../../base/errors.ts';
import { indexOfName } from '../../base/names.ts';
import type { Progress } from '../../base/progress.ts';
import type { SensorFault } from '../../data/sensor-faults.ts';
import { type TimeHistory, withEachSignal, withValues } from '../../data/time-history.ts';
import { correctedCovarianceOf, fit } from '../../estimators/fit.ts';
import { openLoopOf } from '../../estimators/problem/open-loop.ts';
import type { Problem, Setup } from '../../estimators/problem/problem.ts';
import type { ResponseTrace } from '../../estimators/results.ts';
import { sumPass } from '../../estimators/passes/sums.ts';
import { poseProblem, simulate } from '../../estimators/table.ts';
import { inEachRun } from '../../signal/filters.ts';
import { type SampleRange, usualStep } from '../../signal/series.ts';
import { findPressureUnit, headingOffset } from './air-data.ts';
import { findDeadChannels } from './dead-channels.ts';
import { findGrossFaults, withoutGrossFaults } from './gross-faults.ts';
import {
  ACCELEROMETERS,
  checkableStates,
  factorToKinematic,
  GYROS,
  isMoving,
  type KinematicChoice,
  kinematicData,
  kinematicProblem,
  liveliestStretches,
} from './record.ts';
import { findReversedSideForce } from './side-force.ts';

export interface Measure {
  readonly value: number;
  readonly bound: number;
}

export interface Calibration {
  readonly grossFaults: readonly SensorFault[];
  readonly dead: readonly string[];
  /** By the kinematic model's names, with the gross faults taken out. Only what the motion determines. */
  readonly estimates: ReadonlyMap<string, Measure>;
  /** Without the gross faults. */
  readonly data: TimeHistory;
  /** What the kinematics alone make of each signal, in the stretches that were used. */
  readonly reconstructed: readonly ResponseTrace[];
}

interface Stage {
  readonly states: readonly string[];
  /** The signals whose motion makes a stretch worth using. */
  readonly lively: readonly string[];
  readonly biases: readonly string[];
  readonly scales: readonly string[];
  readonly mostSamples: number;
}

const STAGES: readonly Stage[] = [
  { states: ['phi', 'theta', 'psi'], lively: [...GYROS, 'phi'], biases: GYROS, scales: GYROS, mostSamples: 3000 },
  { states: ['alpha'], lively: ['q', 'alpha'], biases: ['an'], scales: ['alpha'], mostSamples: 3000 },
  { states: ['beta'], lively: ['r', 'beta'], biases: ['ay'], scales: ['beta'], mostSamples: 6000 },
  { states: ['v'], lively: ['v'], biases: ['ax'], scales: [], mostSamples: 3000 },
];

/** Weak priors, which keep finite what the motion does not excite. An estimate counts only if its bound is under DETERMINED_SHARE of its prior. */
const PRIORS = { gyroBias: 3, accelerometerBias: 0.3, scale: 0.5, lag: 0.3, wind: 100 };
const DETERMINED_SHARE = 0.15;
/** A sensor's error is reported only if it is this many bounds from what was assumed. */
const CLEAR_BOUNDS = 3.5;
/** An airspeed also sees the wind change, so its scale must be off by this much. */
export const LEAST_AIRSPEED_SCALE = 0.05;

export const differs = (measure: Measure | undefined, from: number, least: number): measure is Measure =>
  measure !== undefined && Math.abs(measure.value - from) > Math.max(CLEAR_BOUNDS * measure.bound, least);

const POSITIONS = ['xa', 'ya', 'xan', 'yan', 'xb', 'zb', 'xay', 'zay'];
const [MOST_ITERATIONS, MOST_SHIFTS] = [60, 3];

export function calibrate(setup: Setup, progress: Progress): Calibration {
  const all = kinematicData(setup);
  const dead = findDeadChannels(all);
  const recorded = { ...all, signals: new Map([...all.signals].filter(([name]) => !dead.includes(name))) };
  const checkable = checkableStates(recorded);
  const hasGroundSpeed = ['v', 'vn', 've', 'vd'].every((name) => recorded.signals.has(name));
  if (checkable.length + dead.length === 0 && !hasGroundSpeed)
    throw new UserError(
      'calibrate needs a gyro with its attitude, such as q and theta, or v with vn, ve and vd: map them first.',
    );
  const grossFaults = findGrossFaults(recorded, () => progress(0));
  for (const find of [findReversedSideForce, findPressureUnit])
    grossFaults.push(...find(withoutGrossFaults(recorded, grossFaults)));
  const data = withoutGrossFaults(recorded, grossFaults);
  const values = new Map(
    setup.status.parameters
      .filter(({ name }) => POSITIONS.includes(name))
      .map(({ name, value }) => [name, value * (factorToKinematic(setup.model, 'parameter', name) ?? 1)]),
  );
  const estimates = new Map<string, Measure>();
  const reconstructed: ResponseTrace[] = [];

  function run(on: TimeHistory, choice: Omit<KinematicChoice, 'values'>, fraction: number): void {
    const step = usualStep(on.time);
    // The filter's initial variance allows for a skew only if the lag is not zero. Without that, the first sample would
    // pin the estimate.
    const lags = new Map(choice.states.map((name) => [`${name}Lag`, Number.EPSILON]));
    for (let shifts = 0; ; shifts++) {
      const problem = kinematicProblem(on, { ...choice, values: new Map([...values, ...lags]) });
      const found = problem && fitStage(problem, () => progress(fraction));
      let hasShifted = false;
      for (const [free, { value, bound }] of found?.measures ?? []) {
        if (!(bound < DETERMINED_SHARE * (choice.free.get(free) ?? 0))) continue;
        // The model splits a skew into a fixed `Lag` of whole samples and a free `Late`. Their sum is reported as the
        // lag.
        const name = free.replace(/Late$/, 'Lag');
        const total = value + (lags.get(name) ?? 0);
        estimates.set(name, { value: total, bound });
        // A signal is fitted again when it has been moved by whole samples.
        if (name === free || Math.abs(value) < Math.max(step, 2 * bound)) continue;
        lags.set(name, step * Math.round(total / step));
        hasShifted = true;
      }
      if (hasShifted && shifts < MOST_SHIFTS) continue;
      for (const [name, { value }] of estimates) values.set(name, value);
      return void reconstructed.push(...(found?.traces ?? []));
    }
  }

  STAGES.forEach((stage, i) => {
    const states = stage.states.filter((name) => checkable.includes(name));
    const stretches = liveliestStretches(data, stage.lively, stage.mostSamples);
    const held = i === 0 ? [] : ACCELEROMETERS.filter((name) => data.signals.has(name));
    const gyros = GYROS.filter((name) => i > 0 && stage.lively.includes(name));
    const choice = {
      estimator: 'filter-error',
      states,
      stretches,
      // What is not known of a gyro's bias must not pass for an accelerometer's.
      free: new Map([
        ...freeIn(stage, states, data, stretches),
        ...gyros.map((name) => [`${name}Bias`, estimates.get(`${name}Bias`)?.bound ?? PRIORS.gyroBias] as const),
      ]),
      hold: held.join() || 'none',
    } as const;
    if (states.length > 0) run(withoutLookingAhead(data, held), choice, (i + 1) / (STAGES.length + 2));
    // A vane's scale is measured against a gyro's, and is no better known.
    const ofGyros = gyros.map((name) => estimates.get(`${name}Scale`)?.bound ?? 0);
    for (const name of stage.scales.map((signal) => `${signal}Scale`)) {
      const own = estimates.get(name);
      if (own) estimates.set(name, { ...own, bound: Math.hypot(own.bound, ...ofGyros) });
    }
  });
  if (hasGroundSpeed) {
    const choice = {
      estimator: 'output-error',
      states: [],
      responses: ['v'],
      stretches: liveliestStretches(data, [], Infinity),
    } as const;
    const wind = ['windNorth', 'windEast'].map((name) => [name, PRIORS.wind] as const);
    run(data, { ...choice, free: new Map([...wind, ['vScale', PRIORS.scale]]) }, 0.85);
    // Only a wide turn tells a scale from a wind. Unless it shows one, the wind is found without.
    if (!differs(estimates.get('vScale'), 1, LEAST_AIRSPEED_SCALE)) {
      values.delete('vScale');
      run(data, { ...choice, free: new Map(wind) }, 0.9);
    }
    const offset = headingOffset(
      data,
      ['windNorth', 'windEast'].map((name) => estimates.get(name)?.value ?? NaN),
    );
    if (offset) estimates.set('psiBias', offset);
  }
  return {
    grossFaults,
    dead,
    estimates,
    data,
    reconstructed: reconstructed.filter(({ name }, i) => indexOfName(reconstructed, name) === i),
  };
}

function freeIn(
  { biases, scales }: Stage,
  states: readonly string[],
  data: TimeHistory,
  stretches: readonly SampleRange[],
): Map<string, number> {
  const moving = (names: readonly string[]) => names.filter((name) => isMoving(data, name, stretches));
  return new Map([
    ...biases
      .filter((name) => data.signals.has(name))
      .map((name) => [`${name}Bias`, GYROS.includes(name) ? PRIORS.gyroBias : PRIORS.accelerometerBias] as const),
    ...moving(scales).map((name) => [`${name}Scale`, PRIORS.scale] as const),
    ...moving(states).map((name) => [`${name}Late`, PRIORS.lag] as const),
  ]);
}

/**
 * An accelerometer's next sample already holds the gust of the step, so a line toward it would bias the vanes' scales.
 * Each is held at what its last two samples foretell for the middle of the step.
 */
function withoutLookingAhead(data: TimeHistory, names: readonly string[]): TimeHistory {
  const foretold = (_: Float64Array, values: Float64Array) =>
    values.map((value, i) => 1.5 * value - 0.5 * values[Math.max(i - 1, 0)]);
  return withEachSignal(data, (signal, name) =>
    names.includes(name) ? withValues(signal, inEachRun(data.time, data.maneuvers, signal.values, foretold)) : signal,
  );
}

function fitStage(problem: Problem, progress: Progress) {
  // What cannot be fitted is not determined.
  return unlessBadInput(() => {
    const found = fit(problem, MOST_ITERATIONS, { sum: sumPass, progress });
    const atEnd = poseProblem({ ...problem.setup, status: found.status });
    const covariance = correctedCovarianceOf(atEnd, found, progress);
    const measures = atEnd.unknowns.map(({ name }, i): [string, Measure] => [
      name,
      { value: atEnd.start[i], bound: Math.sqrt(covariance[i * (atEnd.unknowns.length + 1)]) },
    ]);
    return { measures, traces: simulate(openLoopOf(atEnd), 'responses', progress).responses };
  }, null);
}
