/** Output error in the frequency domain: the linearised equations are matched to the Fourier transforms inside a band. */
import { LIMITS } from '../../base/limits.ts';
import { finiteOrNull } from '../../base/numbers.ts';
import { counted, quoted } from '../../base/wording.ts';
import { rowWidth } from '../../linalg/outer-products.ts';
import { addRows, addSummary, emptySummary, type RowSummary, type SummaryForm } from '../../linalg/row-summary.ts';
import { dot, sumOf } from '../../linalg/vectors.ts';
import { signalOf } from '../../signal/fourier.ts';
import { missingValues } from '../../signal/series.ts';
import type { Band } from '../../status/band.ts';
import { countSamples, meanOver, samplesOfEach } from '../../status/windows.ts';
import { buildProblem, OUTPUT_ERROR } from '../problem/build-problem.ts';
import { columnOf } from '../problem/columns.ts';
import type { Estimator } from '../estimator.ts';
import { likelihoodOf } from '../passes/match.ts';
import { openLoopVariant } from '../problem/open-loop.ts';
import { PassObjective } from '../passes/pass-objective.ts';
import type { Problem } from '../problem/problem.ts';
import { type Blocker, NO_RESPONSE } from '../results.ts';
import type { SummingPass, Sums } from '../passes/sums.ts';
import { priorSquares, unknownsOf, withWeights } from '../problem/unknowns.ts';
import { WeightedMerit } from '../passes/weighted-merit.ts';
import { FREE_RUNNING, type Traits } from '../traits.ts';
import { bandOf, binsIn } from './bins.ts';
import { covarianceOverBins } from './covariance.ts';
import { residualsOf, type WindowResiduals } from './residuals.ts';

const knownBands = new WeakMap<Problem['setup'], Band>();

function bandFor({ setup }: Problem): Band {
  const band = knownBands.get(setup) ?? bandOf(setup) ?? [0, Infinity];
  knownBands.set(setup, band);
  return band;
}

const residualsAt = (
  problem: Problem,
  values: Float64Array,
  withSensitivities: boolean,
  progress: SummingPass['progress'],
) =>
  residualsOf({ problem, values, withSensitivities, progress }, bandFor(problem), problem.options.weights === 'auto');

const traits: Traits = {
  ...FREE_RUNNING,
  title: 'the frequency estimator',
  integrates: false,
  matchesSpectra: true,
  idleRoles: ['initial', 'offset'],
};

export const estimator: Estimator = {
  traits,
  blockers(setup) {
    const { status, data } = setup;
    const blocker = (table: Blocker['table'], message: string) => [{ table, name: null, message }];
    const { loss, reference } = status.options;
    if (!status.responses.some(({ active }) => active)) return [NO_RESPONSE];
    if (loss === 'robust')
      return blocker(
        'data',
        'The frequency estimator has no robust loss: use set loss squares, and despike in a mapping.',
      );
    if (reference !== 'none' && !data.reference)
      return blocker('data', `The data have no column ${quoted(reference)}: use set reference COLUMN, or none.`);
    const band = bandOf(setup) ?? [0, Infinity];
    const counts = samplesOfEach(status.windows, data).map((window) => countSamples([binsIn(data.time, window, band)]));
    const ends = [...status.states, ...status.responses].filter(({ active }) => active).length;
    const cells =
      Math.max(...counts) *
      status.responses.filter(({ active }) => active).length *
      (ends + status.parameters.filter(({ active }) => active).length);
    if (cells > LIMITS.frequencyCells)
      return blocker(
        'data',
        `A window has ${Math.max(...counts)} lines of frequency in the band, too many for this model: use shorter windows, or a narrower set band LOW HIGH.`,
      );
    const spare =
      2 * sumOf(counts) * Math.max(status.responses.filter(({ active }) => active).length, 1) - ends * counts.length;
    if (spare > unknownsOf(status).length && !counts.includes(0)) return [];
    return blocker(
      'data',
      `A window has only ${counted(Math.min(...counts), 'independent line')} of frequency in the band: use a longer one, or set band LOW HIGH.`,
    );
  },
  pose: (setup) => buildProblem(setup, openLoopVariant(setup), { ...OUTPUT_ERROR, traits }),
  objective(problem, settings) {
    const isAutomatic = (settings.weights ?? problem.options.weights) === 'auto';
    const sum = (pass: SummingPass) => sumsOf(pass, residualsOf(pass, bandFor(problem), isAutomatic));
    return new PassObjective(problem, { ...settings, sum }, new WeightedMerit(problem, isAutomatic));
  },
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
      sumOf(windows.map((each) => dot(each[key][r], each[key][r])));
    const count = sumOf(windows.map((each) => each.count));
    const parts = responses.map(({ weight }, r) => weight * powerOf('fitted', r));
    const likelihoods = responses.map(({ weight }, r) => (weight > 0 ? likelihoodOf(powerOf('fitted', r), count) : 0));
    /** Only what lies in the band, about the measured mean. */
    const inTime = (r: number, binsOf: (each: WindowResiduals) => Float64Array) => {
      const values = missingValues(data.time.length);
      for (const each of windows) {
        const mean = meanOver(columnOf(data, responses[r].name, false), [each.window]);
        values.set(
          signalOf(data.time, binsOf(each), each.bins.first, each.window).map((value) => value + mean),
          each.window.first,
        );
      }
      return values;
    };
    return {
      failure: null,
      cost: finiteOrNull((sumOf(parts) + priorSquares(unknowns, start)) / (2 * count * responses.length)),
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
        shifted: inTime(r, ({ measured }) => measured[r]),
        values: inTime(r, ({ measured, residual }) => measured[r].map((part, i) => part - residual[r][i])),
      })),
    };
  },
  store: (status, _, point) => withWeights(status, point.detail.weights),
};

const ROWS_AT_ONCE = 256;

function sumsOf({ problem, values, form, withSensitivities }: SummingPass, windows: Iterable<WindowResiduals>): Sums {
  const totals = problem.responses.map(() => ({
    rows: emptySummary(withSensitivities ? values.length + 1 : 0),
    squares: 0,
    count: 0,
  }));
  for (const { window, fitted, slopes, count } of windows)
    totals.forEach((total, r) => {
      total.squares += dot(fitted[r], fitted[r]);
      total.count += count;
      if (!withSensitivities) return;
      const own = summaryOfColumns(
        form,
        [...slopes, fitted].map((column) => column[r]),
      );
      addSummary(form, total.rows, own, [...window.unknowns, values.length]);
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
