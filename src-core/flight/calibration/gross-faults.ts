/**
 * Reversed signs and wrong units. They are too large for a fit to find, and too few to need one: each is tried on the
 * kinematic equations by equation error, alone and with its like, and the best is kept until none helps.
 */
import type { Progress } from '../../base/progress.ts';
import type { Signal, TimeHistory } from '../../data/time-history.ts';
import { sumPass } from '../../estimators/passes/sums.ts';
import { estimatorOf, simulate } from '../../estimators/table.ts';
import { isFailure } from '../../least-squares/surface.ts';
import { sumOf } from '../../linalg/vectors.ts';
import { inEachRun, lowPass } from '../../signal/filters.ts';
import {
  ACCELEROMETERS,
  ANGLES,
  checkableStates,
  GYROS,
  isMoving,
  kinematicProblem,
  liveliestStretches,
  withValues,
} from './record.ts';

export interface GrossFault {
  readonly signal: string;
  readonly kind: 'reversed' | 'radians' | 'm/s^2' | 'ft/s^2' | 'gravity';
  /** measured = scale * (true + bias) */
  readonly scale: number;
  readonly bias: number;
}

const MOST_SAMPLES = 4000;
/** Above this, the slope of a measured angle is mostly noise and gusts. */
const SMOOTHING_HERTZ = 1;
/** Of some equation's squared error, for each fault. */
const LEAST_FALL = 0.15;
/** Of the merit. With few samples, chance alone may give the fall above. */
const LEAST_GAIN = 40;
/** Of an equation, once its faults are mended. */
const LEAST_R_SQUARED = 0.25;
/** In degrees, or degrees a second. Less than this is drift and coupling, which show no sign. */
const LEAST_TRAVEL = 0.5;
/** No angle or rate in radians is larger. */
const MOST_RADIANS = 7;

export function findGrossFaults(data: TimeHistory, progress: Progress): GrossFault[] {
  const stretches = liveliestStretches(data, [...GYROS, 'phi'], MOST_SAMPLES);
  // A channel that is only noise fits any sign and unit about as well, and one of them will win by chance.
  const candidates = candidatesIn(data).filter(({ signal }) => signal === 'an' || isMoving(data, signal, stretches));
  const free = new Map(candidates.map((fault) => [fault.kind === 'gravity' ? 'anBias' : `${fault.signal}Scale`, null]));
  const problem = kinematicProblem(smoothed(data), {
    estimator: 'equation-error',
    states: checkableStates(data),
    stretches,
    values: new Map(),
    free,
  });
  if (!problem) return [];
  const { unknowns } = problem;
  const objective = estimatorOf(problem).objective(problem, { sum: sumPass, progress });

  const valuesUnder = (faults: readonly GrossFault[]) =>
    Float64Array.from(unknowns, ({ name }) => {
      if (name === 'anBias') return sumOf(faults.map(({ bias }) => bias)) * scaleOf('an', faults);
      return scaleOf(name.slice(0, -'Scale'.length), faults);
    });

  /** The log of each equation's squared error. */
  function errorsUnder(faults: readonly GrossFault[]): number[] {
    const trial = objective.trialAt(valuesUnder(faults));
    return isFailure(trial) ? [Infinity] : trial.detail.weights.map((weight) => -Math.log(weight));
  }

  let found: GrossFault[] = [];
  for (let present = errorsUnder(found); ;) {
    const open = candidates.filter((each) => !found.some((other) => isRival(each, other)));
    const [best] = movesAmong(open)
      .map((move) => {
        const errors = errorsUnder([...found, ...move]);
        const price = move.length * Math.max(-Math.log1p(-LEAST_FALL), LEAST_GAIN / problem.sampleCount);
        return { move, errors, gain: sumOf(present) - sumOf(errors) - price };
      })
      .filter(({ gain }) => gain > 0)
      .sort((a, b) => b.gain - a.gain) as ({ move: GrossFault[]; errors: number[] } | undefined)[];
    if (!best) break;
    [found, present] = [[...found, ...best.move], best.errors];
  }
  // A later fault may have made an earlier one needless.
  for (const fault of found) {
    const without = found.filter((other) => other !== fault);
    if (sumOf(errorsUnder(without)) < sumOf(errorsUnder(found)) + LEAST_FALL / 2) found = without;
  }
  const errors = errorsUnder(found);
  const { figures } = simulate({ ...problem, start: valuesUnder(found) }, 'none', progress);
  // Where an equation explains nothing, whatever shrinks its terms lessens its error, and is no fault for that.
  const explaining = found.filter((fault) =>
    errorsUnder(found.filter((other) => other !== fault)).some(
      (error, i) => error > errors[i] + LEAST_FALL / 2 && (figures[i].rSquared ?? 0) > LEAST_R_SQUARED,
    ),
  );
  return explaining.filter(({ signal }) => {
    const { min = 0, max = 0 } = data.signals.get(signal) ?? {};
    return ACCELEROMETERS.includes(signal) || (max - min) / Math.abs(scaleOf(signal, explaining)) > LEAST_TRAVEL;
  });
}

