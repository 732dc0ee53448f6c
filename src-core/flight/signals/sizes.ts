/** Warnings about aircraft signals whose size suggests another unit or sign. Nothing is ever converted on such evidence. */
import { type Finding, finding } from '../../base/finding.ts';
import { keyOf } from '../../base/names.ts';
import { formatNumber } from '../../base/numbers.ts';
import { listed } from '../../base/wording.ts';
import {
  mendingCommand,
  otherUnits,
  reversedSign,
  type SensorFault,
  unitInWords,
  withoutGravity,
} from '../../data/sensor-faults.ts';
import { medianOf } from '../../signal/series.ts';
import type { Signal, TimeHistory, WantedSignal } from '../../data/time-history.ts';

interface CheckedSignal extends WantedSignal {
  readonly signal: Signal;
}

const peak = ({ min, max }: Signal) => Math.max(-min, max);
const travel = ({ min, max }: Signal) => max - min;

/** Signals are judged in groups, since a maneuver in one axis leaves those of the others near zero. */
const ANGLE_GROUPS = [
  { names: ['alpha', 'beta'], per: '', size: peak, fewestDegrees: 0.5, mostRadians: 1.6 },
  { names: ['theta', 'phi'], per: '', size: peak, fewestDegrees: 0.5, mostRadians: 7 },
  { names: ['p', 'q', 'r'], per: '/s', size: peak, fewestDegrees: 0.8, mostRadians: 7 },
  { names: ['de', 'da', 'dr'], per: '', size: travel, fewestDegrees: 0.25, mostRadians: 1.6 },
];

export function withDoubts(data: TimeHistory, wanted: readonly WantedSignal[]): TimeHistory {
  const doubts = doubtsOf(
    wanted.flatMap((each) => [data.signals.get(keyOf(each.name)) ?? []].flat().map((signal) => ({ ...each, signal }))),
  );
  return { ...data, doubts, warnings: [...new Set([...data.warnings, ...doubts.map(({ message }) => message)])] };
}

function doubtsOf(signals: readonly CheckedSignal[]): Finding[] {
  const normal = signals.find(({ name, unit }) => keyOf(name) === 'an' && unit === 'g');
  return [
    ...ANGLE_GROUPS.flatMap((group) => checkAngles(signals, group)),
    ...(normal ? checkNormal(normal) : []),
    ...checkFillValues(signals),
    ...signals.flatMap(checkRange),
  ];
}

/** No control surface moves further than this, in degrees. */
const MOST_DEFLECTION = 120;

function checkRange({ name, unit, signal }: CheckedSignal): Finding[] {
  if (FILL_VALUES.includes(signal.min)) return [];
  if (!['de', 'da', 'dr'].includes(keyOf(name)) || unit !== 'deg' || !(peak(signal) > MOST_DEFLECTION)) return [];
  const command = `map ${name} = (${signal.expression})/100`;
  return [
    finding(
      'unit',
      `${name} reaches ${formatNumber(peak(signal), 4)} deg, which no surface can; if it is in hundredths of a degree, use ${command}.`,
      [command],
    ),
  ];
}

const FILL_VALUES = [-999, -999.9, -999.99, -9999, -9999.9, -9999.99, -99999];

function checkFillValues(signals: readonly CheckedSignal[]): Finding[] {
  const filled = signals.find(({ signal }) => FILL_VALUES.includes(signal.min));
  if (!filled) return [];
  const { min } = filled.signal;
  return [
    finding(
      'missing',
      `${filled.name} holds ${min}; if that stands for no value, read the file again with missing=${min}.`,
    ),
  ];
}

function checkAngles(signals: readonly CheckedSignal[], group: (typeof ANGLE_GROUPS)[number]): Finding[] {
  for (const wanted of ['deg', 'rad']) {
    const members = signals
      .filter(({ name, unit }) => group.names.includes(keyOf(name)) && unit === wanted + group.per)
      .filter(({ signal }) => travel(signal) > 1e-6);
    const largest = Math.max(...members.map(({ signal }) => group.size(signal)));
    const unitless = members.filter(({ signal }) => !signal.hasKnownUnit);
    const looksWrong = wanted === 'deg' ? largest < group.fewestDegrees : largest > group.mostRadians;
    if (!looksWrong || !unitless.some(({ signal }) => isMoreThanNoise(signal))) continue;
    const commands = unitless.map((each) => mendingCommand(each.name, each.signal, otherUnits(each)));
    const message =
      `By size (${formatNumber(largest, 3)} at most), ${listed(unitless.map((each) => each.name))} may be in ${unitInWords(otherUnits(unitless[0])[0].unit)}, ` +
      `but the model wants ${unitless[0].unit}; if so, use ${commands[0]}${commands.length > 1 ? ', and likewise for the others' : ''}.`;
    return [finding('unit', message, commands)];
  }
  return [];
}

const FEWEST_TO_JUDGE = 30;

/**
 * The mean square of white noise's steps is twice its variance. That of a smooth signal is far less than its variance.
 */
function isMoreThanNoise({ values, mean }: Signal): boolean {
  let [steps, spread] = [0, 0];
  for (let i = 1; i < values.length; i++) {
    steps += (values[i] - values[i - 1]) ** 2 || 0;
    spread += (values[i] - mean) ** 2 || 0;
  }
  return values.length < FEWEST_TO_JUDGE || steps < spread;
}

function checkNormal(normal: CheckedSignal): Finding[] {
  const { name, signal } = normal;
  const level = medianOf(signal.values);
  const doubt = (cause: string, faults: SensorFault[]) => {
    const command = mendingCommand(name, signal, faults);
    return [
      finding(
        faults[0].kind,
        `${name} stays near ${formatNumber(level, 3)}, but should be +1 g in level flight; if ${cause}, use ${command}.`,
        [command],
      ),
    ];
  };
  if (Math.abs(level) > 7 && !signal.hasKnownUnit) {
    const [nearest] = otherUnits(normal).sort(
      (a, b) => Math.abs(a.scale - Math.abs(level)) - Math.abs(b.scale - Math.abs(level)),
    );
    return doubt(`it is in ${nearest.unit}`, [nearest, ...(level < 0 ? [reversedSign(normal)] : [])]);
  }
  if (level < -0.5) return doubt('it is positive down', [reversedSign(normal)]);
  return Math.abs(level) < 0.3 ? doubt('gravity was taken out', [withoutGravity(normal)]) : [];
}
