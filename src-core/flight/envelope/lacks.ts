/** What a record excites, and so which parts a model of it can have. What it lacks is said in words. */
import { formatNumber } from '../../base/numbers.ts';
import { listed } from '../../base/wording.ts';
import type { Setup } from '../../estimators/problem/problem.ts';
import { constantValueOf } from '../../model/constant-expression.ts';
import { standardModel } from '../../model/standard.ts';
import type { Status } from '../../status/status.ts';
import { isReconstructed } from '../conventions.ts';
import { rangesOf } from './aerodynamics.ts';
import type { Coefficient, Rows } from './measure.ts';
import type { Aerodynamics, Design } from './model-text.ts';
import { valueIn } from './record.ts';
import { type Excitation, titleOf, TITLES } from './terms.ts';

export interface Axis {
  readonly name: string;
  readonly coefficients: readonly Coefficient[];
  readonly states: readonly string[];
  readonly accelerometers: readonly string[];
  readonly signals: readonly string[];
  readonly constants: readonly string[];
  readonly controls: readonly string[];
  /** Without these terms it could not fly. */
  readonly essentials: readonly (readonly [Coefficient, string])[];
}

export const AXES: readonly Axis[] = [
  {
    name: 'longitudinal',
    coefficients: ['normalForce', 'axialForce', 'pitchMoment'],
    states: ['v', 'alpha', 'q', 'theta', 'alt'],
    accelerometers: ['an', 'ax'],
    signals: ['alpha', 'q', 'theta', 'an'],
    constants: [],
    controls: ['elevator'],
    essentials: [
      ['normalForce', 'attack'],
      ['pitchMoment', 'elevator'],
    ],
  },
  {
    name: 'lateral',
    coefficients: ['sideForce', 'rollMoment', 'yawMoment'],
    states: ['beta', 'p', 'r', 'phi'],
    accelerometers: ['ay'],
    signals: ['p', 'r', 'phi', 'ay'],
    constants: ['ix', 'iz', 'span'],
    controls: ['aileron', 'rudder'],
    essentials: [
      ['rollMoment', 'pHat'],
      ['yawMoment', 'slip'],
    ],
  },
];

/** Terms that every airplane has. */
const EXPECTED: readonly (readonly [Coefficient, string])[] = [
  ['pitchMoment', 'attack'],
  ['pitchMoment', 'qHat'],
  ['sideForce', 'slip'],
  ['rollMoment', 'aileron'],
  ['yawMoment', 'rHat'],
  ['yawMoment', 'rudder'],
];

/** Less travel than this is taken for noise. A rate needs none of its own, since the controls move it. */
const LEAST_TRAVELS = {
  attack: 0.5,
  slip: 0.5,
  elevator: 0.3,
  aileron: 0.5,
  rudder: 0.5,
  pHat: 0,
  qHat: 0,
  rHat: 0,
  attackRateHat: 0,
};
/** A term in Mach number needs a flight that was fast enough for the air to compress, and that changed its Mach number. */
const [LEAST_MACH, LEAST_MACH_TRAVEL] = [0.35, 0.1];
/** The airspeed or a setting counts as varied if it moved by this share of its largest size. */
const LEAST_SHARE = 0.2;

export function excitationOf(setup: Setup, rows: readonly Rows[], { inputs, thrust }: Design): Excitation {
  const settings = inputs
    .map(({ name }) => name)
    .filter((name) => !['thrust', 'throttle', 'massChange', 'xcgChange'].includes(name));
  const power = { measured: ['thrustCoefficient'], throttle: ['throttleCoefficient'], unknown: [] }[thrust];
  const all = rangesOf(setup, rows, [...Object.keys(LEAST_TRAVELS), 'mach', 'speed', ...power, ...settings]);
  const moved = [...all].filter(([name, { from, to }]) => {
    if (name === 'mach') return to > LEAST_MACH && to - from > LEAST_MACH_TRAVEL;
    const least = (LEAST_TRAVELS as Partial<Record<string, number>>)[name];
    return to - from > (least ?? LEAST_SHARE * Math.max(Math.abs(from), Math.abs(to)));
  });
  return { ranges: new Map(moved), settings, thrust, lacksVanes: isReconstructed(setup.data.signals.get('alpha')) };
}

