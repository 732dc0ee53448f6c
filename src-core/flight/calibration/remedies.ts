/** What a calibration means, in words, and the commands that mend the data. */
import { type Finding, finding } from '../../base/finding.ts';
import { indexOfName } from '../../base/names.ts';
import { formatNumber } from '../../base/numbers.ts';
import { listed } from '../../base/wording.ts';
import { biasOf, describeFault, mendedExpression, scaleOf } from '../../data/sensor-faults.ts';
import type { TimeHistory } from '../../data/time-history.ts';
import type { Setup } from '../../estimators/problem/problem.ts';
import type { SensorPart } from '../../model/physics.ts';
import type { SensorFigures } from '../../protocol/results.ts';
import { harmlessCutoffs } from '../../signal/denoising.ts';
import { partOf, usualStep } from '../../signal/series.ts';
import { isReconstructed, sensorParameterOf } from '../conventions.ts';
import { airDensityOf, isAirDensity } from './air-data.ts';
import { type Calibration, differs, LEAST_AIRSPEED_SCALE, type Measure } from './calibrate.ts';
import { ACCELEROMETERS, factorToKinematic, GYROS } from './record.ts';

/**
 * Smaller errors are not reported. The kinematic model assumes a still, flat earth with constant gravity, which alone
 * leaves errors up to these.
 */
const LEAST = { scale: 0.02, gyroBias: 0.05, accelerometerBias: 0.01, lagInSamples: 0.3 };

export function remediesFor(calibration: Calibration, setup: Setup): Finding[] {
  const { grossFaults, estimates, dead } = calibration;
  const { model, data, status } = setup;
  const given = (name: string | undefined) => status.parameters.find((each) => each.name === name)?.value;
  const step = usualStep(data.time);
  const remedies: Finding[] = [];
  const expressions = new Map<string, string>();

  for (const [name, signal] of data.signals) {
    const parameterFor = (part: SensorPart['part']) => sensorParameterOf(model, name, part);
    const faults = grossFaults.filter((fault) => fault.signal === name);
    const [scale, bias, lag] = ['Scale', 'Bias', 'Lag'].map((kind) => estimates.get(name + kind));
    const [messages, commands] = [faults.map(describeFault), [] as string[]];
    let expression = faults.length > 0 ? mendedExpression(name, signal, faults) : signal.expression;
    const gain = given(parameterFor('scale'));
    const isScaled = differs(scale, gain ?? 1, name === 'v' ? LEAST_AIRSPEED_SCALE : LEAST.scale);
    if (isScaled) {
      messages.push(`${name} reads ${formatNumber(scale.value, 3)} times the truth.`);
      if (gain === undefined) expression = `(${expression})/${formatNumber(scale.value, 4)}`;
      else commands.push(`param ${parameterFor('scale')} ${formatNumber(scale.value, 4)}`);
    }
    const signalFactor = factorToKinematic(model, 'signal', name) ?? 1;
    // A bias that declares no unit is in its signal's.
    const biasFactor = factorToKinematic(model, 'parameter', parameterFor('bias') ?? '') ?? signalFactor;
    const offset = given(parameterFor('bias'));
    if (
      offset !== undefined &&
      differs(bias, offset * biasFactor, GYROS.includes(name) ? LEAST.gyroBias : LEAST.accelerometerBias)
    ) {
      const value = bias.value / (isScaled ? scale.value : 1);
      messages.push(`${name} has a bias of ${formatNumber(value, 3)} ${GYROS.includes(name) ? 'deg/s' : 'g'}.`);
      commands.push(`param ${parameterFor('bias')} ${formatNumber(value / biasFactor, 3)}`);
    }
    const hasUnit = signal.hasKnownUnit || faults.some(({ kind }) => kind === 'unit');
    const inDegrees = (angle: number) => (hasUnit ? `unit(${angle}, "deg")` : formatNumber(angle / signalFactor, 10));
    if (name === 'psi' && differs(bias, 0, 0)) {
      messages.push(
        `psi is ${formatNumber(bias.value, 3)} deg off the path through the air, as a magnetic heading may be.`,
      );
      expression = `${expression} ${bias.value > 0 ? '-' : '+'} ${inDegrees(Number(Math.abs(bias.value).toFixed(1)))}`;
    }
    if (differs(lag, given(parameterFor('skew')) ?? 0, LEAST.lagInSamples * step)) {
      // A recorder delays by whole samples, so that is taken where the data allow it.
      const whole = step * Math.round(lag.value / step);
      const seconds = Math.abs(whole - lag.value) < 2 * lag.bound ? whole : lag.value;
      const lateness = `${formatNumber(1000 * Math.abs(seconds), 2)} ms ${seconds > 0 ? 'late' : 'early'}`;
      messages.push(`${name} is recorded ${seconds === 0 ? 'on time' : lateness}.`);
      if (given(parameterFor('skew')) === undefined)
        expression = `delay(${name === 'psi' ? `unwrap(${expression}${hasUnit ? '' : `, ${formatNumber(360 / signalFactor, 10)}`})` : expression}, ${formatNumber(-seconds, 3)})`;
      else commands.push(`param ${parameterFor('skew')} ${formatNumber(seconds, 3)}`);
    }
    expressions.set(name, expression);
    if (messages.length > 0)
      remedies.push(
        finding('sensor', messages.join(' '), [
          ...(expression === signal.expression ? [] : [`map ${name} = ${expression}`]),
          ...commands,
        ]),
      );
  }
  const density = airDensityOf(calibration.data);
  return [
    ...dead.map((name) =>
      finding(
        'dead',
        `${name} is dead: it shows no motion where the other sensors do.`,
        indexOfName(status.responses, name) >= 0 ? [`response ${name} +off`] : [],
      ),
    ),
    ...(density > 0 && !isAirDensity(density)
      ? [
          finding(
            'sensor',
            `qbar and v do not agree: no air has a density of ${formatNumber(density, 2)} slug/ft^3. Check their units.`,
          ),
        ]
      : []),
    ...remedies,
    ...reconstructedVanes(calibration, setup, expressions),
  ];
}

