/**
 * Reversed signs and wrong units. They are too large for a fit to find, and too few to need one: each is tried on the
 * kinematic equations by equation error, alone and with its like, and the best is kept until none helps.
 */
import { indexOfName } from '../../base/names.ts';
import type { Progress } from '../../base/progress.ts';
import {
  biasOf,
  otherUnits,
  reversedSign,
  scaleOf,
  type SensorFault,
  unitInWords,
  withoutGravity,
} from '../../data/sensor-faults.ts';
import { type TimeHistory, withEachSignal, withValues } from '../../data/time-history.ts';
import { sumPass } from '../../estimators/passes/sums.ts';
import { estimatorOf, simulate } from '../../estimators/table.ts';
import { isFailure } from '../../least-squares/surface.ts';
import { sumOf } from '../../linalg/vectors.ts';
import { builtInModel } from '../../model/built-in.ts';
import { measuredSignalsOf } from '../../model/model.ts';
import { inEachRun, lowPass } from '../../signal/filters.ts';
import { airDensityOf, isAirDensity } from './air-data.ts';
import {
  ACCELEROMETERS,
  ANGLES,
  checkableStates,
  GYROS,
  isMoving,
  kinematicProblem,
  liveliestStretches,
} from './record.ts';

const MOST_SAMPLES = 4000;
/** Above this, the slope of a measured angle is mostly noise and gusts. */
const SMOOTHING_HERTZ = 1;
/** Mending a fault must lower the product of the equations' squared errors by this share. */
const LEAST_FALL = 0.15;
/** It must also lower the merit by this much, since with few samples chance alone may give the fall above. */
const LEAST_GAIN = 40;
/** A fault counts only if an equation that it improves ends with this R squared. */
const LEAST_R_SQUARED = 0.25;
/** In degrees, or degrees a second. Less than this is drift and coupling, which show no sign. */
const LEAST_TRAVEL = 0.5;
/** No angle or rate in radians is larger. */
const MOST_RADIANS = 7;