export function reasonAgainst(
  { signals, constants, controls }: Axis,
  { data, status }: Setup,
  { ranges }: Excitation,
): string | null {
  const [absent, unset] = [
    signals.filter((name) => !data.signals.has(name)),
    constants.filter((name) => !(valueIn(status, name, 1) > 0)),
  ];
  if (absent.length > 0) return `the data have no ${listed(absent, 'or')}`;
  if (!controls.some((name) => ranges.has(name))) return `the ${listed(controls)} hardly moved`;
  return unset.length > 0 ? `it needs ${listed(unset)}, from const NAME VALUE` : null;
}

const lacking = (all: readonly Aerodynamics[], wanted: Axis['essentials']) =>
  wanted.filter(
    ([coefficient, variable]) =>
      !all.some(
        (each) =>
          each.coefficient === coefficient &&
          each.terms.some((term) => term.kind !== 'further' && term.variable === variable),
      ),
  );

const described = (terms: Axis['essentials']): string =>
  listed(
    terms.map(([coefficient, variable]) => `${TITLES[coefficient][1]} with ${titleOf(variable)}`),
    'or',
  );

export const flownAxes = (all: readonly Aerodynamics[]): Axis[] =>
  AXES.filter(({ essentials }) => lacking(all, essentials).length === 0);

export const missingAxes = (setup: Setup, excitation: Excitation, all: readonly Aerodynamics[]): string[] =>
  AXES.filter((axis) => !flownAxes(all).includes(axis)).map((axis) => {
    const reason =
      reasonAgainst(axis, setup, excitation) ?? `the data do not show the ${described(lacking(all, axis.essentials))}`;
    return `It has no ${axis.name} part: ${reason}.`;
  });

export function lacksOf(setup: Setup, excitation: Excitation, all: readonly Aerodynamics[]): string[] {
  const { signals } = setup.data;
  const axes = flownAxes(all);
  const [hasPitch, hasLateral] = AXES.map((axis) => axes.includes(axis));
  const unseen = lacking(all, EXPECTED).filter(([coefficient]) =>
    axes.some(({ coefficients }) => coefficients.includes(coefficient)),
  );
  const isThrottled = all.some(({ terms }) => terms.some(({ variable }) => variable === 'throttle'));
  const notes: [boolean, string][] = [
    [excitation.lacksVanes, 'Its flow angles are not measured, so it has straight lines only.'],
    [unseen.length > 0, `It has no ${described(unseen)}, which the data do not show: fly inputs for that.`],
    [
      !excitation.ranges.has('speed'),
      `The data are of one flight condition, near ${formatNumber(signals.get('v')?.mean ?? NaN, 3)} ft/s, so it holds only there.`,
    ],
    [
      hasPitch && !signals.has('ax'),
      'The data have no ax, so it has no drag, and reads its airspeed and altitude from the data.',
    ],
    [
      hasPitch && signals.has('ax') && excitation.thrust !== 'measured' && !isThrottled,
      "The data have no thrust, and no throttle that shows it. So its axial force is drag less thrust, and the phugoid's damping is not to be trusted.",
    ],
    [
      hasLateral && !signals.has('beta'),
      'The data have no beta, so sideslip comes from ay and the gyros, and the side force is less sure.',
    ],
  ];
  return [...missingAxes(setup, excitation, all), ...notes.flatMap(([holds, note]) => (holds ? note : []))];
}

/** Warns of derivatives outside the standard aircraft's ranges, and of an elevator that lifts the wrong way. */
export function implausibleIn({ parameters, constants }: Status): string[] {
  const odd = parameters.filter(
    ({ name, value, active }) =>
      active &&
      standardModel().outline.physics.ranges.some((range) => {
        const [from, to] = [range.from, range.to].map((end) => end && constantValueOf(end, constants));
        return range.name === name && name.startsWith('c') && (value < (from ?? -Infinity) || value > (to ?? Infinity));
      }),
  );
  const named = listed(odd.map(({ name, value }) => `${name} ${formatNumber(value, 2)}`));
  const [lift, moment] = ['cNormde', 'cmde'].map((name) => parameters.find((each) => each.name === name));
  const isCanard = lift && moment && lift.value * moment.value > 0 && Math.abs(lift.value) > 3 * (lift.bound ?? 0);
  return [
    ...(odd.length > 0 ? [`No usual airplane has ${named}: check the signs, and the positions of the sensors.`] : []),
    ...(isCanard
      ? [
          'Its elevator lifts as a canard does. If it is none, give xan and alphaLag, and doubt the derivatives in pitch.',
        ]
      : []),
  ];
}
