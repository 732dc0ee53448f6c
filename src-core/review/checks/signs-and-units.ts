import { indexOfName } from '../../base/names.ts';
import { type Check, remapped, type Suggestion, type UsedSignal, usedSignals } from '../check.ts';

const DEGREES = 180 / Math.PI;
/** Times the white noise. A response that is nearer than this to its noise has the right sign and unit. */
const FAR_FROM_NOISE = 3;
/** An angle that moves less than this many degrees may be in radians, and one that moves more radians, in degrees. */
const SUSPECT_TRAVEL = 1.5;
const GOOD_R_SQUARED = 0.9;

export const checkSignsAndUnits: Check = ({ problem, fitted }) => {
  const { figures = [] } = fitted?.evaluation.match ?? {};
  const isBad = figures.some(
    ({ rSquared }, i) => !((rSquared ?? 0) > GOOD_R_SQUARED) && !((fitted?.excessOf(i) ?? 0) < FAR_FROM_NOISE),
  );
  if (!isBad) return [];
  return usedSignals(problem)
    .filter(({ isResponse }) => isResponse)
    .flatMap((signal): Suggestion[] => {
      const { name, expression } = signal;
      const { unit } = problem.responses[indexOfName(problem.responses, name)];
      const sign = {
        kind: 'sign',
        about: name,
        message: `${name} has its sign reversed.`,
        commands: [`map ${name} = -(${expression})`],
      };
      return [sign, ...inOtherAngles(signal, unit)];
    });
};

function inOtherAngles(signal: UsedSignal, unit: string): Suggestion[] {
  const { name, min, max, source, expression } = signal;
  const [, angle, per] = /^(deg|rad)(.*)$/.exec(unit) ?? [];
  const isSuspect = angle === 'deg' ? max - min < SUSPECT_TRAVEL : max - min > SUSPECT_TRAVEL;
  if (!angle || !isSuspect || source !== expression) return [];
  const [other, words, factor] = angle === 'deg' ? ['rad', 'radians', DEGREES] : ['deg', 'degrees', 1 / DEGREES];
  return [
    {
      kind: 'unit',
      about: name,
      rescaled: { [name]: factor },
      message: `${name} is in ${words}, and not in ${unit}.`,
      commands: [remapped(signal, 'unit', `"${other}${per}"`)],
    },
  ];
}
