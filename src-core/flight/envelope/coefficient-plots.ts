/**
 * Each coefficient against one variable, with the others at their medians. A measured point is moved to those medians by the
 * model, so its distance from the curve is its residual. The band is for 95%. It adds, in squares: the scatter of a regression
 * with each tenth of the data left out (the jackknife), that regression's distance from the model, and the doubt of the sensors.
 */
import { indexOfName, keyOf } from '../../base/names.ts';
import type { Progress } from '../../base/progress.ts';
import { capitalized } from '../../base/wording.ts';
import { type Point, PointEquations, type Quantity } from '../../dynamics/point-equations.ts';
import type { Setup } from '../../estimators/problem/problem.ts';
import { dot, sumOf } from '../../linalg/vectors.ts';
import type { CoefficientsView, Plot } from '../../protocol/airplane.ts';
import type { SensorCheck } from '../../protocol/results.ts';
import { medianOf, statisticsOf, tabulate } from '../../signal/series.ts';
import { samplesOfEach } from '../../status/windows.ts';
import { type Coefficient, COEFFICIENTS, MEASURED_NAMES, pointsOf, type Rows, rowsOf } from './measure.ts';
import { aerodynamicLetOf, SENSOR_PARAMETERS } from './model-text.ts';
import { DEGREES, valueIn } from './record.ts';
import { productsOf } from './products.ts';
import { Regression } from './regression.ts';
import { isLongitudinal, TITLES } from './terms.ts';

const VARIABLES: Record<string, readonly [title: string, unit: string]> = {
  attack: ['angle of attack', 'deg'],
  slip: ['sideslip', 'deg'],
  elevator: ['elevator', 'deg'],
  aileron: ['aileron', 'deg'],
  rudder: ['rudder', 'deg'],
  pitchRate: ['pitch rate', 'deg/s'],
  rollRate: ['roll rate', 'deg/s'],
  yawRate: ['yaw rate', 'deg/s'],
  speed: ['airspeed', 'ft/s'],
  alt: ['altitude', 'ft'],
};
const REGIONS = [
  ['speed', 'alt'],
  ['speed', 'attack'],
  ['attack', 'slip'],
];

const [MOST_POINTS, CURVE_POINTS] = [700, 61];
/** Student's t for 95% and the nine degrees of freedom of ten folds. */
const WIDENING = 2.26;
/** What the check of the sensors leaves unmended: of a vane's factor, and of an accelerometer, in g. */
const [SCALE_DOUBT, BIAS_DOUBT] = [0.005, 0.002];

const letOf = (name: string): Quantity => ({ kind: 'let', name });

const labelOf = (coefficient: Coefficient): string => capitalized(TITLES[coefficient][1]);

export const isLateralPlot = ({ y }: Plot): boolean =>
  COEFFICIENTS.some((coefficient) => !isLongitudinal(coefficient) && labelOf(coefficient) === y.name);