export function findGrossFaults(data: TimeHistory, progress: Progress): SensorFault[] {
  const stretches = liveliestStretches(data, [...GYROS, 'phi'], MOST_SAMPLES);
  // A channel that is only noise fits any sign and unit about as well, and one of them will win by chance.
  const candidates = candidatesIn(data).filter(
    ({ signal }) => signal === 'an' || signal === 'v' || isMoving(data, signal, stretches),
  );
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

  const valuesUnder = (faults: readonly SensorFault[]) =>
    Float64Array.from(unknowns, ({ name }) => {
      if (name === 'anBias') return sumOf(faults.map(({ bias }) => bias)) * scaleOf('an', faults);
      return scaleOf(name.slice(0, -'Scale'.length), faults);
    });

  /** The log of each equation's squared error. */
  function errorsUnder(faults: readonly SensorFault[]): number[] {
    const trial = objective.trialAt(valuesUnder(faults));
    return isFailure(trial) ? [Infinity] : trial.detail.weights.map((weight) => -Math.log(weight));
  }

  let found: SensorFault[] = [];
  for (let present = errorsUnder(found); ;) {
    const open = candidates.filter((each) => !found.some((other) => isRival(each, other)));
    const best = movesAmong(open)
      .map((move) => {
        const errors = errorsUnder([...found, ...move]);
        const price = move.length * Math.max(-Math.log1p(-LEAST_FALL), LEAST_GAIN / problem.sampleCount);
        return { move, errors, gain: sumOf(present) - sumOf(errors) - price };
      })
      .filter(({ gain }) => gain > 0)
      .sort((a, b) => b.gain - a.gain)
      .at(0);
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
  // In an equation that explains nothing, anything that shrinks the terms lowers the error, so that shows no fault.
  const explaining = found.filter((fault) =>
    errorsUnder(found.filter((other) => other !== fault)).some(
      (error, i) => error > errors[i] + LEAST_FALL / 2 && (figures[i].rSquared ?? 0) > LEAST_R_SQUARED,
    ),
  );
  return explaining.filter(({ signal }) => {
    const { min = 0, max = 0 } = data.signals.get(signal) ?? {};
    return (
      [...ACCELEROMETERS, 'v'].includes(signal) || (max - min) / Math.abs(scaleOf(signal, explaining)) > LEAST_TRAVEL
    );
  });
}

export function smoothed(data: TimeHistory): TimeHistory {
  const smooth = (time: Float64Array, part: Float64Array) => lowPass(time, part, SMOOTHING_HERTZ);
  return withEachSignal(data, (signal) =>
    withValues(signal, inEachRun(data.time, data.maneuvers, signal.values, smooth)),
  );
}

/** Two faults of one kind in one signal exclude each other. */
const isRival = (a: SensorFault, b: SensorFault): boolean => a.signal === b.signal && a.kind === b.kind;

function candidatesIn(data: TimeHistory): SensorFault[] {
  const { signals } = data;
  const declared = measuredSignalsOf(builtInModel('kinematics').outline);
  const isInOtherUnit = !signals.get('ax')?.hasKnownUnit && /\/s\^2/.test(signals.get('an')?.source ?? '');
  return [...GYROS, ...ANGLES, ...ACCELEROMETERS, 'v'].flatMap((name) => {
    const { min = 0, max = 0, mean = 0 } = signals.get(name) ?? {};
    const [signal, peak] = [declared[indexOfName(declared, name)], Math.max(-min, max)];
    // A vane on a boom has the same effect as a wrong airspeed. So v is suspect only if the dynamic pressure does not
    // confirm it.
    if (name === 'v') return peak > 0 && !isAirDensity(airDensityOf(data)) ? otherUnits(signal) : [];
    if (!(max > min)) return [];
    if (!ACCELEROMETERS.includes(name))
      return [reversedSign(signal), ...(peak < MOST_RADIANS || name === 'psi' ? otherUnits(signal) : [])];
    return [
      // A vane's distance from the accelerometer can hide all that ay adds to the sideslip's rate: see side-force.ts.
      ...(name === 'ay' ? [] : [reversedSign(signal)]),
      // Dividing noise by ten always looks like a gain, so an accelerometer must be too large to be in g.
      ...(peak > (name === 'an' ? 5 : 0.7) || (name === 'ax' && isInOtherUnit) ? otherUnits(signal) : []),
      ...(name === 'an' && Math.abs(mean) < 0.5 ? [withoutGravity(signal)] : []),
    ];
  });
}

const natureOf = ({ kind, unit }: SensorFault): string => (kind === 'unit' ? unitInWords(unit) : kind);

/**
 * The sets of faults to try next: each alone; pairs of one nature or one signal, since two faults may hide each other;
 * and whole groups of sensors in one wrong unit.
 */
function movesAmong(faults: readonly SensorFault[]): SensorFault[][] {
  const pairs = faults.flatMap((a, i) =>
    faults
      .slice(i + 1)
      .filter((b) => (natureOf(a) === natureOf(b) || a.signal === b.signal) && !isRival(a, b))
      .map((b) => [a, b]),
  );
  const sets = [GYROS, [...GYROS, 'phi', 'theta', 'psi'], [...GYROS, ...ANGLES], ACCELEROMETERS].flatMap((signals) =>
    ['radians', 'm/s^2'].map((kind) =>
      faults.filter((fault) => natureOf(fault) === kind && signals.includes(fault.signal)),
    ),
  );
  return [...faults.map((fault) => [fault]), ...pairs, ...sets.filter(({ length }) => length > 2)];
}

export function withoutGrossFaults(data: TimeHistory, faults: readonly SensorFault[]): TimeHistory {
  return withEachSignal(data, (signal, name) => {
    const [scale, bias] = [scaleOf(name, faults), biasOf(name, faults)];
    if (scale === 1 && bias === 0) return signal;
    const mended = signal.values.map((value) => value / scale - bias);
    return withValues(signal, mended);
  });
}
