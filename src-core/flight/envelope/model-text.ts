/** Writes `airplane.model`. It keeps the standard aircraft's units and names. */
import { alignColumns, flow } from '../../base/columns.ts';
import { indexOfName } from '../../base/names.ts';
import { capitalized } from '../../base/wording.ts';
import type { Declaration } from '../../model/outline.ts';
import type { Covered } from '../../model/physics.ts';
import { standardModel } from '../../model/standard.ts';
import { ENVELOPE_MARK } from '../../model/whole-airplane.ts';
import { type Coefficient, COEFFICIENTS, SURFACES } from './measure.ts';
import motion from './motion.model?raw';
import { type Excitation, type Term, TITLES } from './terms.ts';

export interface Aerodynamics {
  readonly coefficient: Coefficient;
  readonly terms: readonly Term[];
  /** The bend that is expected of its curve, if it has one. */
  readonly bend: number;
}

export interface Design {
  /** Those that the data have, besides `de`, `da` and `dr`. */
  readonly inputs: readonly Pick<Declaration, 'name' | 'unit'>[];
  readonly thrust: Excitation['thrust'];
  readonly responses: readonly string[];
  readonly aerodynamics: readonly Aerodynamics[];
  readonly covered: readonly Covered[];
  /** Of parameters and constants, by name. */
  readonly values: ReadonlyMap<string, number>;
  /** What it lacks, for the head of the file. */
  readonly notes: readonly string[];
}

export const STATES = ['v', 'alpha', 'q', 'theta', 'beta', 'p', 'r', 'phi', 'alt'];
export const isStart = (parameter: string): boolean => STATES.some((state) => parameter === `${state}0`);
export const CONSTANTS = ['mass', 'ix', 'iy', 'iz', 'ixz', 'area', 'span', 'chord', 'xcg', 'ycg', 'zcg'];

const READINGS: Record<string, string> = {
  v: 'speed + vBias',
  alpha: 'ka*(attack + alphaAtVane) + alphaBias',
  q: 'pitchRate + qBias',
  theta: 'pitch + thetaBias',
  an: 'load*normalForce + anOffset + anBias',
  ax: '-load*axialForce + axOffset + axBias',
  beta: 'kb*(slip + betaAtVane) + betaBias',
  p: 'rollRate + pBias',
  r: 'yawRate + rBias',
  phi: 'bank + phiBias',
  ay: 'load*sideForce + ayOffset + ayBias',
  alt: 'alt',
};
export const RESPONSES = Object.keys(READINGS);

const SENSED = RESPONSES.filter((name) => name !== 'alt');
export const SENSOR_PARAMETERS = [
  ...SENSED.map((name) => `${name}Bias`),
  ...['ka', 'kb', 'xa', 'ya', 'xb', 'zb'],
  ...['ax', 'ay', 'an'].flatMap((name) => ['x', 'y', 'z'].map((axis) => axis + name)),
  ...[...Object.keys(SURFACES), ...SENSED].map((name) => `${name}Lag`),
];

/** The parameter by which one window's coefficient differs from the model's. */
export const offsetOf = (coefficient: Coefficient): string => `${TITLES[coefficient][0]}Offset`;

/** The `let` that holds a coefficient without the thrust. */
export const aerodynamicLetOf = (coefficient: Coefficient): string =>
  coefficient === 'axialForce' ? 'aerodynamicAxialForce' : coefficient;

const heading = (title: string) => `\n# ${'-'.repeat(64)} ${title}\n`;

