/** From a record with sound sensors to a model of the whole airplane, and a status that flies it. */
import { UserError } from '../../base/errors.ts';
import { formatNumber } from '../../base/numbers.ts';
import type { Reporter } from '../../base/progress.ts';
import { counted, listed } from '../../base/wording.ts';
import type { Setup } from '../../estimators/problem/problem.ts';
import { withWeights } from '../../estimators/problem/unknowns.ts';
import { sumOf } from '../../linalg/vectors.ts';
import type { Model } from '../../model/model.ts';
import { parseModel } from '../../model/parse.ts';
import type { Covered } from '../../model/physics.ts';
import type { SampleRange } from '../../signal/series.ts';
import { alignedWith } from '../../status/edit.ts';
import type { ParameterStatus, Status } from '../../status/status.ts';
import { durationOf } from '../../status/windows.ts';
import { sizeOf } from '../positions.ts';
import { rangesOf, regress, type Regressed } from './aerodynamics.ts';
import {
  AXES,
  type Axis,
  excitationOf,
  flownAxes,
  implausibleIn,
  lacksOf,
  missingAxes,
  reasonAgainst,
} from './lacks.ts';
import { type Rows, rowsOf, SURFACES } from './measure.ts';
import { type Design, isStart, modelText, SENSOR_PARAMETERS } from './model-text.ts';
import { fitted, problemOf, refine, type Refinement, unrefined, withFlyableWindows } from './refine.ts';
import { startOf } from './start.ts';
import { candidatesFor, type Excitation, isPlain } from './terms.ts';
import { plainWeightsFor } from './weights.ts';
import { liveliestWindows, windowsIn, withoutExtraLift } from './windows.ts';

export interface Airplane extends Refinement {
  readonly model: Model;
  readonly design: Design;
  /** How much flight the regression took. */
  readonly seconds: number;
}

export interface Flights {
  /** With the model of `skeleton`, and the data as that model reads them. */
  readonly setup: Setup;
  /** The design with no aerodynamic terms yet. */
  readonly skeleton: Design;
  readonly stretches: readonly SampleRange[];
  /** The vanes whose lateness the check of the sensors could not tell. */
  readonly uncheckedVanes: readonly string[];
}

export function buildAirplane(flights: Flights, report: Reporter): Airplane {
  const { skeleton } = flights;
  const secondsOf = (ranges: readonly SampleRange[]) =>
    sumOf(ranges.map((range) => durationOf(flights.setup.data, range)));
  let rows = measured(flights, report);
  const stretches = skeleton.inputs.some(({ name }) => /flap|slat/i.test(name))
    ? flights.stretches
    : withoutExtraLift(flights.stretches, rows);
  const flapped = secondsOf(flights.stretches) - secondsOf(stretches);
  if (flapped > 0) rows = measured({ ...flights, stretches }, report);
  const excitation = excitationOf(flights.setup, rows, skeleton);
  const { setup, found } = withSensorsFitted({ ...flights, stretches }, rows, excitation, report);
  if (found.length > 0) rows = measured({ ...flights, setup, stretches }, report);

  const all = regressed(setup, rows, excitation, candidatesFor, report);
  const aerodynamics = flownPartOf(all);
  if (aerodynamics.length === 0)
    throw new UserError(`The data give no model. ${missingAxes(setup, excitation, all).join(' ')}`);
  const windows = windowsIn(setup.data, stretches);
  const start = startOf(setup, skeleton, aerodynamics, windows);
  const refined = refine(start, (round) => report(`Refining on the motion, round ${round + 1}`));
  const result = refined ?? unrefined(start.status);

  const left = windows.length - result.status.windows.length;
  const notes = [
    ...skeleton.notes,
    ...lacksOf(setup, excitation, all),
    ...(flapped > 0
      ? [`It leaves out ${formatNumber(flapped, 2)} s in which the wing lifts far more, as with flaps.`]
      : []),
    ...(found.length > 0 ? [`The check of the sensors did not give ${listed(found)}, so its own fit did.`] : []),
    ...(refined ? [] : ['It cannot fly the record on its own, so its values are those of the regression.']),
    ...(left > 0
      ? [`It cannot fly ${left} of ${counted(windows.length, 'window')}, which only the regression used.`]
      : []),
    ...implausibleIn(result.status),
  ];
  const design = { ...skeleton, aerodynamics, notes, covered: coveredBy(setup, rows, skeleton, flownAxes(all)) };
  return { ...finished(setup, design, result, report), seconds: secondsOf(stretches) };
}

function measured({ setup, skeleton, stretches }: Flights, report: Reporter): Rows[] {
  const progress = report('Measuring the coefficients');
  return stretches.map((stretch, i) => {
    progress(i / stretches.length);
    return rowsOf(setup, stretch, skeleton.responses.includes('alt'));
  });
}

const regressed = (
  setup: Setup,
  rows: readonly Rows[],
  excitation: Excitation,
  candidates: typeof candidatesFor,
  report: Reporter,
): Regressed[] =>
  AXES.filter((axis) => !reasonAgainst(axis, setup, excitation)).flatMap((axis) => {
    const coefficients = axis.coefficients.filter((each) => each !== 'axialForce' || setup.data.signals.has('ax'));
    return regress(
      setup,
      rows,
      coefficients,
      (each) => candidates(each, excitation),
      report(`Choosing the ${axis.name} terms`),
    );
  });

const flownPartOf = (all: readonly Regressed[]): Regressed[] =>
  all.filter(({ coefficient }) => flownAxes(all).some(({ coefficients }) => coefficients.includes(coefficient)));

