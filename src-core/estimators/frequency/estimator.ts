/** Output error in the frequency domain: the linearised equations are matched to the Fourier transforms inside a band. */
import { finiteOrNull } from '../../base/numbers.ts';
import type { Progress } from '../../base/progress.ts';
import { rowWidth } from '../../linalg/outer-products.ts';
import { addRows, addSummary, emptySummary, type RowSummary, type SummaryForm } from '../../linalg/row-summary.ts';
import { dot, sumOf } from '../../linalg/vectors.ts';
import { signalOf } from '../../signal/fourier.ts';
import { missingValues } from '../../signal/series.ts';
import { meanOver } from '../../status/windows.ts';
import { buildProblem, OUTPUT_ERROR } from '../problem/build-problem.ts';
import { columnOf } from '../problem/columns.ts';
import { estimatesWeights, type Estimator, type Objective, type ObjectiveSettings } from '../estimator.ts';
import { likelihoodOf } from '../passes/match.ts';
import { openLoopVariant } from '../problem/open-loop.ts';
import { PassObjective } from '../passes/pass-objective.ts';
import type { Problem, Setup } from '../problem/problem.ts';
import { isIdle } from '../problem/roles.ts';
import type { SummingPass, Sums } from '../passes/sums.ts';
import { priorSquares, withWeights } from '../problem/unknowns.ts';
import { WeightedMerit } from '../passes/weighted-merit.ts';
import { FREE_RUNNING, type Traits } from '../traits.ts';
import { blockersOf, describeCuts } from './blockers.ts';
import { covarianceOverBins } from './covariance.ts';
import { type Lines, linesOf } from './lines.ts';
import { type Residuals, residualsOf } from './residuals.ts';
import { startFromResponse } from './start.ts';

const residualsAt = (problem: Problem, values: Float64Array, withSensitivities: boolean, progress: Progress) =>
  residualsOf({ problem, values, withSensitivities, progress }, linesOf(problem), problem.options.weights === 'auto');

const traits: Traits = {
  ...FREE_RUNNING,
  title: 'the frequency estimator',
  integrates: false,
  matchesSpectra: true,
  idleRoles: ['initial', 'offset'],
};

const pose = (setup: Setup) => buildProblem(setup, openLoopVariant(setup), { ...OUTPUT_ERROR, traits });

function objectiveOver(problem: Problem, lines: readonly Lines[], settings: Omit<ObjectiveSettings, 'sum'>): Objective {
  const isAutomatic = estimatesWeights(problem, settings);
  const sum = (pass: SummingPass) => sumsOf(pass, residualsOf(pass, lines, isAutomatic));
  const merit = new WeightedMerit(problem, isAutomatic);
  return new PassObjective(
    problem,
    { ...settings, sum },
    { weigh: (...args) => merit.weigh(...args), warnings: () => [...merit.warnings(), ...describeCuts(problem)] },
  );
}

export const guessFromResponse = (problem: Problem, progress: Progress): Float64Array =>
  startFromResponse(problem, (lines) => objectiveOver(problem, lines, { progress, weights: 'auto' }));

/** For each response, the white noise that would leave as large a residual in the band. */
export function noisesInBand(problem: Problem): number[] {
  const all = [...residualsAt(problem, problem.start, false, () => undefined)];
  return problem.responses.map((_, r) =>
    Math.sqrt(
      sumOf(all.map(({ residual }) => dot(residual[r], residual[r]))) /
        sumOf(all.map(({ lines }) => 2 * lines.counts[r])),
    ),
  );
}

/**
 * Other start values are sought where some R squared is below the first, or below the second if the values come from a
 * fit. A model with more than MOST_SEARCHED unknowns is not searched.
 */
const [GOOD_R_SQUARED, POOR_R_SQUARED, MOST_SEARCHED] = [0.9, 0.5, 10];

function warmUp(problem: Problem, { progress }: ObjectiveSettings): Problem {
  const seen = problem.unknowns.filter((unknown) => !isIdle(problem, unknown));
  if (seen.length > MOST_SEARCHED) return problem;
  const least = seen.some(({ parameter }) => parameter.bound !== null) ? POOR_R_SQUARED : GOOD_R_SQUARED;
  const { figures, merit } = estimator.simulate(problem, 'none', progress);
  if (figures.every(({ rSquared }) => (rSquared ?? 0) > least)) return problem;
  const other = { ...problem, start: guessFromResponse(problem, progress) };
  return (estimator.simulate(other, 'none', progress).merit ?? Infinity) < (merit ?? Infinity) ? other : problem;
}

