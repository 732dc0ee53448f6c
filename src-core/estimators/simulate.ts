/** The computed time histories, and how well they match. */
import { finiteOrNull } from '../base/numbers.ts';
import type { Progress } from '../base/progress.ts';
import { type Block, Total, TOTAL_COUNT } from '../dynamics/kernel.ts';
import { priorSquares } from './output-error/objective.ts';
import { type PassFailure, runPass } from './pass.ts';
import { columnOf, type Problem } from './problem.ts';
import type { ResponseFigures } from './results.ts';

/** Each array has a value for every sample of the data, and is NaN outside the windows and after a failure. */
export interface Simulation {
  readonly responses: readonly {
    readonly name: string;
    readonly unit: string;
    readonly values: Float64Array;
    /** The measurement as the cost sees it, where a time skew has moved it. */
    readonly shifted: Float64Array | null;
  }[];
  readonly states: readonly { readonly name: string; readonly unit: string; readonly values: Float64Array }[];
  readonly failure: PassFailure | null;
}

export function simulate(
  problem: Problem,
  withStates: boolean,
  progress: Progress,
  values = problem.start,
): Simulation {
  const { data } = problem.setup;
  const { block } = problem.kernel;
  const blank = () => new Float64Array(data.time.length).fill(NaN);
  const states = withStates ? problem.states.map(({ name, unit }) => ({ name, unit, values: blank() })) : [];
  const responses = problem.responses.map(({ name, unit }) => ({
    name,
    unit,
    values: blank(),
    shifted: null as Float64Array | null,
  }));
  const measured = responses.map(({ name }) => columnOf(data, name, false));
  const failure = runPass(
    { problem, values, withSensitivities: false, progress },
    {
      block(first, count) {
        states.forEach((state, i) => gather(block.states, i, states.length, count, state.values, first));
        responses.forEach((response, i) => {
          gather(block.computed, i, responses.length, count, response.values, first);
          if (!response.shifted && differs(block.targets, i, responses.length, count, measured[i], first))
            response.shifted = measured[i].slice();
          if (response.shifted) gather(block.targets, i, responses.length, count, response.shifted, first);
        });
      },
    },
  );
  return { responses, states, failure };
}

function gather(
  from: Float64Array,
  column: number,
  stride: number,
  count: number,
  to: Float64Array,
  first: number,
): void {
  for (let i = 0; i < count; i++) to[first + i] = from[i * stride + column];
}

function differs(
  from: Float64Array,
  column: number,
  stride: number,
  count: number,
  other: Float64Array,
  first: number,
): boolean {
  for (let i = 0; i < count; i++) if (Math.abs(other[first + i] - from[i * stride + column]) > 0) return true;
  return false;
}

/** Measured less computed; NaN where either is missing. */
export function residualOf(problem: Problem, { name, values, shifted }: Simulation['responses'][number]): Float64Array {
  const measured = shifted ?? columnOf(problem.setup.data, name, false);
  return values.map((computed, i) => measured[i] - computed);
}

export interface Match {
  readonly cost: number | null;
  readonly figures: readonly ResponseFigures[];
  readonly failure: PassFailure | null;
}

/**
 * The cost and each response's figures, from one pass that stores nothing. With z measured and y computed:
 * R squared = 1 - sum((z - y)^2) / sum((z - mean z)^2), and Theil's coefficient = rms(z - y) / (rms(z) + rms(y)),
 * where z and y are taken about the mean of z, so that a large trim value does not flatter the fit.
 */
export function measureMatch(problem: Problem, progress: Progress): Match {
  const { block } = problem.kernel;
  const { responses, unknowns, start } = problem;
  const moments = responses.map(() => new Moments());
  const failure = runPass(
    { problem, values: start, withSensitivities: false, progress },
    {
      block: (_, count) => moments.forEach((each, response) => each.add(block, response, count)),
      windowDone(_, skews) {
        for (const { response, squares } of skews) moments[response].totals[Total.residualSquares] += squares;
      },
    },
  );
  const parts = responses.map(({ weight }, i) => (failure ? NaN : weight * moments[i].totals[Total.residualSquares]));
  const weighted = parts.reduce((sum, part) => sum + part, 0);
  const count = moments.reduce((sum, { totals }) => sum + totals[Total.count], 0);
  return {
    failure,
    cost: finiteOrNull((weighted + priorSquares(unknowns, start)) / (2 * count)),
    figures: responses.map(({ name }, i) => ({
      name,
      share: finiteOrNull(parts[i] / weighted),
      ...(failure ? new Moments() : moments[i]).figures(),
    })),
  };
}

class Moments {
  readonly totals = new Float64Array(TOTAL_COUNT);
  /** Sums are taken about the first measurement, which keeps their digits. */
  private origin = NaN;

  add(block: Block, response: number, count: number): void {
    for (let i = 0; i < count && Number.isNaN(this.origin); i++)
      this.origin = block.targets[i * block.responseCount + response];
    const more = block.compare(response, count, 'residuals', this.origin);
    for (let k = 0; k < TOTAL_COUNT; k++) this.totals[k] += more[k];
  }

  figures(): Pick<ResponseFigures, 'rms' | 'rSquared' | 'theil'> {
    const { totals } = this;
    const [count, residualSquares] = [totals[Total.count], totals[Total.residualSquares]];
    const mean = totals[Total.measuredSum] / count;
    const measured = Math.max(totals[Total.measuredSquares] - count * mean ** 2, 0);
    const computed = Math.max(
      totals[Total.computedSquares] - 2 * mean * totals[Total.computedSum] + count * mean ** 2,
      0,
    );
    return {
      rms: finiteOrNull(Math.sqrt(residualSquares / count)),
      rSquared: finiteOrNull(1 - residualSquares / measured),
      theil: finiteOrNull(Math.sqrt(residualSquares) / (Math.sqrt(measured) + Math.sqrt(computed))),
    };
  }
}