const WINDOWS_FOR_SENSORS = 18;
/** The priors' standard deviations: of a lag in seconds, and of a position as a share of the airplane's size. */
const [LAG_SPREAD, POSITION_SPREAD] = [0.3, 0.15];
/** An estimate is kept only if it lies this many bounds from zero. */
const CLEAR_BOUNDS = 1.5;
/** A wrong position looks like a force from a rate or a control, so those derivatives get priors of their usual sizes. */
const FORCE_SPREADS = { cNormq: 8, cNormde: 0.008, cyp: 0.2, cyr: 0.4, cyda: 0.0005, cydr: 0.004 };

/**
 * In a regression a late vane passes for a rate derivative, and a misplaced accelerometer for a force. Only the motion tells
 * them apart. So where a vane could not be checked, or a force has an impossible sign, the sensors are first fitted with
 * straight lines on the liveliest windows.
 */
function withSensorsFitted(
  flights: Flights,
  rows: readonly Rows[],
  excitation: Excitation,
  report: Reporter,
): { setup: Setup; found: string[] } {
  const { setup, skeleton, stretches, uncheckedVanes } = flights;
  const usual: typeof candidatesFor = (...args) => candidatesFor(...args).filter(isPlain);
  const lines = flownPartOf(regressed(setup, rows, excitation, usual, report));
  const valueOf = (name: string) => lines.find(({ values }) => values.has(name))?.values.get(name) ?? 0;
  const isImpossible = { xan: valueOf('cNormde') * valueOf('cmde') > 0, xay: valueOf('cyb') > 0 };
  const misplaced = Object.entries(isImpossible).flatMap(([name, holds]) =>
    holds || uncheckedVanes.length > 0 ? name : [],
  );
  const size = sizeOf(setup.status);
  const sought = [
    ...uncheckedVanes.map((name) => [`${name}Lag`, LAG_SPREAD] as const),
    ...misplaced.map((name) => [name, POSITION_SPREAD * size] as const),
  ].filter(([name]) =>
    setup.status.parameters.some((given) => given.name === name && given.value === 0 && !given.each),
  );
  if (sought.length === 0 || lines.length === 0) return { setup, found: [] };

  const unsure = new Map([...sought, ...Object.keys(SURFACES).map((name) => [`${name}Lag`, LAG_SPREAD] as const)]);
  const unaided = lines.map((each) => ({ ...each, knowledge: [] }));
  const windows = liveliestWindows(setup.data, stretches, WINDOWS_FOR_SENSORS);
  const start = startOf(setup, skeleton, unaided, windows, new Map([...unsure, ...Object.entries(FORCE_SPREADS)]));
  const clear = (refine(start, () => report('Fitting the sensors'))?.status.parameters ?? []).filter(
    ({ name, value, bound }) => unsure.has(name) && Math.abs(value) > CLEAR_BOUNDS * (bound ?? Infinity),
  );
  const parameters = setup.status.parameters.map((given) => ({
    ...given,
    value: (clear.find(({ name }) => name === given.name) ?? given).value,
  }));
  return { setup: { ...setup, status: { ...setup.status, parameters } }, found: clear.map(({ name }) => name) };
}

function coveredBy(setup: Setup, rows: readonly Rows[], { inputs }: Design, axes: readonly Axis[]): Covered[] {
  const variables: Record<string, string> = {
    v: 'speed',
    alt: 'alt',
    mach: 'mach',
    alpha: 'attack',
    ...(axes.includes(AXES[0]) && { q: 'pitchRate', de: 'elevator' }),
    ...(axes.includes(AXES[1]) && { beta: 'slip', p: 'rollRate', r: 'yawRate', da: 'aileron', dr: 'rudder' }),
    ...Object.fromEntries(inputs.map(({ name }) => [name, name])),
  };
  const ranges = rangesOf(setup, rows, Object.values(variables));
  return Object.entries(variables).flatMap(([name, variable]) => {
    const { from = NaN, to = NaN } = ranges.get(variable) ?? {};
    return from <= to ? { name, from: Number(formatNumber(from, 4)), to: Number(formatNumber(to, 4)) } : [];
  });
}

/** Writes the refined values into the model's text. That model has no offsets, so the initial conditions are fitted again. */
function finished(setup: Setup, design: Design, refined: Refinement, report: Reporter): Omit<Airplane, 'seconds'> {
  const progress = report('Flying the windows');
  const shared = refined.status.parameters.filter(({ name }) => !isStart(name));
  const final = {
    ...design,
    values: new Map([...design.values, ...shared.map(({ name, value }) => [name, value] as const)]),
  };
  const model = parseModel(modelText(final), setup.model.file);
  const aligned = alignedWith(model.outline, refined.status);
  const withParameters = (
    status: Status,
    change: (parameter: ParameterStatus, i: number) => Partial<ParameterStatus>,
  ) => ({
    ...status,
    parameters: status.parameters.map((parameter, i) => ({ ...parameter, ...change(parameter, i) })),
  });
  const frozen = withParameters(aligned, ({ name }, i) => {
    const { value } = model.outline.parameters[i];
    return isStart(name) ? {} : { active: false, prior: null, value, predicted: value };
  });
  const flyable = withFlyableWindows({ ...setup, model, status: frozen }, progress);
  const started = flyable.windows.length > 0 ? fitted({ ...setup, model, status: flyable }, 0, progress) : null;
  const weighted = started
    ? withWeights(started.status, plainWeightsFor(problemOf({ ...setup, model, status: started.status }), progress))
    : frozen;
  const status = withParameters(weighted, ({ name }, i) =>
    SENSOR_PARAMETERS.includes(name) ? { bound: null } : { active: aligned.parameters[i].active },
  );
  const options = { ...setup.status.options, estimator: 'output-error', weights: 'auto' } as const;
  return { ...refined, model, design: final, status: { ...status, options } };
}