export const estimator: Estimator = {
  traits,
  blockers: (setup) => blockersOf(setup, pose),
  pose,
  warmUp,
  objective: (problem, settings) => objectiveOver(problem, linesOf(problem), settings),
  covariance: (problem, { values, detail }, uncertainty, progress) =>
    covarianceOverBins(problem, residualsAt(problem, values, true, progress), detail.weights, uncertainty, progress),
  simulate(problem, wanted, progress) {
    const windows = [...residualsAt(problem, problem.start, false, progress)];
    const {
      responses,
      unknowns,
      start,
      setup: { data },
    } = problem;
    const powerOf = (key: 'measured' | 'residual' | 'fitted', r: number) =>
      sumOf(
        windows.map((each) => {
          const own = key === 'measured' ? each.lines.measured[r] : each[key][r];
          return dot(own, own);
        }),
      );
    const counts = responses.map((_, r) => sumOf(windows.map((each) => each.counts[r])));
    const parts = responses.map(({ weight }, r) => weight * powerOf('fitted', r));
    const likelihoods = responses.map(({ weight }, r) =>
      weight > 0 ? likelihoodOf(powerOf('fitted', r), counts[r]) : 0,
    );
    /** Only what lies in the band, about the measured mean. */
    const inTime = (r: number, binsOf: (each: Residuals) => Float64Array) => {
      const values = missingValues(data.time.length);
      for (const each of windows) {
        const { stretch, firstBin } = each.lines;
        if (!stretch) continue;
        const mean = meanOver(columnOf(data, responses[r].name, false), [stretch]);
        values.set(
          signalOf(data.time, binsOf(each), firstBin, stretch).map((value) => value + mean),
          stretch.first,
        );
      }
      return values;
    };
    return {
      failure: null,
      cost: finiteOrNull((sumOf(parts) + priorSquares(unknowns, start)) / (2 * sumOf(counts))),
      merit: finiteOrNull(sumOf(likelihoods) + priorSquares(unknowns, start)),
      figures: responses.map(({ name }, r) => ({
        name,
        wildSamples: [],
        theil: null,
        share: finiteOrNull(parts[r] / sumOf(parts)),
        rms: finiteOrNull(Math.sqrt(powerOf('residual', r) / problem.sampleCount)),
        rSquared: finiteOrNull(1 - powerOf('residual', r) / powerOf('measured', r)),
      })),
      states:
        wanted === 'all' ? problem.states.map((state) => ({ ...state, values: missingValues(data.time.length) })) : [],
      responses: (wanted === 'none' ? [] : responses).map(({ name, unit }, r) => ({
        name,
        unit,
        shifted: inTime(r, ({ lines }) => lines.measured[r]),
        values: inTime(r, ({ lines, residual }) => lines.measured[r].map((part, i) => part - residual[r][i])),
      })),
    };
  },
  store: (status, _, point) => withWeights(status, point.detail.weights),
};

const ROWS_AT_ONCE = 256;

function sumsOf({ problem, values, form, withSensitivities }: SummingPass, windows: Iterable<Residuals>): Sums {
  const totals = problem.responses.map(() => ({
    rows: emptySummary(withSensitivities ? values.length + 1 : 0),
    squares: 0,
    count: 0,
  }));
  for (const { lines, fitted, slopes, counts } of windows)
    totals.forEach((total, r) => {
      total.squares += dot(fitted[r], fitted[r]);
      total.count += counts[r];
      if (!withSensitivities) return;
      const own = summaryOfColumns(
        form,
        [...slopes, fitted].map((column) => column[r]),
      );
      addSummary(form, total.rows, own, [...lines.window.unknowns, values.length]);
    });
  return totals.map((total) => ({ ...total, loss: total.squares, extraDescent: new Float64Array(values.length) }));
}

function summaryOfColumns(form: SummaryForm, columns: readonly Float64Array[]): RowSummary {
  const summary = emptySummary(rowWidth(columns.length - 1));
  const rows = new Float64Array(ROWS_AT_ONCE * summary.stride);
  for (let first = 0; first < columns[0].length; first += ROWS_AT_ONCE) {
    const count = Math.min(ROWS_AT_ONCE, columns[0].length - first);
    columns.forEach((column, k) => {
      for (let i = 0; i < count; i++) rows[i * summary.stride + k] = column[first + i];
    });
    addRows(form, summary, rows, count);
  }
  return summary;
}