function smoothed(data: TimeHistory): TimeHistory {
  const signals = [...data.signals].map(([name, signal]): [string, Signal] => [
    name,
    withValues(
      signal,
      inEachRun(data.time, data.maneuvers, signal.values, (time, part) => lowPass(time, part, SMOOTHING_HERTZ)),
    ),
  ]);
  return { ...data, signals: new Map(signals) };
}

export const scaleOf = (signal: string, faults: readonly GrossFault[]): number =>
  faults.filter((fault) => fault.signal === signal).reduce((product, { scale }) => product * scale, 1);

const isUnit = ({ kind }: GrossFault): boolean => kind !== 'reversed' && kind !== 'gravity';
const isRival = (a: GrossFault, b: GrossFault): boolean =>
  a.signal === b.signal && (a.kind === b.kind || (isUnit(a) && isUnit(b)));

function candidatesIn({ signals }: TimeHistory): GrossFault[] {
  return [...GYROS, ...ANGLES, ...ACCELEROMETERS].flatMap((signal) => {
    const { min = 0, max = 0, mean = 0 } = signals.get(signal) ?? {};
    const fault = (kind: GrossFault['kind'], scale: number, bias = 0): GrossFault => ({ signal, kind, scale, bias });
    if (!(max > min)) return [];
    if (!ACCELEROMETERS.includes(signal))
      return [
        fault('reversed', -1),
        ...(Math.max(-min, max) < MOST_RADIANS || signal === 'psi' ? [fault('radians', Math.PI / 180)] : []),
      ];
    // Dividing noise by ten always looks like a gain, so an accelerometer must be too large to be in g.
    const units =
      Math.max(-min, max) > (signal === 'an' ? 5 : 0.7) ? [fault('m/s^2', 9.80665), fault('ft/s^2', 32.174)] : [];
    return [
      // A vane's distance from the accelerometer can hide all that ay adds to the sideslip's rate.
      ...(signal === 'ay' ? [] : [fault('reversed', -1)]),
      ...units,
      ...(signal === 'an' && Math.abs(mean) < 0.5 ? [fault('gravity', 1, -1)] : []),
    ];
  });
}

/** Singly; in pairs that are alike or of one signal, since two faults may hide each other; and whole sets of sensors. */
function movesAmong(faults: readonly GrossFault[]): GrossFault[][] {
  const pairs = faults.flatMap((a, i) =>
    faults
      .slice(i + 1)
      .filter((b) => (a.kind === b.kind || a.signal === b.signal) && !isRival(a, b))
      .map((b) => [a, b]),
  );
  const sets = [GYROS, [...GYROS, 'phi', 'theta', 'psi'], [...GYROS, ...ANGLES], ACCELEROMETERS].flatMap((signals) =>
    ['radians', 'm/s^2'].map((kind) => faults.filter((fault) => fault.kind === kind && signals.includes(fault.signal))),
  );
  return [...faults.map((fault) => [fault]), ...pairs, ...sets.filter(({ length }) => length > 2)];
}

export function withoutGrossFaults(data: TimeHistory, faults: readonly GrossFault[]): TimeHistory {
  const signals = [...data.signals].map(([name, signal]): [string, Signal] => {
    const [scale, bias] = [
      scaleOf(name, faults),
      sumOf(faults.map((fault) => (fault.signal === name ? fault.bias : 0))),
    ];
    return [
      name,
      scale === 1 && bias === 0
        ? signal
        : withValues(
            signal,
            signal.values.map((value) => value / scale - bias),
          ),
    ];
  });
  return { ...data, signals: new Map(signals) };
}

export function describeGrossFault({ signal, kind }: GrossFault): string {
  if (kind === 'reversed') return `${signal} has its sign reversed.`;
  if (kind === 'gravity') return `${signal} has had gravity taken out: it should be 1 g in level flight.`;
  return `${signal} is in ${kind}, and not in ${kind === 'radians' ? 'degrees' : 'g'}.`;
}

/** The expression of a signal without its gross faults. */
export function mendedExpression(
  signal: string,
  { expression, source }: Signal,
  faults: readonly GrossFault[],
): string {
  const has = (kind: GrossFault['kind']) => faults.some((fault) => fault.signal === signal && fault.kind === kind);
  const unit = has('radians') ? `rad${GYROS.includes(signal) ? '/s' : ''}` : (['m/s^2', 'ft/s^2'] as const).find(has);
  // A column that was converted from a wrong label only needs that label taken away.
  const labelled = unit ? `unit(${expression}, "${source === expression ? unit : ''}")` : expression;
  const signed = has('reversed')
    ? `-${/^\w+(\([^()]*\))?$|^"[^"]*"$/.test(labelled) ? labelled : `(${labelled})`}`
    : labelled;
  return has('gravity') ? `${signed} + unit(1, "g")` : signed;
}