/** `hasOffsets` adds an offset to each coefficient, which the refinement needs and the file does not get. */
export function modelText(design: Design, hasOffsets = false): string {
  const { inputs, responses, values, notes, covered } = design;
  const { outline } = standardModel();
  const standard = (list: readonly Declaration[], names: readonly string[]) =>
    names.map((name) => list[indexOfName(list, name)]);
  const declared = (word: string, items: readonly Omit<Declaration, 'group'>[], valueOf?: (name: string) => string) =>
    alignColumns(
      items.map(({ name, unit, description }) => [
        `${word} ${name}`,
        unit && `[${unit}]`,
        description && `"${description}"`,
        valueOf ? `= ${valueOf(name)}` : '',
      ]),
    );
  const valueOf = (name: string) => String(Number((values.get(name) ?? 0).toPrecision(8)));
  const group = (title: string, word: string, items: readonly Omit<Declaration, 'group'>[]) =>
    items.length > 0 ? [`\ngroup "${title}"`, ...declared(word, items, valueOf)] : [];
  const height = standard(outline.extras, ['alt']);
  const has = (name: string) => indexOfName(inputs, name) >= 0;
  const terms = design.aerodynamics.flatMap((each) => each.terms);
  const parametersOf = (some: readonly Term[]) => some.flatMap(({ parameters }) => parameters);
  const isThrottled = terms.some(({ variable }) => variable === 'throttle');
  const steady = { name: 'steadyThrust', unit: 'lbf', description: 'thrust that does not change', factor: '' };
  const ofThrust =
    design.thrust === 'measured'
      ? []
      : [steady, ...parametersOf(terms.filter(({ isThrust }) => isThrust)).filter(({ factor }) => factor)];

  return [
    `${ENVELOPE_MARK}. Units are feet, slugs, seconds, degrees and g. Positions are aft of, right of and above the`,
    '# reference point. You may edit it: load it again with the command model.',
    ...notes.flatMap((note) =>
      flow(`Note: ${note}`.split(' '), '', ' ').map((line, i) => (i > 0 ? '#   ' : '# ') + line),
    ),
    'model "Whole airplane"\n\ndefault params off\ndefault states on limit = 1000000',
    heading('Coefficients, in body axes and about the center of gravity'),
    ...COEFFICIENTS.map((coefficient) => sumText(design, coefficient, hasOffsets)),
    ...(ofThrust.length > 0 ? [`let thrust [lbf] = ${ofThrust.map(productText).join(' + ')}`] : []),
    ...design.aerodynamics.flatMap(({ coefficient, terms: own }) =>
      group(capitalized(TITLES[coefficient][1]), 'param', parametersOf(own.filter(({ isThrust }) => !isThrust))),
    ),
    ...group('Thrust', 'param', ofThrust),
    ...(hasOffsets ? COEFFICIENTS.map((coefficient) => `param ${offsetOf(coefficient)}`) : []),
    heading('The region that the data covered, and steady flight'),
    ...alignColumns(covered.map(({ name, from, to }) => [`covered ${name}`, `from ${from}`, `to ${to}`])),
    '\ntrim given v, alt, gamma = 0, phi = 0',
    ...alignColumns([
      ['trim theta', 'from -89 to 89', 'for gamma'],
      ['trim alpha', 'from -20 to 45', 'for der(alpha)'],
      ['trim de', 'from -45 to 45', 'for der(q)'],
      [
        `trim ${design.thrust === 'measured' ? 'thrust' : isThrottled ? 'throttle' : steady.name}`,
        design.thrust === 'measured' || isThrottled ? 'from 0' : '',
        'for der(v)',
      ],
      ['trim q', '', 'for der(theta)'],
      ['trim p', '', 'for der(phi)'],
      ['trim r', '', 'for der(beta)'],
      ['trim beta', 'from -30 to 30', 'for sideForce'],
      ['trim da', 'from -45 to 45', 'for der(p)'],
      ['trim dr', 'from -45 to 45', 'for der(r)'],
    ]),
    heading('The airplane and its instruments').trimEnd(),
    ...group('Mass and geometry', 'const', [
      ...standard(outline.constants, CONSTANTS),
      { name: 'xref', unit: 'ft', description: 'the point that the moments above are about, aft' },
      { name: 'densityFactor', unit: '', description: "the day's density over the standard one" },
    ]),
    ...group('Sensors', 'param', standard(outline.parameters, SENSOR_PARAMETERS)),
    ...group('Initial conditions', 'param', [
      ...standard(
        outline.parameters,
        STATES.slice(0, -1).map((name) => `${name}0`),
      ),
      { name: 'alt0', unit: 'ft', description: 'offset of the first altitude' },
    ]),
    '\ngroup ""',
    ...declared('state', standard([...outline.states, ...height], STATES)),
    '',
    ...declared('input', [
      ...standard(outline.controls, Object.keys(SURFACES)),
      ...inputs.map((input) => ({ ...input, description: '' })),
    ]),
    'extra qbar [psf] "dynamic pressure, which tells only the density of the day"\n',
    ...Object.entries(SURFACES).map(([input, name]) => `let ${name} [deg] = delay(${input}, -${input}Lag)`),
    `let presentMass = mass${has('massChange') ? ' + massChange' : ''}`,
    `let presentXcg = xcg${has('xcgChange') ? ' + xcgChange' : ''}`,
    ...(has('throttle') ? ['let throttleCoefficient = densityRatio*throttle/pressure'] : []),
    `\n${motion}`,
    ...declared('output', standard([...outline.responses, ...height], responses), (name) => READINGS[name]),
    '',
    ...responses.filter((name) => name !== 'alt').map((name) => `lag(${name}) = ${name}Lag`),
    '',
    ...STATES.map((name) => `init(${name}) = ${startText(name, responses.includes(name))}${name}0`),
    '',
  ].join('\n');
}

