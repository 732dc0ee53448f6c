/** A JSBSim aircraft, and an initial condition in trim beside it. */
import { leavesRegion } from '../../../analysis/trim/trim.ts';
import { UserError } from '../../../base/errors.ts';
import { nameOf, stemOf } from '../../../base/file-names.ts';
import { indexOfName, keyOf } from '../../../base/names.ts';
import { formatNumber } from '../../../base/numbers.ts';
import { listed } from '../../../base/wording.ts';
import { DEGREE } from '../../../flight/constants.ts';
import { measuredSignalsOf } from '../../../model/model.ts';
import { usualValueOf } from '../../../workspace/trims.ts';
import { resultViewsOf, type Workspace } from '../../../workspace/workspace.ts';
import { writtenModel } from '../equations.ts';
import type { Exported, Subject } from '../exporter.ts';
import { doubtsOf, headOf, type Range, regionOf, valuesFromEnvelope } from '../head.ts';
import { paragraph } from '../prose.ts';
import { number, operation, product, readsOf, reference, type Term } from '../term.ts';
import { Airframe, type Coefficients, type Flight, SURFACES } from './airframe.ts';
import { actuators, flightControl, RECORDED_THROTTLE, STEP, surfaceProperty, THRUST, TRAVEL } from './controls.ts';
import { Functions, property } from './functions.ts';
import { airAt, altitudeOfDensity, FLOW_LIMITS, levelFlight, valuesAt } from './level-flight.ts';
import { landingGear, location, massAndSize, POUNDS_PER_SLUG } from './structure.ts';
import { block, comment, documentOf, GAP, leaf, type Lines } from './xml.ts';

/** Feet of air under the initial condition, even where the flight was near sea level. */
const CLEARANCE = 1000;

export function jsbsimFiles(subject: Subject): Exported {
  const { evaluation, window, file } = subject;
  const { workspace } = evaluation;
  const model = writtenModel(workspace.model);
  const airframe = new Airframe(model, workspace.status, window, (name) => startValueOf(workspace, name) ?? 0);
  const trim = levelFlight(airframe, ...conditionOf(workspace, airframe));
  airframe.checkIsRigidBody({ ...trim, alpha: trim.alpha + 1, beta: 2, phi: 10, p: 5, q: 3, r: -4, da: trim.da + 1 });

  const signals = measuredSignalsOf(model.outline).filter(({ name }) =>
    ['v', 'alpha', 'beta', 'p', 'q', 'r', 'mach', 'alt', 'thrust', 'throttle', ...SURFACES].includes(name),
  );
  const region = regionOf(workspace, signals);
  const rangeOf = (name: string) => region[indexOfName(region, name)];
  const flight = flightInJsbsim(airframe, Math.min(rangeOf('v')?.low ?? Infinity, trim.v) / 2 || trim.v / 2);
  const coefficients = airframe.coefficientsAt(flight);
  const usesThrust = workspace.status.flags.every(({ name, active }) => active || name !== 'use_thrust');
  const range = usesThrust ? rangeOf(airframe.isThrottled ? 'throttle' : 'thrust') : undefined;

  const name = stemOf(nameOf(file));
  const warnings = [
    ...doubtsOf(evaluation),
    ...shortcomingsOf(workspace, airframe, coefficients, range !== undefined || airframe.isThrottled),
    ...doubtsOfStart(airframe, trim, region),
    ...constantsLeftBehind(workspace, airframe),
  ];
  const head = [
    ...headOf(subject, region),
    '',
    ...paragraph(
      `Put this file and ${name}-trim.xml in JSBSim's folder aircraft/${name}. Run it with the options aircraft=${name} and initfile=${name}-trim.`,
    ),
    '',
    ...[
      `Placeholders, not identified: the landing gear; the travel of the controls, ${TRAVEL} degrees either way from trim; and the range of the throttle. There is no engine, fuel or ground effect. The coefficients stop changing beyond the limits on alpha, beta and v below.`,
      ...warnings,
    ].flatMap(paragraph),
    '',
    ...model.comments.opening,
  ];
  const weight = airframe.constants.mass * POUNDS_PER_SLUG;
  const aircraft = block(
    'fdm_config',
    { name, version: '2.0', release: 'BETA' },
    massAndSize(airframe),
    GAP,
    landingGear(airframe),
    GAP,
    thrustOf(airframe),
    GAP,
    actuators(airframe),
    flightControl(airframe, trim, { range, weight, flight }),
    GAP,
    aerodynamics(coefficients),
  );
  return {
    files: [
      { name: file, content: documentOf(comment(...head), aircraft) },
      { name: `${stemOf(file)}-trim.xml`, content: documentOf(initialCondition(trim)) },
    ],
    remark: `It starts in level flight at ${formatNumber(trim.v, 4)} ft/s and ${Math.round(trim.alt)} ft; for another condition, use trim first.`,
    warnings: [
      ...warnings,
      'The landing gear, the travel of the controls and the range of the throttle are placeholders.',
    ],
  };
}