const VELOCITIES = ['vn', 've', 'vd'];

/** Adds a low-pass filter to a ground velocity, since in a slow airplane its noise would make a large flow angle. */
function denoised(expression: string, { time, signals, maneuvers }: TimeHistory, name: string): string {
  const longest = maneuvers.reduce((a, b) => (b.last - b.first > a.last - a.first ? b : a));
  const values = signals.get(name)?.values;
  const hertz = values && harmlessCutoffs(partOf(time, longest), partOf(values, longest)).at(-1);
  return hertz ? `lowpass(${expression}, ${formatNumber(hertz, 2)})` : expression;
}

function reconstructedVanes(
  { estimates, data }: Calibration,
  { model, status }: Setup,
  expressions: ReadonlyMap<string, string>,
): Finding[] {
  const lacking = ['alpha', 'beta'].filter(
    (name) => !expressions.has(name) && indexOfName(model.outline.responses, name) >= 0,
  );
  const parts = [...VELOCITIES, 'phi', 'theta', 'psi'].flatMap((name) => expressions.get(name) ?? []);
  if (lacking.length === 0 || parts.length < 6) return [];
  const wind = ['windNorth', 'windEast'].flatMap((name) => estimates.get(name)?.value ?? []);
  if (wind.length < 2)
    return [
      finding('sensor', `The record has no turn to tell the wind by, so ${listed(lacking)} cannot be reconstructed.`),
    ];
  const through = parts
    .map((part, i) => (i < 3 ? denoised(part, data, VELOCITIES[i]) : part))
    .map((part, i) =>
      i < 2 ? `${part} ${wind[i] < 0 ? '+' : '-'} unit(${formatNumber(Math.abs(wind[i]), 4)}, "ft/s")` : part,
    )
    .join(', ');
  const centre = (axis: string) => status.constants.find(({ name }) => name === `${axis}cg`)?.value ?? 0;
  const asAtCentre = { ka: 1, xa: centre('x'), ya: centre('y'), kb: 1, xb: centre('x'), zb: centre('z') };
  const settings = Object.entries(asAtCentre).filter(
    ([name, value], i) =>
      lacking.includes(i < 3 ? 'alpha' : 'beta') &&
      status.parameters.some((each) => each.name === name && each.value !== value),
  );
  return [
    finding(
      'sensor',
      `${listed(lacking)} ${lacking.length > 1 ? 'are' : 'is'} not measured, but reconstructed from the ground velocity, the attitude and a steady wind, and so without the gusts.`,
      [
        ...lacking.map((name) => `map ${name} = ${name === 'alpha' ? 'attack' : 'sideslip'}(${through})`),
        ...(settings.length > 0 ? [`param ${settings.map((pair) => pair.join('=')).join(' ')}`] : []),
      ],
    ),
  ];
}

/** With measured = scale * true(time - lag) + bias, for the data as they are. */
export function figuresOf({ grossFaults, estimates, data }: Calibration): Record<string, SensorFigures> {
  const entries = [...data.signals.keys()].map((name): [string, SensorFigures] => {
    const gross = scaleOf(name, grossFaults);
    const offset = biasOf(name, grossFaults);
    const [scale, bias, lag] = ['Scale', 'Bias', 'Lag'].map((kind) => estimates.get(name + kind));
    const asMeasured = (value: number, measure?: Measure) => ({
      value: gross * value,
      bound: measure ? Math.abs(gross) * measure.bound : null,
    });
    return [
      name,
      {
        ...((scale ?? gross !== 1) && { scale: asMeasured(scale?.value ?? 1, scale) }),
        ...((bias ?? offset !== 0) && { bias: asMeasured((bias?.value ?? 0) + offset, bias) }),
        ...(lag && { lag }),
      },
    ];
  });
  return Object.fromEntries(entries.filter(([, figures]) => Object.keys(figures).length > 0));
}

/** The sensors of which the motion, or the other sensors, told nothing. */
export const uncheckedIn = (figures: Readonly<Record<string, SensorFigures>>, { signals }: TimeHistory): string[] =>
  [...GYROS, ...ACCELEROMETERS, 'alpha', 'beta'].filter(
    (name) => signals.has(name) && !figures[name]?.scale && !figures[name]?.bias && !isReconstructed(signals.get(name)),
  );
