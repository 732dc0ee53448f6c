/** The residuals' autocorrelation and spectrum. Samples are taken as evenly spaced, and a missing one as zero. */
import { UserError } from '../base/errors.ts';
import type { Progress } from '../base/progress.ts';
import type { Problem } from '../estimators/problem/problem.ts';
import { residualOf } from '../estimators/passes/simulate.ts';
import { simulate } from '../estimators/table.ts';
import type { ResidualAnalysis } from '../protocol/results.ts';
import { autocorrelationOf, densityOf } from '../signal/spectra.ts';
import { durationOf } from '../status/windows.ts';

const FEWEST_SAMPLES = 16;
const MOST_LAGS = 2048;
const LONGEST_SEGMENT = 4096;

export function analyseResiduals(problem: Problem, progress: Progress): ResidualAnalysis[] {
  const { windows, setup, sampleCount } = problem;
  const { responses, figures, failure } = simulate(problem, 'responses', progress);
  if (failure) throw new UserError(failure.message);
  const longest = Math.max(...windows.map(({ first, last }) => last - first + 1));
  if (longest < FEWEST_SAMPLES)
    throw new UserError(`A window needs ${FEWEST_SAMPLES} samples for its residuals to be analysed.`);
  const interval =
    windows.reduce((sum, window) => sum + durationOf(setup.data, window), 0) / (sampleCount - windows.length);
  return responses.map((response, i) => {
    const residual = residualOf(problem, response);
    for (const sample of figures[i].wildSamples) residual[sample] = NaN;
    const stretches = windows.map(({ first, last }) => residual.slice(first, last + 1).map((value) => value || 0));
    const autocorrelation = autocorrelationOf(stretches, Math.min(MOST_LAGS, Math.floor(longest / 4)));
    const segment = Math.min(LONGEST_SEGMENT, 2 ** Math.floor(Math.log2(longest / 2)));
    const density = densityOf(stretches, segment, interval);
    return {
      name: response.name,
      unit: response.unit,
      autocorrelation,
      density,
      lags: autocorrelation.map((_, lag) => lag * interval),
      whiteBand: 1.96 / Math.sqrt(sampleCount),
      frequencies: density.map((_, k) => k / (segment * interval)),
    };
  });
}
