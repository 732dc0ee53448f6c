/** A control in the wrong sign or unit only changes its derivatives, so that no fit can show it. What is expected of them can. */
import { formatNumber } from '../../base/numbers.ts';
import { listed } from '../../base/wording.ts';
import { MAIN_DERIVATIVES } from '../../flight/conventions.ts';
import { quantityOf } from '../../status/quantities.ts';
import { type Check, expectedValueOf, remapped, type Suggestion, usedSignals } from '../check.ts';

const CLEAR_BOUNDS = 5;
/** Radians for degrees make it 57 times too large. Airplanes differ by far less than these. */
const [LEAST_RATIO, MOST_RATIO] = [12, 270];

export const checkControlConventions: Check = ({ problem, fitted }) => {
  const controls = MAIN_DERIVATIVES.flatMap((each) => {
    const signal = usedSignals(problem).find(({ name }) => name === each.control);
    const estimate = fitted?.estimates.find(({ name }) => name === each.derivative);
    if (!signal || !estimate || fitted?.isPoor || !(Math.abs(estimate.value) > CLEAR_BOUNDS * estimate.bound))
      return [];
    const expected = expectedValueOf(problem.setup, each.derivative);
    return {
      ...each,
      signal,
      ratio: estimate.value / expected,
      seen: `${each.derivative} is ${quantityOf(problem.setup.model.outline.parameters, each.derivative, estimate.value, 3)}`,
    };
  });
  const inRadians = controls
    .filter(
      ({ ratio, signal }) =>
        Math.abs(ratio) > LEAST_RATIO && Math.abs(ratio) < MOST_RATIO && signal.source === signal.expression,
    )
    .map(({ control, signal, seen, ratio }): Suggestion => ({
      kind: 'unit',
      about: control,
      standing: 'known',
      commands: [remapped(signal, 'unit', '"rad"')],
      message: `${control} seems to be in radians, and not in degrees: ${seen}, ${formatNumber(Math.abs(ratio), 2)} times what is expected.`,
    }));
  const reversed = controls.filter(({ ratio }) => ratio < 0);
  if (reversed.length === 0) return inRadians;
  const message =
    `The sign of ${listed(reversed.map(({ surface, control }) => `the ${surface} (${control})`))} is reversed from what is expected: ` +
    `${listed(reversed.map(({ seen }) => seen))}. If that is your convention, give a predicted value of that sign.`;
  return [...inRadians, { kind: 'sign', standing: 'seen', message, commands: null }];
};