export function coefficientsOf(
  setup: Setup,
  wanted: string,
  sensors: SensorCheck | null,
  progress: Progress,
): CoefficientsView | null {
  const { model, status, data } = setup;
  const needed = [...COEFFICIENTS, 'aerodynamicAxialForce', 'thrustCoefficient', 'load'];
  if (!needed.every((name) => indexOfName(model.outline.lets ?? [], name) >= 0)) return null;
  const rows = samplesOfEach(status.windows, data)
    .map((range) => rowsOf(setup, range, indexOfName(status.responses, 'alt') >= 0))
    .filter(({ count }) => count > 0);
  const sample = sampleOf(rows);
  if (sample.length === 0) return null;
  const columnOf = (name: string) => Float64Array.from(sample, (point) => point.get(keyOf(name)) ?? NaN);
  const further = model.outline.controls.filter(({ name }) => !['de', 'da', 'dr'].includes(name));
  const axes = [
    ...Object.entries(VARIABLES).map(([key, [name, unit]]) => ({ key, name, unit })),
    ...further.map(({ name, unit }) => ({ key: name, name, unit })),
  ].filter(({ key }) => statisticsOf(columnOf(key)).max > statisticsOf(columnOf(key)).min);
  const x = axes.find(({ key }) => key === wanted) ?? axes[0];
  const medians = new Map([...sample[0].keys()].map((key) => [key, medianOf(columnOf(key))]));
  const at = (key: string, value: number): Point => {
    const point = new Map(medians).set(keyOf(key), value);
    return point.set(
      'pressure',
      (medians.get('pressure') ?? 0) * ((point.get('speed') ?? 0) / (medians.get('speed') ?? 0)) ** 2,
    );
  };

  const free = status.parameters.filter(
    ({ name, active, each }) => active && !each && !SENSOR_PARAMETERS.includes(name),
  );
  const values = free.map(({ name, value }) => [keyOf(name), value] as const);
  const equations = new PointEquations(model, status, [...MEASURED_NAMES, ...free.map(({ name }) => name)]);
  for (const [key, value] of values) for (const point of [medians, ...sample]) point.set(key, value);

  function against(key: string, coefficient: Coefficient): Required<Pick<Plot, 'points' | 'model'>> {
    const [xs, ends] = [columnOf(key), rows.map((own) => statisticsOf(own.values[key]))];
    const [min, max] = [Math.min(...ends.map((end) => end.min)), Math.max(...ends.map((end) => end.max))];
    const grid = tabulate(CURVE_POINTS, (i) => min + ((max - min) * i) / (CURVE_POINTS - 1));
    const [whole, drawn] = [coefficient, aerodynamicLetOf(coefficient)].map((name) =>
      equations.functionOf([letOf(name)]),
    );
    const moved = xs.map(
      (value, i) => drawn(at(key, value))[0] + (sample[i].get(keyOf(coefficient)) ?? NaN) - whole(sample[i])[0],
    );
    return { points: { x: xs, y: moved }, model: { x: grid, y: grid.map((value) => drawn(at(key, value))[0]) } };
  }

  const modelled = COEFFICIENTS.filter((name) =>
    free.some((each) => equations.keysOf(letOf(name)).includes(keyOf(each.name))),
  );
  const coefficients = modelled.map((coefficient, i): Plot => {
    const { points, model: curve } = against(x.key, coefficient);
    const grid = Array.from(curve.x, (value) => at(x.key, value));
    const [ofData, ofSensors] = [
      regressionDoubts(setup, equations, rows, values, coefficient, grid, () => progress(i / modelled.length)),
      sensorDoubts(setup, sensors, equations, coefficient, grid),
    ];
    const margin = ofData.map((doubt, k) => WIDENING * Math.hypot(doubt, ofSensors[k]));
    return {
      x,
      y: { name: labelOf(coefficient), unit: '' },
      points,
      model: curve,
      band: { ...curve, margin },
    };
  });

  const axisOf = (key: string) => axes.find((axis) => axis.key === key);
  return {
    variable: x.key,
    variables: axes.map(({ key, name }) => ({ name: key, title: name })),
    reference: axes
      .filter((axis) => axis !== x && !/Rate/.test(axis.key))
      .map(({ key, name, unit }) => ({ name, unit, value: medians.get(keyOf(key)) ?? NaN })),
    coefficients,
    polar: modelled.includes('axialForce')
      ? polarOf(against('attack', 'normalForce'), against('attack', 'axialForce'))
      : null,
    region: REGIONS.flatMap(([across, up]) => {
      const [first, second] = [axisOf(across), axisOf(up)];
      return first && second ? { x: first, y: second, points: { x: columnOf(across), y: columnOf(up) } } : [];
    }),
  };
}

function sampleOf(rows: readonly Rows[]): Map<string, number>[] {
  const stride = Math.ceil(sumOf(rows.map(({ count }) => count)) / MOST_POINTS);
  return rows.flatMap((own) => {
    const pointAt = pointsOf(own);
    return Array.from({ length: Math.ceil(own.count / stride) }, (_, i) => new Map(pointAt(i * stride)));
  });
}

