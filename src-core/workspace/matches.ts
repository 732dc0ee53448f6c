/** Proof of match: how closely a frozen model flies one record, against tolerances. */
import { madeSignal, type Replay, replay } from '../analysis/trim/replay.ts';
import { UserError } from '../base/errors.ts';
import { indexOfName, keyOf } from '../base/names.ts';
import type { Progress } from '../base/progress.ts';
import { listed } from '../base/wording.ts';
import { conversionFactor, parseUnit } from '../data/units.ts';
import { bridged, columnOf } from '../estimators/problem/columns.ts';
import type { Setup } from '../estimators/problem/problem.ts';
import { densityAltitude, densityFactorIn, isPossibleDay, standardDensity } from '../flight/envelope/air.ts';
import { cutAtJumps } from '../flight/envelope/record.ts';
import { airplaneTests, type Compared, judged, type MatchTest } from '../flight/match-tests.ts';
import { measuredSignalsOf } from '../model/model.ts';
import { standardModel } from '../model/standard.ts';
import { GIVEN_TOLERANCES, type MatchPart, type MatchView, type NamedValue } from '../protocol/airplane.ts';
import { partOf, rmsOf, type SampleRange, tabulate, travelOf } from '../signal/series.ts';
import { quantity } from '../status/quantities.ts';

const MOST_POINTS = 1500;
/** A response that is missing for more of the record than this proves nothing. */
const MOST_MISSING = 0.5;
/** Test 2.c.5 of 14 CFR part 60 allows a trim to be this far off, in degrees. */
const TRIM_TOLERANCES: Partial<Record<string, number>> = { de: 1, theta: 1 };

/** `setup` has the record's data. `tolerances` are the user's, which hold all along and replace the usual ones. */
export function matchOf(setup: Setup, file: string, tolerances: readonly NamedValue[], progress: Progress): MatchView {
  const { model, status, data } = setup;
  const absent = tolerances.filter(({ name }) => !data.signals.has(keyOf(name))).map(({ name }) => name);
  if (absent.length > 0) throw new UserError(`${file} has no ${listed(absent, 'or')}.`);
  const responses = status.responses.map((response) => ({
    ...response,
    active: (response.active || indexOfName(tolerances, response.name) >= 0) && data.signals.has(keyOf(response.name)),
  }));
  if (!responses.some(({ active }) => active)) throw new UserError(`${file} has none of the active responses.`);
  const smooth = [...model.outline.states, ...model.outline.controls.filter(({ name }) => name === 'thrust')];
  const stretches = cutAtJumps(
    data,
    data.maneuvers,
    smooth.map(({ name }) => name),
  ).filter(({ first, last }) => last > first);
  if (stretches.length === 0) throw new UserError(`${file} has no two samples in a row, so there is nothing to fly.`);
  const withAir = withAirSupplied(setup, file);
  const warnings =
    stretches.length > data.maneuvers.length ? ['The record jumps, so the model starts again after each jump.'] : [];
  const parts = stretches.map((stretch) => {
    const own = withDensityOfDay({ ...withAir, status: { ...status, responses } }, stretch);
    const flown = replay(own, stretch, progress);
    const { failure } = flown.simulation;
    const large = flown.offsets.filter(
      ({ name, unit, value }) => unit === 'deg' && Math.abs(value) > (TRIM_TOLERANCES[name] ?? Infinity),
    );
    warnings.push(
      ...flown.warnings,
      ...(failure ? [failure.message] : []),
      ...large.map(
        ({ name, unit, value }) => `Its trim is ${quantity(value, unit, 2)} off in ${name}, which the offset hides.`,
      ),
    );
    return partOfMatch(own, stretch, flown, tolerances);
  });
  const tests = parts.flatMap((part) => part.tests);
  const gaps = responses.flatMap(({ name, active }) => {
    const signal = active && data.signals.get(keyOf(name));
    const share = signal ? bridged(data, signal).values.filter(Number.isNaN).length / data.time.length : 0;
    return share > 0 ? { name, share, text: `${name} is missing in ${Math.ceil(100 * share)}% of the record.` } : [];
  });
  if (tests.length === 0) {
    const causes = [...gaps.map(({ text }) => text), ...warnings.filter((warning) => / ha(s|ve) no /.test(warning))];
    const remedy = `give tolerances, as in match FILE ${responses.find(({ active }) => active)?.name}=0.5.`;
    throw new UserError([`No usual test applies to ${file}: ${remedy}`, ...new Set(causes)].join(' '));
  }
  for (const { name, share, text } of gaps) {
    if (!parts.some(({ traces }) => indexOfName(traces, name) >= 0)) continue;
    const isJudged = tests.some(({ judgements }) => indexOfName(judgements, name) >= 0);
    if (isJudged && share > MOST_MISSING) throw new UserError(`${file} cannot be judged: ${text}`);
    warnings.push(text);
  }
  for (const { name, judgements } of tests)
    if (judgements.length === 0) warnings.push(`The model computes no response that the ${name} is judged by.`);
  return { file, passed: tests.every(({ passed }) => passed), parts, warnings: [...new Set(warnings)] };
}

