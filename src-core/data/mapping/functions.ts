/** The functions that mappings have beyond those of the model language. */
import { UserError } from '../../base/errors.ts';
import { formatNumber } from '../../base/numbers.ts';
import { quoted } from '../../base/wording.ts';
import { clippedSamples, samplesBetweenUpdates } from '../../signal/faults.ts';
import { delay, inEachRun, lowPass, smoothedDerivative, unwrap } from '../../signal/filters.ts';
import { findSpikes } from '../../signal/robust.ts';
import { partOf, type SampleRange, tabulate, usualStep } from '../../signal/series.ts';
import { conversionFactor, isFractionOfTravel, isNoUnit, multiplyUnits, parseUnit } from '../units.ts';
import { airDensity } from './atmosphere.ts';
import { combine, hasUnit, type Quantity, valueAt, type Values, valuesIn, withUnit } from './quantity.ts';

export interface Timeline {
  readonly time: Float64Array;
  readonly maneuvers: readonly SampleRange[];
}

/** A call's arguments, by position. */
export interface Arguments extends Timeline {
  readonly count: number;
  quantity(index: number): Quantity;
  number(index: number): number;
  text(index: number): string;
}

interface MappingFunction {
  readonly name: string;
  readonly usage: string;
  readonly argumentCounts: readonly number[];
  compute(call: Arguments): Quantity;
}

export const MAPPING_FUNCTIONS: readonly MappingFunction[] = [
  {
    name: 'unit',
    usage: 'unit(x, "rad/s")',
    argumentCounts: [2],
    compute(call) {
      const label = call.text(1);
      const quantity = withUnit(call.quantity(0).values, isNoUnit(label) ? 'none' : label);
      if (hasUnit(quantity) || isNoUnit(label) || isFractionOfTravel(label)) return quantity;
      throw new UserError(`unknown unit ${quoted(label)}; convert by a factor, or write the unit like "deg/s^2".`);
    },
  },
  {
    name: 'unwrap',
    usage: 'unwrap(angle) or unwrap(x, period)',
    argumentCounts: [1, 2],
    compute(call) {
      const angle = call.quantity(0);
      const period = call.count > 1 ? call.number(1) : fullTurn(angle);
      if (!(period > 0))
        throw new UserError('unwrap needs a positive period: write unwrap(x, 360) or unwrap(x, 2*pi).');
      return eachStretch(call, angle, (_, values) => unwrap(values, period));
    },
  },
  {
    name: 'fresh',
    usage: 'fresh(x) or fresh(x, hertz)',
    argumentCounts: [1, 2],
    compute(call) {
      const hertz = call.count > 1 ? call.number(1) : null;
      if (hertz !== null && !(hertz > 0)) throw new UserError('fresh needs a positive rate: write fresh(x, 5).');
      const interval = hertz === null ? Infinity : 1 / (hertz * usualStep(call.time));
      return blanked(call, (values) => samplesBetweenUpdates(values, interval));
    },
  },
  blanking('unclipped', clippedSamples),
  blanking('despike', findSpikes),
  {
    name: 'lowpass',
    usage: 'lowpass(x, hertz)',
    argumentCounts: [2],
    compute: (call) => filtered(call, call.quantity(0), call.number(1)),
  },
  {
    name: 'derivative',
    usage: 'derivative(x) or derivative(x, hertz)',
    argumentCounts: [1, 2],
    compute(call) {
      const slope = eachStretch(call, call.quantity(0), smoothedDerivative);
      const units = slope.units.map((unit) => multiplyUnits(unit, parseUnit('s')[0], -1));
      const rate = { ...slope, units, label: hasUnit(slope) && slope.label ? `${slope.label}/s` : '' };
      return call.count > 1 ? filtered(call, rate, call.number(1)) : rate;
    },
  },
  {
    name: 'delay',
    usage: 'delay(x, seconds)',
    argumentCounts: [2],
    compute(call) {
      const seconds = call.number(1);
      return eachStretch(call, call.quantity(0), (time, values) => delay(time, values, seconds));
    },
  },
  eulerAngle('roll', (w, x, y, z) => Math.atan2(2 * (w * x + y * z), w * w - x * x - y * y + z * z)),
  eulerAngle('pitch', (w, x, y, z) =>
    Math.asin(Math.max(-1, Math.min(1, (2 * (w * y - x * z)) / (w * w + x * x + y * y + z * z)))),
  ),
  eulerAngle('yaw', (w, x, y, z) => Math.atan2(2 * (w * z + x * y), w * w + x * x - y * y - z * z)),
  flowAngle('attack', (u, _, w) => Math.atan2(w, u)),
  flowAngle('sideslip', (u, v, w) => Math.atan2(v, Math.hypot(u, w))),
  {
    name: 'qbar',
    usage: 'qbar(airspeed, altitude)',
    argumentCounts: [2],
    compute(call) {
      const operands = ['m/s', 'm'].map((unit, index) => {
        const quantity = call.quantity(index);
        if (hasUnit(quantity) || quantity.values === 0) return valuesIn(quantity, unit);
        throw new UserError('qbar needs to know its units, as in qbar(unit(speed, "kt"), unit(height, "ft")).');
      });
      const pressure = combine(operands, (speed, altitude) => 0.5 * airDensity(altitude) * speed ** 2);
      return withUnit(pressure, 'Pa');
    },
  },
];