function regressionDoubts(
  { model }: Setup,
  equations: PointEquations,
  rows: readonly Rows[],
  values: readonly (readonly [key: string, value: number])[],
  coefficient: Coefficient,
  grid: readonly Point[],
  heartbeat: () => void,
): number[] {
  const keys = values.map(([key]) => key).filter((key) => equations.keysOf(letOf(coefficient)).includes(key));
  const [valueAt, slopesAt] = [
    equations.functionOf([letOf(coefficient)]),
    equations.slopesOf(letOf(coefficient), keys),
  ];
  const sources = rows.map((own) => {
    const pointAt = pointsOf(own);
    for (const [key, value] of values) pointAt(0).set(key, value);
    return {
      count: own.count,
      rowAt: (row: number) => [...slopesAt(pointAt(row)), own.values[coefficient][row] - valueAt(pointAt(row))[0]],
    };
  });
  const regression = new Regression(productsOf(sources, keys.length + 1, heartbeat).plain, keys.length);
  const restraints = (model.outline.penalties ?? [])
    .map(({ terms }) => terms.map(({ name, weight }) => [keys.indexOf(keyOf(name)), weight] as const))
    .filter((row) => row.every(([column]) => column >= 0));
  const choice = { columns: [...keys.keys()], restraints };
  regression.reweigh(choice);
  const [all, folds] = [regression.valuesOf(choice), regression.valuesWithoutFolds(choice, 'far')];
  const drawnSlopesAt = equations.slopesOf(letOf(aerodynamicLetOf(coefficient)), keys);
  return grid.map((point) => {
    const slopes = Float64Array.from(drawnSlopesAt(point));
    const [shift, shifts] = [dot(slopes, all), folds.map((fold) => dot(slopes, fold))];
    return Math.sqrt(shift ** 2 + (1 - 1 / folds.length) * sumOf(shifts.map((each) => (each - shift) ** 2)));
  });
}

function sensorDoubts(
  { status }: Setup,
  sensors: SensorCheck | null,
  equations: PointEquations,
  coefficient: Coefficient,
  grid: readonly Point[],
): number[] {
  const valuesAt = equations.functionOf([aerodynamicLetOf(coefficient), 'load'].map(letOf));
  const vanes = [
    ['attack', 'alpha', 'ka'],
    ['slip', 'beta', 'kb'],
  ].map(([key, signal, factor]) => {
    const scale = sensors?.figures[signal]?.scale;
    return {
      key,
      doubt: Math.hypot(SCALE_DOUBT, scale?.bound ?? 0, scale ? Math.abs(scale.value) - valueIn(status, factor, 1) : 0),
    };
  });
  return grid.map((point) => {
    const [value, load] = valuesAt(point);
    const ofVanes = vanes.map(
      ({ key, doubt }) => valuesAt(new Map(point).set(key, (point.get(key) ?? 0) * (1 + doubt)))[0] - value,
    );
    return Math.hypot(...ofVanes, coefficient.endsWith('Force') ? BIAS_DOUBT / load : 0);
  });
}

function polarOf(...[normal, axial]: Required<Pick<Plot, 'points' | 'model'>>[]): Plot {
  function turned(part: 'points' | 'model') {
    const [up, aft] = [normal[part].y, axial[part].y];
    const angles = Array.from(normal[part].x, (angle) => angle / DEGREES);
    return {
      x: angles.map((angle, i) => aft[i] * Math.cos(angle) + up[i] * Math.sin(angle)),
      y: angles.map((angle, i) => up[i] * Math.cos(angle) - aft[i] * Math.sin(angle)),
    };
  }
  return {
    x: { name: 'drag', unit: '' },
    y: { name: 'Lift', unit: '' },
    points: turned('points'),
    model: turned('model'),
  };
}