/** A model of the whole airplane starts from `alt` or from `qbar`. In a standard day, either gives the other. */
function withAirSupplied(setup: Setup, file: string): Setup {
  const { status, data } = setup;
  const [wanted, other] = indexOfName(status.responses, 'alt') >= 0 ? ['alt', 'qbar'] : ['qbar', 'alt'];
  if (indexOfName(status.constants, 'densityFactor') < 0 || data.signals.has(wanted)) return setup;
  const [v, known] = ['v', other].map((name) => data.signals.get(name)?.values);
  if (!v || !known) throw new UserError(`${file} needs ${wanted}, or v and ${other}, to know the air.`);
  const values = v.map((speed, i) =>
    wanted === 'alt' ? densityAltitude((2 * known[i]) / speed ** 2) : (standardDensity(known[i]) * speed ** 2) / 2,
  );
  return { ...setup, data: { ...data, signals: new Map(data.signals).set(wanted, madeSignal(values)) } };
}

/** Takes the density factor from the record, since it belongs to the day and not to the airplane. */
function withDensityOfDay(setup: Setup, stretch: SampleRange): Setup {
  const { status, data } = setup;
  const factor = densityFactorIn(data, stretch);
  const usesAltitude = indexOfName(status.responses, 'alt') >= 0;
  if (!usesAltitude || !data.signals.has('qbar') || !isPossibleDay(factor)) return setup;
  const constants = status.constants.map((constant) =>
    constant.name === 'densityFactor' ? { ...constant, value: factor } : constant,
  );
  return { ...setup, status: { ...status, constants } };
}

function partOfMatch(
  { model, data }: Setup,
  stretch: SampleRange,
  { simulation, offsets }: Replay,
  tolerances: readonly NamedValue[],
): MatchPart {
  const time = partOf(data.time, stretch);
  const responses = simulation.responses.map(({ name, unit, values, shifted }): Compared => ({
    name,
    unit,
    measured: partOf(shifted ?? columnOf(data, name, false), stretch),
    computed: partOf(values, stretch),
  }));
  const [declared, standard] = [model, standardModel()].map(({ outline }) => measuredSignalsOf(outline));
  const isStandard = (name: string) => {
    const [own, usual] = [declared, standard].map((list) => parseUnit(list[indexOfName(list, name)]?.unit ?? ''));
    return data.signals.has(name) && conversionFactor(own, usual) === 1;
  };
  const usual = airplaneTests({
    time,
    responses: responses.filter(({ name }) => isStandard(name)),
    signalOf: (name) => (isStandard(name) ? partOf(columnOf(data, name, true), stretch) : undefined),
  });
  const own = tolerances.map(({ name, value }) => judged(responses[indexOfName(responses, name)], value));
  const given: MatchTest = {
    name: GIVEN_TOLERANCES,
    judgements: own,
    passed: own.every(({ passed }) => passed),
    main: own.map(({ name }) => name),
  };
  const tests = [...usual.flatMap((test) => withoutJudgements(test, tolerances)), ...(own.length > 0 ? [given] : [])];

  const main =
    usual.find(({ name }) => name === 'phugoid')?.main ??
    (usual.length > 0 ? usual : tests).flatMap((test) => test.main);
  const misses = responses
    .filter(({ name }) => main.includes(name))
    .map(({ measured, computed }) => rmsOf(measured.map((value, i) => value - computed[i])) / travelOf(measured))
    .filter(Number.isFinite);
  const judgements = tests.flatMap((test) => test.judgements);
  const stride = Math.ceil(time.length / MOST_POINTS);
  const thinned = (values: Float64Array) => tabulate(Math.ceil(values.length / stride), (i) => values[i * stride]);
  return {
    offsets,
    tests: tests.map(({ name, passed, judgements: ofTest }) => ({
      name,
      passed: passed && !simulation.failure,
      judgements: ofTest,
    })),
    miss: misses.length > 0 && !simulation.failure ? Math.max(...misses) : null,
    time: thinned(time),
    traces: responses
      .filter(({ name }) => main.includes(name) || indexOfName(judgements, name) >= 0)
      .map(({ name, unit, measured, computed }) => ({
        name,
        unit,
        measured: thinned(measured),
        computed: thinned(computed),
        tolerance: judgements[indexOfName(judgements, name)]?.tolerance ?? null,
      })),
  };
}

/** A test without the signals that the user judges. */
function withoutJudgements(test: MatchTest, tolerances: readonly NamedValue[]): MatchTest[] {
  const judgements = test.judgements.filter(({ name }) => indexOfName(tolerances, name) < 0);
  if (judgements.length === test.judgements.length)
    return judgements.length > 0 || tolerances.length === 0 ? [test] : [];
  return judgements.length > 0
    ? [{ ...test, judgements, passed: test.passed || judgements.every(({ passed }) => passed) }]
    : [];
}