const productText = ({ name, factor }: { name: string; factor: string }): string =>
  factor ? `${name}*${factor}` : name;

/** What moves a moment from the reference point to the center of gravity. */
const TRANSFERS: Partial<Record<Coefficient, string>> = {
  pitchMoment: 'normalForce*(presentXcg - xref)/chord',
  yawMoment: 'sideForce*(presentXcg - xref)/span',
};

/** What the terms of a coefficient add up to, in the names of the model. */
export const targetText = (coefficient: Coefficient): string =>
  coefficient === 'axialForce' ? 'axialForce + thrustCoefficient' : `${coefficient} - ${TRANSFERS[coefficient] ?? 0}`;

function sumText({ aerodynamics }: Design, coefficient: Coefficient, hasOffset: boolean): string {
  const { terms = [], bend = 0 } = aerodynamics.find((each) => each.coefficient === coefficient) ?? {};
  const parts = terms
    .filter(({ isThrust }) => !isThrust)
    .map(({ parameters, breakpoints }) =>
      breakpoints
        ? `curve(attack, [${breakpoints.join(', ')}],\n          [${parameters.map(({ name }) => name).join(', ')}], ${bend})`
        : productText(parameters[0]),
    );
  const all = [
    ...parts,
    ...(parts.length > 0 && TRANSFERS[coefficient] ? [TRANSFERS[coefficient]] : []),
    ...(hasOffset ? [offsetOf(coefficient)] : []),
  ];
  const name = aerodynamicLetOf(coefficient);
  if (all.length === 0) return `let ${name} = 0\n`;
  return `let ${name} = (\n${flow(
    all.map((part, i) => (i > 0 ? `+ ${part}` : part)),
    '    ',
    ' ',
  ).join('\n')})\n`;
}

/** `densityAltitude` of `air.ts` in the model language, as the first term of a sum. */
const DENSITY_ALTITUDE = `(145442*(1 - max(qbar/(0.00118844*measured(v)^2), 0.297076)^0.234969)
             - 20806*log(min(qbar/(0.000353058*measured(v)^2), 1))) + `;

function startText(state: string, isMeasured: boolean): string {
  if (state === 'alt') return isMeasured ? 'measured(alt) + ' : DENSITY_ALTITUDE;
  if (!isMeasured) return '';
  const reading = `measured(${state}) - ${state}Bias`;
  return state === 'alpha' || state === 'beta' ? `(${reading})/k${state[0]} + ` : `${reading} + `;
}