/** A signal's value in the last `trim`, or else its usual value, or else that of its `avg_` constant. */
function startValueOf(workspace: Workspace, name: string): number | undefined {
  const { constants } = workspace.status;
  const given = resultViewsOf(workspace).trim?.given ?? [];
  const average = constants.find((each) => keyOf(each.name) === keyOf(`avg_${name}`));
  return [given[indexOfName(given, name)]?.value, usualValueOf(workspace, name), average?.value || undefined].find(
    Number.isFinite,
  );
}

/** The height is that at which standard air is as dense as the flight's, so that the dynamic pressure is the same. */
function conditionOf(workspace: Workspace, airframe: Airframe): [v: number, alt: number] {
  const [v, alt, qbar] = ['v', 'alt', 'qbar'].map((name) => startValueOf(workspace, name));
  if (!v || v < 0) throw new UserError('The airspeed to start from is not known: give it with trim v=VALUE alt=VALUE.');
  const factor = airframe.valueOf('densityFactor');
  if (factor) return [v, altitudeOfDensity(factor * airAt(alt ?? 0).density)];
  return [v, qbar && !resultViewsOf(workspace).trim ? altitudeOfDensity((2 * qbar) / v ** 2) : (alt ?? 0)];
}

function constantsLeftBehind(workspace: Workspace, airframe: Airframe): string[] {
  const own = (resultViewsOf(workspace).trim?.given ?? []).filter(
    ({ name, value }) => indexOfName(workspace.status.constants, name) >= 0 && value !== airframe.valueOf(name),
  );
  const [names, values] = [
    own.map(({ name }) => name),
    own.map(({ name, value }) => `${name}=${formatNumber(value, 6)}`),
  ];
  return own.length > 0
    ? [`It has the case's ${listed(names)}, and not the trim's: for those, first use const ${values.join(' ')}.`]
    : [];
}

function doubtsOfStart(airframe: Airframe, trim: Flight<number>, region: readonly Range[]): string[] {
  const { outline } = airframe.model;
  // A single maneuver hardly moves its height or its other axis, so being outside those ranges is no cause for a warning.
  const judged = region.filter(
    ({ name }) =>
      outline.physics.covered.length > 0 ||
      (['v', 'alpha', 'beta', ...airframe.surfaces].includes(name) && !airframe.isPlaceholder(name)),
  );
  const covered = judged.map(({ name, low, high }) => ({ name, from: low, to: high }));
  const outside = leavesRegion({ ...outline, physics: { ...outline.physics, covered } }, [
    judged.map(({ name }) => airframe.valueAt(trim, name)),
  ]);
  const isUnstable = valuesAt(airframe, { ...trim, alpha: trim.alpha + 0.1 }).pitchMoment > 0;
  return [
    ...outside.map((warning) => warning.replace(/^This/, 'The initial condition')),
    ...(isUnstable ? ['It is statically unstable in pitch, so it stays in trim only under a controller.'] : []),
  ];
}

/** Below `slowest` the coefficients are those of that speed, since at rest they would be infinite. */
function flightInJsbsim(airframe: Airframe, slowest: number): Flight<Term> {
  // These steps come before all of the model's, which count from 0.
  let order = -100;
  const named = (name: string, unit: string, term: Term) =>
    reference({ kind: 'step', name, unit, description: '', term, order: order++, line: null });
  const inDegrees = (name: string, unit: string, path: string) =>
    named(name, unit, product(property(path), number(1 / DEGREE)));
  const flowAngle = (name: keyof typeof FLOW_LIMITS) =>
    named(
      name,
      'deg',
      operation(
        'max',
        number(FLOW_LIMITS[name].min),
        operation('min', number(FLOW_LIMITS[name].max), property(`aero/${name}-deg`)),
      ),
    );
  const v = named('v', 'ft/s', operation('max', property('velocities/vt-fps'), number(slowest)));
  const density = property('atmosphere/rho-slugs_ft3');
  const [p, q, r] = ['p', 'q', 'r'].map((name) => inDegrees(name, 'deg/s', `velocities/${name}-aero-rad_sec`));
  const [de, da, dr] = SURFACES.map((name) => inDegrees(name, 'deg', surfaceProperty(airframe, name)));
  return {
    v,
    alpha: flowAngle('alpha'),
    beta: flowAngle('beta'),
    p,
    q,
    r,
    de,
    da,
    dr,
    density,
    theta: property('attitude/theta-deg'),
    phi: property('attitude/phi-deg'),
    alt: property('position/h-sl-ft'),
    pressure: product(number(0.5), density, v, v),
    mach: property('velocities/mach'),
    attackRate: property('aero/alphadot-deg_sec'),
    thrust: property(THRUST),
    throttle: property(RECORDED_THROTTLE),
  };
}

