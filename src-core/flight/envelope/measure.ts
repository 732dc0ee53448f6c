/**
 * The force and moment coefficients, as the accelerometers and gyros measure them (Klein and Morelli, Aircraft System
 * Identification, chapter 3). With each sensor's errors and position taken out, and rates in radians a second:
 *
 *   CN = m g an/(qbar S)     CA = -m g ax/(qbar S)     CY = m g ay/(qbar S)
 *   Cl = (ix p' - ixz (r' + p q) + (iz - iy) q r)/(qbar S b)
 *   Cm = (iy q' + (ix - iz) p r + ixz (p^2 - r^2))/(qbar S c)
 *   Cn = (iz r' - ixz (p' - q r) + (iy - ix) p q)/(qbar S b)
 *
 * CA includes the thrust, as the standard aircraft's does. Everything has the name of the `let` or input that it stands for.
 */
import { keyOf } from '../../base/names.ts';
import { columnOf } from '../../estimators/problem/columns.ts';
import type { Setup } from '../../estimators/problem/problem.ts';
import { delay, lowPass } from '../../signal/filters.ts';
import { partOf, type SampleRange, tabulate, usualStep } from '../../signal/series.ts';
import { momentOf } from '../../status/windows.ts';
import { GRAVITY } from '../constants.ts';
import { densityAltitude, standardDensity } from './air.ts';
import { DEGREES, valueIn } from './record.ts';

export const COEFFICIENTS = [
  'normalForce',
  'axialForce',
  'pitchMoment',
  'sideForce',
  'rollMoment',
  'yawMoment',
] as const;
export type Coefficient = (typeof COEFFICIENTS)[number];

export const SURFACES = { de: 'elevator', da: 'aileron', dr: 'rudder' } as const;

/** The lets and constants that are measured, and so are to be read from a point. */
export const MEASURED_NAMES = [
  ...['speed', 'attack', 'slip', 'rollRate', 'pitchRate', 'yawRate', 'attackRate', 'pressure'],
  ...Object.values(SURFACES),
  ...['mass', 'xcg'],
];

export type Measured = Record<string, Float64Array>;

/** Below this, in hertz, a sideslip that is integrated from the accelerometer is only drift. */
const SLOWEST_SLIP = 0.03;

export function measure({ model, status, data }: Setup, range: SampleRange, hasAltitude: boolean): Measured {
  const { maneuver } = momentOf(data, range.first);
  const given = (name: string) => valueIn(status, name, maneuver);
  const time = partOf(data.time, range);
  const each = (valueAt: (i: number) => number) => tabulate(time.length, valueAt);
  const signal = (name: string, scale = 1) => {
    const [raw, lag, bias] = [partOf(columnOf(data, name, true), range), given(`${name}Lag`), given(`${name}Bias`)];
    const values = lag === 0 ? raw : delay(time, raw, -lag);
    return bias === 0 && scale === 1 ? values : each((i) => (values[i] - bias) / scale);
  };
  const [p, q, r, theta, phi] = ['p', 'q', 'r', 'theta', 'phi'].map((name) => signal(name, DEGREES));
  const [pDot, qDot, rDot] = [p, q, r].map((rate) => slopesOf(time, rate));
  const [speed, massChange, xcgChange] = ['v', 'massChange', 'xcgChange'].map((name) => signal(name));
  const [mass, xcg] = [given('mass'), given('xcg')];
  const positionOf = (sensor: string) => ['x', 'y', 'z'].map((axis) => given(axis + sensor) - given(`${axis}cg`));

  /** An accelerometer's reading, moved to the center of gravity. `axis` is 0 for forward, 1 for right and 2 for down. */
  function atCenter(name: string, axis: number, sign: number): Float64Array {
    const [values, [aft, y, above]] = [signal(name), positionOf(name)];
    if (aft === 0 && y === 0 && above === 0 && !data.signals.has('xcgchange')) return values;
    return each((i) => {
      const [x, z] = [xcgChange[i] - aft, -above];
      const excess = [
        qDot[i] * z - rDot[i] * y - (q[i] ** 2 + r[i] ** 2) * x + p[i] * (q[i] * y + r[i] * z),
        rDot[i] * x - pDot[i] * z - (p[i] ** 2 + r[i] ** 2) * y + q[i] * (p[i] * x + r[i] * z),
        pDot[i] * y - qDot[i] * x - (p[i] ** 2 + q[i] ** 2) * z + r[i] * (p[i] * x + q[i] * y),
      ];
      return values[i] - (sign * excess[axis]) / GRAVITY;
    });
  }
  const [ax, ay, an] = [atCenter('ax', 0, 1), atCenter('ay', 1, 1), atCenter('an', 2, -1)];

  const [[xa, ya], [xb, , zb]] = [positionOf('a'), positionOf('b')];
  const [vane, sideVane] = [
    signal('alpha', DEGREES * (given('ka') || 1)),
    signal('beta', DEGREES * (given('kb') || 1)),
  ];
  const alpha = each((i) => vane[i] - (xa * q[i] + ya * p[i]) / speed[i]);
  const [sin, cos] = [alpha.map(Math.sin), alpha.map(Math.cos)];
  const beta = data.signals.has('beta')
    ? each((i) => sideVane[i] - (zb * p[i] - xb * r[i]) / speed[i])
    : data.signals.has('ay')
      ? driftlessIntegral(
          time,
          each(
            (i) =>
              p[i] * sin[i] - r[i] * cos[i] + (GRAVITY * (ay[i] + Math.cos(theta[i]) * Math.sin(phi[i]))) / speed[i],
          ),
        )
      : sideVane;
  const attackRate = each((i) => {
    const across = (Math.cos(theta[i]) * Math.cos(phi[i]) - an[i]) * cos[i] + (Math.sin(theta[i]) - ax[i]) * sin[i];
    const rolled = Math.tan(beta[i]) * (p[i] * cos[i] + r[i] * sin[i]);
    return DEGREES * (q[i] - rolled + (GRAVITY * across) / (speed[i] * Math.cos(beta[i])));
  });

  const height = signal('alt');
  const pressure = data.signals.has('qbar')
    ? signal('qbar')
    : each((i) => (standardDensity(height[i]) * speed[i] ** 2) / 2);
  const [ix, iy, iz, ixz, area, span, chord] = ['ix', 'iy', 'iz', 'ixz', 'area', 'span', 'chord'].map(given);
  const force = (load: Float64Array, sign = 1) =>
    each((i) => (sign * (mass + massChange[i]) * GRAVITY * load[i]) / (pressure[i] * area));
  const moment = (length: number, valueAt: (i: number) => number) =>
    each((i) => valueAt(i) / (pressure[i] * area * length) || 0);
  const inDegrees = (values: Float64Array) => values.map((value) => DEGREES * value);
  const [normalForce, axialForce] = [force(an), force(ax, -1)];
  return {
    ...Object.fromEntries(
      model.outline.controls
        .filter(({ name }) => data.signals.has(keyOf(name)))
        .map(({ name }) => [name, signal(name)]),
    ),
    ...Object.fromEntries(Object.entries(SURFACES).map(([input, name]) => [name, signal(input)])),
    speed,
    attack: inDegrees(alpha),
    slip: inDegrees(beta),
    rollRate: inDegrees(p),
    pitchRate: inDegrees(q),
    yawRate: inDegrees(r),
    attackRate,
    pressure,
    alt: hasAltitude ? height : each((i) => densityAltitude((2 * pressure[i]) / speed[i] ** 2)),
    mass: each(() => mass),
    xcg: each(() => xcg),
    normalForce,
    axialForce,
    sideForce: force(ay),
    rollMoment: moment(span || Infinity, (i) => ix * pDot[i] - ixz * (rDot[i] + p[i] * q[i]) + (iz - iy) * q[i] * r[i]),
    pitchMoment: moment(chord, (i) => iy * qDot[i] + (ix - iz) * p[i] * r[i] + ixz * (p[i] ** 2 - r[i] ** 2)),
    yawMoment: moment(span || Infinity, (i) => iz * rDot[i] - ixz * (pDot[i] - q[i] * r[i]) + (iy - ix) * p[i] * q[i]),
    lift: each((i) => normalForce[i] * cos[i] - axialForce[i] * sin[i]),
    drag: each((i) => axialForce[i] * cos[i] + normalForce[i] * sin[i]),
  };
}

