/**
 * Straight and level flight in JSBSim's world, heading north over the equator. Its gravity there is about 0.4% under the
 * model's, which would start a phugoid, so the forces that are exported are balanced again:
 *
 *   T - qbar S CA = W sin(theta),   qbar S CY = -W cos(theta) sin(phi),   qbar S CN = W cos(theta) cos(phi),   Cl = Cm = Cn = 0
 *   W/m = GM/r^2 (1 + 1.5 J2 (a/r)^2) - omega^2 r - v^2/r, with the constants of WGS 84 and r = a + height
 */
import { UserError } from '../../../base/errors.ts';
import { formatNumber } from '../../../base/numbers.ts';
import { airDensity } from '../../../data/mapping/atmosphere.ts';
import { convertValue } from '../../../data/units.ts';
import { DEGREE } from '../../../flight/constants.ts';
import { findRoot } from '../../../least-squares/root.ts';
import { type Airframe, asTerms, type Coefficients, type Flight, recordOf } from './airframe.ts';

const EARTH = { radius: 20_925_646.3, attraction: 1.40764417572e16, j2: 1.08262982e-3, rate: 7.292115e-5 };
/** The standard atmosphere's own radius, in feet. */
const GEOPOTENTIAL_RADIUS = 20_855_531.5;

/** In degrees. No derivative holds beyond these, and a polynomial there would throw a parked airplane about in a breeze. */
export const FLOW_LIMITS = { alpha: { min: -30, max: 60 }, beta: { min: -30, max: 30 } };
const SURFACE_LIMITS = { min: -60, max: 60 };

function gravityAt(alt: number, v: number): number {
  const r = EARTH.radius + alt;
  return (
    (EARTH.attraction / r ** 2) * (1 + 1.5 * EARTH.j2 * (EARTH.radius / r) ** 2) - EARTH.rate ** 2 * r - v ** 2 / r
  );
}

export function airAt(alt: number): { density: number; speedOfSound: number } {
  const height = (alt * GEOPOTENTIAL_RADIUS) / (GEOPOTENTIAL_RADIUS + alt);
  return {
    density: convertValue(airDensity(convertValue(height, 'ft', 'm')), 'kg/m^3', 'slug/ft^3'),
    speedOfSound: 1116.45 * Math.sqrt(1 - Math.min(height, 36_089) / 145_442),
  };
}

export const altitudeOfDensity = (density: number): number =>
  findRoot(([alt]) => [Math.log(airAt(alt).density / density)], [0]).values[0];

export function valuesAt(airframe: Airframe, flight: Flight<number>): Coefficients<number> {
  const terms = airframe.coefficientsAt(asTerms(flight));
  return recordOf(Object.keys(terms) as (keyof typeof terms)[], (name) => terms[name].fixed ?? NaN);
}

export function levelFlight(airframe: Airframe, v: number, alt: number): Flight<number> {
  const { mass, area } = airframe.constants;
  const { density, speedOfSound } = airAt(alt);
  const pressure = (density * v ** 2) / 2;
  const weight = (mass * gravityAt(alt, v)) / (pressure * area);
  // An airplane that lacks an aileron or a rudder flies straight with a little bank.
  const [roll, yaw] = (['da', 'dr'] as const).map((name) => (airframe.surfaces.includes(name) ? name : 'phi'));
  const unknowns = ['alpha', 'de', airframe.isThrottled ? 'throttle' : 'thrust', 'beta', roll, yaw];

  const flightOf = (values: readonly number[]): Flight<number> => {
    const found = recordOf(
      ['alpha', 'de', 'thrust', 'throttle', 'beta', 'da', 'dr', 'phi'],
      (name) => values[unknowns.indexOf(name)] ?? 0,
    );
    const [alpha, beta, phi] = [found.alpha, found.beta, found.phi].map((angle) => angle * DEGREE);
    const theta =
      Math.atan(Math.cos(phi) * Math.tan(alpha) + (Math.sin(phi) * Math.tan(beta)) / Math.cos(alpha)) / DEGREE;
    const flight = {
      ...found,
      theta,
      v,
      alt,
      density,
      pressure,
      mach: v / speedOfSound,
      p: 0,
      q: 0,
      r: 0,
      attackRate: 0,
    };
    return airframe.isThrottled ? { ...flight, thrust: airframe.thrustAt(asTerms(flight)).fixed ?? NaN } : flight;
  };
  const residuals = (values: readonly number[]) => {
    const flight = flightOf(values);
    const [theta, phi] = [flight.theta * DEGREE, flight.phi * DEGREE];
    const { axialForce, sideForce, normalForce, rollMoment, pitchMoment, yawMoment } = valuesAt(airframe, flight);
    return [
      normalForce - weight * Math.cos(theta) * Math.cos(phi),
      pitchMoment,
      flight.thrust / (pressure * area) - axialForce - weight * Math.sin(theta),
      sideForce + weight * Math.cos(theta) * Math.sin(phi),
      rollMoment,
      yawMoment,
    ];
  };
  const limits = [
    FLOW_LIMITS.alpha,
    SURFACE_LIMITS,
    { min: null, max: null },
    FLOW_LIMITS.beta,
    SURFACE_LIMITS,
    SURFACE_LIMITS,
  ];
  const { values, isFound } = findRoot(
    residuals,
    unknowns.map((name) => (name === 'throttle' ? airframe.usualValueOf(name) : 0)),
    limits,
  );
  if (isFound) return flightOf(values);
  throw new UserError(
    `The model has no level flight at ${formatNumber(v, 4)} ft/s and ${formatNumber(alt, 5)} ft to start from: check its derivatives, or choose a condition with trim v=VALUE alt=VALUE.`,
  );
}