function shortcomingsOf(
  workspace: Workspace,
  airframe: Airframe,
  coefficients: Coefficients<Term>,
  knowsThrust: boolean,
): string[] {
  const { status, kept } = workspace;
  const fromEnvelope = valuesFromEnvelope(workspace);
  const { absentAxes, surfaces, held } = airframe;
  const read = [...readsOf(Object.values(coefficients)).quantities].filter((each) => each.kind === 'parameter');
  const estimates = [status, ...kept.fits.map((fit) => fit.status)]
    .flatMap(({ parameters }) => parameters)
    .filter(({ bound }) => bound !== null);
  const given = read.filter(
    ({ name, value, isConstant }) =>
      !isConstant && !fromEnvelope.has(name) && !estimates.some((each) => each.name === name && each.value === value),
  );
  const idle = SURFACES.filter((name) => !surfaces.includes(name));
  const early = surfaces.filter((name) => !(airframe.actuators[name].delay > -STEP));
  const steady = read.filter((each) => held.get(each.name) === each);
  return [
    ...absentAxes.map(
      (axis) =>
        `The ${axis} axis was not identified: its derivatives are placeholders, those of a conventional airplane.`,
    ),
    given.length > 0 &&
      `Not estimated from these data: ${listed(
        given.sort((a, b) => a.order - b.order).map(({ name }) => name),
        'and',
        30,
      )}.`,
    idle.length > 0 && `The model has no effect of ${listed(idle)}.`,
    coefficients.axialForce.fixed === 0 && 'The axial force was not identified, so drag and the phugoid mean little.',
    !knowsThrust && `No thrust was used in the fit, so ${THRUST} is only the change from that of the flight.`,
    steady.length > 0 &&
      `Held, as properties under aero/pest: ${listed(steady.map(({ name, value }) => `${name} at ${formatNumber(value, 4)}`))}.`,
    early.length > 0 && `The time skew of ${listed(early)} is left out, since a simulation cannot look ahead.`,
  ].filter((each) => each !== false);
}

function aerodynamics(coefficients: Coefficients<Term>): Lines {
  const functions = new Functions('aero/pest');
  const define = (name: string, body: Lines) => block('function', { name }, body);
  const { values, steps } = functions.definitions(Object.values(coefficients), define);
  const axis = (name: string, coefficient: Term, length?: string) => {
    const scales = ['aero/qbar-psf', 'metrics/Sw-sqft', ...(length ? [length] : [])].map(property);
    return block(
      'axis',
      { name },
      define(`aero/${length ? 'moment' : 'force'}/${keyOf(name)}`, functions.print(product(...scales, coefficient))),
    );
  };
  return block(
    'aerodynamics',
    {},
    values,
    GAP,
    steps,
    GAP,
    axis('AXIAL', coefficients.axialForce),
    axis('SIDE', coefficients.sideForce),
    axis('NORMAL', coefficients.normalForce),
    axis('ROLL', coefficients.rollMoment, 'metrics/bw-ft'),
    axis('PITCH', coefficients.pitchMoment, 'metrics/cbarw-ft'),
    axis('YAW', coefficients.yawMoment, 'metrics/bw-ft'),
  );
}

/** Along the body's axis, through the centre of gravity. Any moment that it makes is among the coefficients. */
const thrustOf = (airframe: Airframe): Lines =>
  block(
    'external_reactions',
    {},
    block(
      'force',
      { name: 'thrust', frame: 'BODY' },
      block('function', {}, leaf('p', THRUST)),
      location(airframe),
      block('direction', {}, leaf('x', 1), leaf('y', 0), leaf('z', 0)),
    ),
  );

function initialCondition(trim: Flight<number>): Lines {
  const [alpha, beta] = [trim.alpha * DEGREE, trim.beta * DEGREE];
  const speeds = {
    ubody: Math.cos(alpha) * Math.cos(beta),
    vbody: Math.sin(beta),
    wbody: Math.sin(alpha) * Math.cos(beta),
  };
  const angles = { phi: trim.phi, theta: trim.theta, psi: 0, latitude: 0, longitude: 0 };
  const found = (['alpha', 'beta', ...SURFACES] as const).map((name) => `${name} ${formatNumber(trim[name], 5)}`);
  const ground = Math.min(trim.alt - CLEARANCE, 0);
  return block(
    'initialize',
    { name: 'trim' },
    comment(
      `Level flight at ${formatNumber(trim.v, 5)} ft/s, with every command as the aircraft starts.`,
      `In degrees: ${found.join(', ')}. Thrust: ${formatNumber(trim.thrust, 5)} lbf.`,
    ),
    ...Object.entries(speeds).map(([name, share]) => leaf(name, trim.v * share, { unit: 'FT/SEC' })),
    ...Object.entries(angles).map(([name, angle]) => leaf(name, angle, { unit: 'DEG' })),
    leaf('elevation', ground, { unit: 'FT' }),
    leaf('altitude', trim.alt - ground, { unit: 'FT' }),
  );
}