type FaultFinder = (values: Float64Array) => number[];

function blanking(name: string, find: FaultFinder): MappingFunction {
  return { name, usage: `${name}(x)`, argumentCounts: [1], compute: (call) => blanked(call, find) };
}

function blanked(call: Arguments, find: FaultFinder): Quantity {
  const quantity = call.quantity(0);
  const values = tabulate(call.time.length, (sample) => valueAt(quantity.values, sample));
  for (const maneuver of call.maneuvers)
    for (const sample of find(partOf(values, maneuver))) values[maneuver.first + sample] = NaN;
  return { ...quantity, values };
}

function eulerAngle(name: string, angle: (...parts: number[]) => number): MappingFunction {
  return {
    name,
    usage: `${name}(q0, q1, q2, q3)`,
    argumentCounts: [4],
    compute(call) {
      const parts = [0, 1, 2, 3].map((index) => call.quantity(index).values);
      return withUnit(combine(parts, angle), 'rad');
    },
  };
}

function flowAngle(name: string, angle: (u: number, v: number, w: number) => number): MappingFunction {
  return {
    name,
    usage: `${name}(north, east, down, phi, theta, psi)`,
    argumentCounts: [6],
    compute(call) {
      const parts = ['ft/s', 'ft/s', 'ft/s', 'deg', 'deg', 'deg'].map((unit, index) =>
        valuesIn(call.quantity(index), unit),
      );
      const turned = (a: number, b: number, degrees: number) => {
        const [cosine, sine] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
        return [cosine * a + sine * b, cosine * b - sine * a];
      };
      const values = combine(parts, (north, east, down, phi, theta, psi) => {
        const [ahead, right] = turned(north, east, psi);
        const [below, u] = turned(down, ahead, theta);
        const [v, w] = turned(right, below, phi);
        return angle(u, v, w);
      });
      return withUnit(values, 'rad');
    },
  };
}

function fullTurn({ units, gain }: Quantity): number {
  return gain * (conversionFactor(parseUnit('rev'), units) ?? NaN);
}

/** Trigonometric functions take radians, so an argument that is known to be an angle is converted. */
export function inRadians(angle: Quantity): Values {
  return Number.isNaN(fullTurn(angle)) ? angle.values : valuesIn(angle, 'rad');
}

function filtered(timeline: Timeline, quantity: Quantity, hertz: number): Quantity {
  const nyquist = 0.5 / usualStep(timeline.time);
  if (hertz <= 0 || hertz >= nyquist * (1 - 1e-6)) {
    throw new UserError(
      `a filter's frequency must be between 0 and ${formatNumber(nyquist, 4)} Hz, half the sample rate.`,
    );
  }
  return eachStretch(timeline, quantity, (time, values) => lowPass(time, values, hertz));
}

function eachStretch(
  { time, maneuvers }: Timeline,
  quantity: Quantity,
  operate: (time: Float64Array, values: Float64Array) => Float64Array,
): Quantity {
  const input = tabulate(time.length, (sample) => valueAt(quantity.values, sample));
  return { ...quantity, values: inEachRun(time, maneuvers, input, operate) };
}
