/**
 * Tries the faults of `data/sensor-faults.ts` on the responses of a bad fit, and on the controls of a fit whose
 * estimates are not physical.
 */
import { indexOfName } from '../../base/names.ts';
import { listed } from '../../base/wording.ts';
import { describeFault, mendingCommand, otherUnits, reversedSign, type SensorFault } from '../../data/sensor-faults.ts';
import { controlsOf } from '../../estimators/problem/problem.ts';
import { physicsOf } from '../../flight/conventions.ts';
import { measuredSignalsOf } from '../../model/model.ts';
import { BOUNDS_IN_INTERVAL } from '../../protocol/estimates.ts';
import { quantityOf } from '../../status/quantities.ts';
import { type Check, type Suggestion, type UsedSignal, usedSignals } from '../check.ts';
import { Fitted } from '../fitted.ts';
import { outOfRange } from '../plausibility.ts';

/** A response whose residual is under this many times its white noise is taken to have the right sign and unit. */
const FAR_FROM_NOISE = 3;
/**
 * An angle that should be in degrees may be in radians if it travels less than this, and the reverse if it travels
 * more.
 */
const SUSPECT_TRAVEL = 1.5;
const GOOD_R_SQUARED = 0.9;

export const checkSignsAndUnits: Check = ({ problem, fitted }) => {
  if (!fitted) return [];
  const { model, status } = problem.setup;
  const declared = measuredSignalsOf(model.outline);
  const isBad = fitted.figures.some(
    ({ rSquared }, i) => !((rSquared ?? 0) > GOOD_R_SQUARED) && !(fitted.excessOf(i) < FAR_FROM_NOISE),
  );
  const isUnphysical = outOfRange(model, { status, estimates: fitted.estimates }).length > 0;
  const suspects = usedSignals(problem).filter(({ name, isResponse }) =>
    isResponse ? isBad : isUnphysical && controlsOf(problem).includes(name),
  );
  const tried = suspects.flatMap((signal) => {
    const wanted = declared[indexOfName(declared, signal.name)];
    const faults = [
      ...(signal.isResponse ? [reversedSign(wanted)] : []),
      ...otherUnits(wanted).filter((fault) => hasSizeFor(fault, signal)),
    ];
    return faults.map((fault): Suggestion => ({
      kind: fault.kind,
      about: signal.name,
      rescaled: { [signal.name]: 1 / fault.scale },
      message: describeFault(fault),
      commands: [mendingCommand(signal.name, signal, [fault])],
      // A control's unit only scales its derivatives, which must then start afresh.
      guesses: !signal.isResponse,
    }));
  });
  return [...tried, ...remarksOnConventions(fitted)];
};

const hasSizeFor = ({ wanted }: SensorFault, { min, max, source, expression }: UsedSignal): boolean =>
  source === expression && (wanted.startsWith('deg') ? max - min < SUSPECT_TRAVEL : max - min > SUSPECT_TRAVEL);

/** Points out estimates whose sign is clearly not the usual one. A predicted value overrides the model's usual sign. */
function remarksOnConventions({ problem, estimates, isPoor }: Fitted): Suggestion[] {
  const { model, status } = problem.setup;
  const reversed = physicsOf(model).signs.flatMap(({ name, sign, hint }) => {
    const estimate = estimates.find((each) => each.name === name);
    const usual = Math.sign(status.parameters[indexOfName(status.parameters, name)].predicted) || sign;
    if (isPoor || !estimate || !(-usual * estimate.value > BOUNDS_IN_INTERVAL * estimate.bound)) return [];
    return { what: hint || name, seen: `${name} is ${quantityOf(model.outline.parameters, name, estimate.value, 3)}` };
  });
  if (reversed.length === 0) return [];
  const message =
    `The sign of ${listed(reversed.map(({ what }) => what))} is reversed from what is expected: ` +
    `${listed(reversed.map(({ seen }) => seen))}. If that is your convention, give a predicted value of that sign.`;
  return [{ kind: 'sign', standing: 'remark', message, commands: null }];
}
