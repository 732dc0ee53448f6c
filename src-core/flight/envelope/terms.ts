/** The terms that a coefficient may have, each as text of the model language. */
import { formatNumber } from '../../base/numbers.ts';
import { capitalized } from '../../base/wording.ts';
import type { Coefficient } from './measure.ts';

export interface TermParameter {
  readonly name: string;
  readonly unit: string;
  readonly description: string;
  /** What the parameter multiplies; empty for a constant. */
  readonly factor: string;
}

export interface Term {
  /** A `usual` term is there unless it does not help. Any other must earn its place, and a curve replaces the line in alpha. */
  readonly kind: 'constant' | 'usual' | 'further' | 'curve';
  /** The variable that it is linear in, or that a product needs beside it. */
  readonly variable: string;
  readonly parameters: readonly TermParameter[];
  readonly breakpoints?: readonly number[];
  /** For a product: how far its other variable goes from the middle. */
  readonly reach?: number;
  /** Every airplane has it negative, so a positive estimate is refused. */
  readonly isNegative?: boolean;
  /** It is part of the thrust, in pounds, and not of the coefficient. */
  readonly isThrust?: boolean;
}

export const TITLES: Record<Coefficient, readonly [prefix: string, title: string]> = {
  normalForce: ['cNorm', 'normal force'],
  axialForce: ['ca', 'axial force'],
  pitchMoment: ['cm', 'pitching moment'],
  sideForce: ['cy', 'side force'],
  rollMoment: ['cl', 'rolling moment'],
  yawMoment: ['cn', 'yawing moment'],
};

export const isLongitudinal = (coefficient: Coefficient): boolean =>
  ['normalForce', 'axialForce', 'pitchMoment'].includes(coefficient);

/** For each variable, its part of a parameter's name, what a derivative is per, and its title. */
const VARIABLES: Partial<Record<string, readonly [suffix: string, unit: string, title: string]>> = {
  attack: ['a', 'deg', 'angle of attack'],
  slip: ['b', 'deg', 'sideslip'],
  pHat: ['p', 'rad', 'roll rate'],
  qHat: ['q', 'rad', 'pitch rate'],
  rHat: ['r', 'rad', 'yaw rate'],
  attackRateHat: ['ad', 'rad', 'the rate of angle of attack'],
  elevator: ['de', 'deg', 'elevator'],
  aileron: ['da', 'deg', 'aileron'],
  rudder: ['dr', 'deg', 'rudder'],
  mach: ['Mach', '', 'Mach number'],
  thrustCoefficient: ['Tc', '', 'thrust coefficient'],
  throttleCoefficient: ['Throttle', '', 'throttle over dynamic pressure'],
};

const wordsFor = (variable: string) =>
  VARIABLES[variable] ?? [/^d\d$/.test(variable) ? variable : capitalized(variable), '', variable];
export const titleOf = (variable: string): string => wordsFor(variable)[2];

/** What the data moved enough to tell anything of. */
export interface Excitation {
  /** By variable. */
  readonly ranges: ReadonlyMap<string, { readonly from: number; readonly to: number }>;
  /** Further controls, such as a stabilizer. */
  readonly settings: readonly string[];
  /** Whether the flow angles were worked out from the ground velocity, so that they miss every gust. */
  readonly lacksVanes: boolean;
  readonly thrust: 'measured' | 'throttle' | 'unknown';
}

const BREAKPOINT_COUNTS = [3, 4, 5, 7, 10, 14];
/** In degrees: no curve has breakpoints closer than this. */
const LEAST_SPACING = 1;
/** Products with these say how a derivative changes across the envelope. */
const MODIFIERS = { attack: 'Alpha', mach: 'Mach', thrustCoefficient: 'Tc', throttleCoefficient: 'Throttle' };

const perUnit = (units: readonly string[]): string => {
  const [degrees, radians] = ['deg', 'rad'].map((unit) => units.filter((each) => each === unit).length);
  const powers = [degrees > 1 ? `deg^${degrees}` : 'deg'.repeat(degrees), 'rad'.repeat(radians)].filter(Boolean);
  return powers.length > 0 ? `1/${powers.join('/')}` : '';
};

/** The terms of a model of straight lines, with its thrust. */
export const isPlain = ({ kind, isThrust }: Term): boolean =>
  kind === 'constant' || kind === 'usual' || isThrust === true;

/** Without vanes, a further term would only stand in for the gusts. */
export const candidatesFor = (coefficient: Coefficient, excitation: Excitation): Term[] =>
  allTermsOf(coefficient, excitation).filter((term) => !excitation.lacksVanes || isPlain(term));

