/**
 * Start values from the measured response, at any time scale. The model is made faster or slower until its fastest root
 * lies at each of several frequencies of the band, with each of several delays. Its gains enter linearly, and are solved
 * for. The best few are then refined, beside the given values. All of this uses only a spread of the lines.
 */
import { parseUnit } from '../../data/units.ts';
import { levenbergMarquardt } from '../../least-squares/levenberg-marquardt.ts';
import { minimize } from '../../least-squares/minimize.ts';
import { isFailure, withinLimits } from '../../least-squares/surface.ts';
import { spectralRadius } from '../../linalg/vectors.ts';
import { tabulate } from '../../signal/series.ts';
import type { Objective } from '../estimator.ts';
import type { Problem } from '../problem/problem.ts';
import { isIdle } from '../problem/roles.ts';
import { FrequencyModel } from './linear-model.ts';
import { drivingSlots, type Lines, linesOf } from './lines.ts';

const [MOST_LINES, MOST_STRETCHES] = [120, 4];
const [SPEEDS, REFINED, ITERATIONS] = [6, 4, 30];
/** The delays that are tried, as radians of phase at the middle of the band. */
const DELAYS = [0, 0.25, 0.5, 1, 1.5, 2.2, 3.3, 5];
/** Another start replaces the user's only if it lowers the merit by this much. */
const CLEARLY_BETTER = 20;

/** The loudest line in each of equal steps of log frequency. */
function thinned(problem: Problem, lines: Lines): Lines {
  const { frequencies } = lines;
  const inputs = drivingSlots(problem).map(lines.inputAt);
  const loudness = (k: number) => inputs.reduce((sum, input) => sum + input[2 * k] ** 2 + input[2 * k + 1] ** 2, 0);
  const span = Math.log(frequencies[frequencies.length - 1] / frequencies[0]);
  const cells = new Map<number, number>();
  frequencies.forEach((frequency, k) => {
    const cell = Math.floor((MOST_LINES * Math.log(frequency / frequencies[0])) / span);
    if (loudness(k) >= loudness(cells.get(cell) ?? k)) cells.set(cell, k);
  });
  const kept = [...cells.values()];
  const picked = (vector: Float64Array) => tabulate(2 * kept.length, (at) => vector[2 * kept[at >> 1] + (at % 2)]);
  return {
    ...lines,
    frequencies: Float64Array.from(kept, (k) => frequencies[k]),
    measured: lines.measured.map(picked),
    counts: lines.counts.map((count) => kept.filter((k) => k < count).length),
    inputAt: (slot) => picked(lines.inputAt(slot)),
    instrument: null,
  };
}

/**
 * Which unknowns are delays and which are not gains, the power of the speed by which each scales, and the size of the
 * fastest root.
 */
function timeScalingOf(problem: Problem) {
  const { start, unknowns, windows, states } = problem;
  const { entries, inputShifts, targetShifts } = new FrequencyModel(problem, windows[0], start, null).values;
  const dynamics = states.map(() => states.map(() => 0));
  /** Whether a larger value makes the model faster, by the entries that it moves. */
  const trends = new Map<number, number>();
  for (const { row, column, value, slopes } of entries) {
    if (Math.max(row, column) >= states.length) continue;
    dynamics[row][column] = value;
    for (const [free, slope] of slopes) {
      const unknown = windows[0].unknowns[free];
      trends.set(unknown, Math.sign(slope * value * start[unknown]));
    }
  }
  const timePowers = unknowns.map(({ unit = '' }) => parseUnit(unit).at(0)?.powers[2] || 0);
  const hasUnits = [...trends.keys()].some((i) => timePowers[i] !== 0);
  const delays = [...inputShifts, ...targetShifts].flatMap(({ slopes }) =>
    slopes.map(([free]) => windows[0].unknowns[free]),
  );
  return {
    delays,
    speedPowers: unknowns.map((_, i) => (hasUnits ? -timePowers[i] : (trends.get(i) ?? 0))),
    notGains: [...trends.keys(), ...delays],
    fastest: states.length > 0 ? spectralRadius(dynamics) : 0,
  };
}

function* candidatesFor(problem: Problem, lines: readonly Lines[], objective: Objective): Generator<Float64Array> {
  const { delays, speedPowers, notGains, fastest } = timeScalingOf(problem);
  const low = Math.min(...lines.map(({ frequencies }) => frequencies[0]));
  const high = Math.max(...lines.map(({ frequencies }) => frequencies[frequencies.length - 1]));
  const limited = (values: Float64Array) => values.map((value, i) => withinLimits(problem.unknowns[i], value));
  for (let k = 0; k < (fastest > 0 ? SPEEDS : 1); k++)
    for (const angle of delays.length > 0 ? DELAYS : [0]) {
      const speed = fastest > 0 ? (low * (high / low) ** (k / (SPEEDS - 1))) / fastest : 1;
      const values = problem.start.map((value, i) =>
        delays.includes(i) ? angle / Math.sqrt(low * high) : value * speed ** speedPowers[i],
      );
      const point = objective.pointAt(limited(values));
      if (isFailure(point)) continue;
      const { factorization, descent } = point.system.holding(notGains);
      const step = factorization.solve(descent);
      yield limited(point.values.map((value, i) => value + step[i]));
    }
}

export function startFromResponse(
  problem: Problem,
  objectiveOver: (lines: readonly Lines[]) => Objective,
): Float64Array {
  const lines = linesOf(problem)
    .toSorted((a, b) => b.frequencies.length - a.frequencies.length)
    .slice(0, MOST_STRETCHES)
    .map((each) => thinned(problem, each));
  const objective = objectiveOver(lines);
  const promising = [...candidatesFor(problem, lines, objective)]
    .map((values) => objective.trialAt(values))
    .flatMap((trial) => (isFailure(trial) ? [] : trial))
    .sort((a, b) => a.merit - b.merit)
    .slice(0, REFINED);
  let best = { values: problem.start, merit: Infinity };
  for (const values of [problem.start, ...promising.map((trial) => trial.values)]) {
    const first = objective.pointAt(values);
    if (isFailure(first)) continue;
    const { point } = minimize(objective, levenbergMarquardt, first, ITERATIONS);
    if (point.merit < best.merit - CLEARLY_BETTER) best = point;
  }
  return best.values.map((value, i) => (isIdle(problem, problem.unknowns[i]) ? problem.start[i] : value));
}
