/** A reversed sensor can be matched well by a derivative of the wrong sign. Only knowing that sign shows it. */
import { listed } from '../../base/wording.ts';
import { FIXED_SIGNS } from '../../flight/conventions.ts';
import { quantityOf } from '../../status/quantities.ts';
import { type Check, expectedValueOf, type Suggestion } from '../check.ts';

const CLEAR_BOUNDS = 3;

export const checkPhysicalSigns: Check = ({ problem, fitted }) =>
  FIXED_SIGNS.flatMap(({ derivative, sign, suspects }): Suggestion[] => {
    const estimate = fitted?.estimates.find(({ name }) => name === derivative);
    // Another model may use the name with another convention, and then its presets start it with that sign.
    const usual = expectedValueOf(problem.setup, derivative);
    if (!estimate || fitted?.isPoor || !(sign * usual > 0 && -sign * estimate.value > CLEAR_BOUNDS * estimate.bound))
      return [];
    const value = quantityOf(problem.setup.model.outline.parameters, derivative, estimate.value, 3);
    const message = `${derivative} is ${value}, but it is ${sign > 0 ? 'positive' : 'negative'} for any airplane in normal flight. Check the sign of ${listed(suspects, 'and of')}.`;
    return [{ kind: 'sign', standing: 'seen', message, commands: null }];
  });