function allTermsOf(coefficient: Coefficient, { ranges, settings, thrust }: Excitation): Term[] {
  const [prefix, title] = TITLES[coefficient];
  const moved = (...variables: string[]) => variables.filter((variable) => ranges.has(variable));
  const single = (
    kind: Term['kind'],
    variable: string,
    suffix: string,
    factor: string,
    units: string[],
    words: string,
  ): Term => ({
    kind,
    variable,
    parameters: [{ name: prefix + suffix, factor, unit: perUnit(units), description: `${title} with ${words}` }],
  });
  const linear = (kind: Term['kind'], variable: string) => {
    const [suffix, unit, words] = wordsFor(variable);
    return single(kind, kind === 'usual' ? variable : '', suffix, variable, [unit], words);
  };
  const power = (variable: string, exponent: 2 | 3, needs = '') => {
    const [[suffix, unit, words], name] = [wordsFor(variable), exponent === 2 ? 'squared' : 'cubed'];
    return single(
      'further',
      needs,
      suffix + capitalized(name),
      `${variable}^${exponent}`,
      Array<string>(exponent).fill(unit),
      `${words} ${name}`,
    );
  };
  const size = (variable: string) => {
    const [suffix, unit, words] = wordsFor(variable);
    return single('further', '', `${suffix}Size`, `abs(${variable})`, [unit], `the size of ${words}`);
  };
  // About the middle of what was flown, so that the plain derivative keeps its meaning.
  const products = (variable: string) =>
    Object.entries(MODIFIERS).flatMap(([modifier, name]) => {
      const [range, [suffix, unit, words], other] = [ranges.get(modifier), wordsFor(variable), wordsFor(modifier)];
      if (!range || modifier === variable) return [];
      const middle = Number(((range.from + range.to) / 2).toPrecision(2));
      const factor = `${variable}*(${modifier} ${middle < 0 ? '+' : '-'} ${Math.abs(middle)})`;
      return {
        ...single('further', variable, suffix + name, factor, [unit, other[1]], `${words} and ${other[2]}`),
        reach: (range.to - range.from) / 2,
      };
    });

  // An engine's angular momentum turns a pitch rate into a yawing moment, and back, whatever the airspeed.
  const gyroscopic = (variable: string, rate: string) =>
    moved(variable).map((): Term => {
      const description = `${title} with ${titleOf(variable)}, from the engine's spin`;
      const parameter = { name: `${prefix}Spin`, factor: `${rate}/pressure`, unit: 'psf s/deg', description };
      return { kind: 'further', variable: '', parameters: [parameter] };
    });

  const constant: Term = {
    kind: 'constant',
    variable: '',
    parameters: [{ name: `${prefix}0`, factor: '', unit: '', description: `${title}, constant part` }],
  };
  const powerSetting = moved('thrustCoefficient', 'throttleCoefficient');
  if (!isLongitudinal(coefficient)) {
    const usual = moved('slip', 'pHat', 'rHat', 'aileron', 'rudder');
    return [
      constant,
      ...usual.map((variable) => linear('usual', variable)),
      ...moved('attack', ...powerSetting, ...settings).map((variable) => linear('further', variable)),
      ...usual.flatMap(products),
      ...moved('slip', 'aileron', 'rudder').map((variable) => power(variable, 3, variable)),
      ...powerSetting.map((variable) => power(variable, 2)),
      ...(coefficient === 'yawMoment' ? gyroscopic('qHat', 'pitchRate') : []),
    ];
  }
  const usual = moved('attack', 'qHat', 'elevator');
  const isAxial = coefficient === 'axialForce';
  const further = moved(
    'mach',
    ...(isAxial && thrust === 'throttle' ? [] : powerSetting),
    ...(coefficient === 'pitchMoment' ? ['attackRateHat'] : []),
  );
  return [
    constant,
    ...[...usual, ...moved(...settings)].map((variable) => linear('usual', variable)),
    ...(isAxial ? thrustTerms(thrust, ranges.has('throttleCoefficient')) : []),
    ...further.map((variable) => ({ ...linear('further', variable), isNegative: variable === 'attackRateHat' })),
    ...usual.flatMap(products),
    ...moved('slip', 'elevator', 'mach').map((variable) => power(variable, 2)),
    ...moved('slip', ...(isAxial ? ['elevator'] : [])).map(size),
    ...(coefficient === 'pitchMoment' ? gyroscopic('rHat', 'yawRate') : []),
    ...curves(prefix, title, ranges.get('attack')),
  ];
}

function curves(prefix: string, title: string, range: { from: number; to: number } | undefined): Term[] {
  if (!range) return [];
  const spacingOf = (count: number) => (range.to - range.from) / (count - 1);
  return BREAKPOINT_COUNTS.filter((count) => spacingOf(count) >= LEAST_SPACING).map((count) => {
    const breakpoints = Array.from({ length: count }, (_, i) => Number((range.from + i * spacingOf(count)).toFixed(1)));
    const parameters = breakpoints.map((angle, i) => ({
      name: `${prefix}At${i + 1}`,
      unit: '',
      description: `${title} at ${formatNumber(angle)} deg`,
      factor: `curve(attack, [${breakpoints.join(', ')}], [${breakpoints.map((_, k) => Number(k === i)).join(', ')}])`,
    }));
    return { kind: 'curve', variable: 'attack', parameters, breakpoints };
  });
}

function thrustTerms(thrust: Excitation['thrust'], hasMoved: boolean): Term[] {
  const term = (kind: Term['kind'], name: string, factor: string, description: string, unit = 'lbf'): Term => ({
    kind,
    variable: kind === 'usual' ? 'throttle' : '',
    isThrust: true,
    parameters: [{ name, factor, unit, description }],
  });
  if (thrust === 'measured') return [];
  const steady = term('further', 'steadyThrust', '', 'thrust that does not change');
  if (thrust === 'unknown' || !hasMoved) return [steady];
  return [
    steady,
    term('usual', 'thrustThrottle', 'densityRatio*throttle', 'thrust with throttle, at sea level'),
    term('further', 'thrustThrottleSquared', 'densityRatio*throttle^2', 'thrust with throttle squared'),
    term('further', 'thrustSpeed', 'densityRatio*throttle*speed', 'thrust with throttle and airspeed', 'lbf s/ft'),
  ];
}