/** Central differences of the fourth order. They do not smooth, since whatever they are compared with is smoothed with them. */
function slopesOf(time: Float64Array, values: Float64Array): Float64Array {
  const last = time.length - 1;
  const chord = (i: number, reach: number) => {
    const [from, to] = [Math.max(i - reach, 0), Math.min(i + reach, last)];
    return (values[to] - values[from]) / (time[to] - time[from]);
  };
  return tabulate(time.length, (i) => (i < 2 || i > last - 2 ? chord(i, 1) : (4 * chord(i, 1) - chord(i, 2)) / 3));
}

/** The integral, without its slow drift. */
function driftlessIntegral(time: Float64Array, rates: Float64Array): Float64Array {
  let sum = 0;
  const integral = rates.map((rate, i) =>
    i === 0 ? 0 : (sum += ((rate + rates[i - 1]) * (time[i] - time[i - 1])) / 2),
  );
  const drift = lowPass(time, integral, SLOWEST_SLIP);
  return integral.map((value, i) => value - drift[i]);
}

/** The time between rows. Each row is an average of the record over twice as long. */
export const ROW_SECONDS = 0.25;

/** The averages of one stretch. */
export interface Rows {
  readonly count: number;
  readonly values: Measured;
}

/** Hann's window is a linear filter, so a linear relation holds between the averages, and most of the noise is gone. */
export function rowsOf(setup: Setup, range: SampleRange, hasAltitude: boolean): Rows {
  const hop = Math.max(1, Math.round(ROW_SECONDS / usualStep(partOf(setup.data.time, range))));
  const weights = tabulate(2 * hop - 1, (k) => Math.sin((Math.PI * (k + 1)) / (2 * hop)) ** 2 / hop);
  const count = Math.max(0, Math.floor((range.last - range.first - 2) / hop) - 1);
  const averaged = (values: Float64Array) =>
    tabulate(count, (row) => {
      let sum = 0;
      for (let k = 0; k < weights.length; k++) sum += weights[k] * values[2 + row * hop + k];
      return sum;
    });
  const entries = Object.entries(measure(setup, range, hasAltitude)).map(
    ([name, values]) => [name, averaged(values)] as const,
  );
  return { count, values: Object.fromEntries(entries) };
}

/** Gives a row's values as a point. One map is filled again for each row, so a caller that keeps a point must copy it. */
export function pointsOf({ values }: Rows): (row: number) => Map<string, number> {
  const [point, columns] = [
    new Map<string, number>(),
    Object.entries(values).map(([name, column]) => [keyOf(name), column] as const),
  ];
  return (row) => {
    for (const [key, column] of columns) point.set(key, column[row]);
    return point;
  };
}
