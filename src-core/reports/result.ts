/** The JSON of `pest run --json` and of the library. Its keys are a promise: add to them, never rename. */
import type { Finding } from '../base/finding.ts';
import { traitsOf } from '../estimators/table.ts';
import { stepsPerSample } from '../estimators/tuning/steps.ts';
import { estimateName, unknownsOf } from '../estimators/problem/unknowns.ts';
import type { Grade, Review, TestResult, Verdict } from '../protocol/results.ts';
import { reviewOf } from '../review/quick-review.ts';
import type { Status, Window } from '../status/status.ts';
import { momentOf } from '../status/windows.ts';
import type { Evaluation } from '../workspace/evaluation.ts';
import { accountOf, type KeptFit } from '../workspace/kept-results.ts';
import { hasLostItsData } from '../workspace/present-fit.ts';
import type { Workspace } from '../workspace/workspace.ts';

export interface EstimateResult {
  readonly value: number;
  /** The Cramer-Rao bound, which assumes white residuals. */
  readonly bound: number | null;
  /** The bound that allows for coloured residuals. */
  readonly correctedBound: number | null;
  /** These three are null until a review: the 95% interval to quote, what it is worth, and what would settle it. */
  readonly interval: readonly [low: number, high: number] | null;
  readonly grade: Grade | null;
  readonly dependsOn: readonly string[] | null;
}

export interface ParameterResult extends EstimateResult {
  readonly active: boolean;
  /** With `+each`, an estimate for each window. The fields above then repeat the first. */
  readonly each?: readonly EstimateResult[];
}

export interface ResponseResult {
  readonly active: boolean;
  readonly weight: number;
  readonly rms: number | null;
  readonly rSquared: number | null;
  readonly theil: number | null;
  /** With filter error: the sensor's noise, and R squared of the model on its own. The figures above are of predictions over one step. */
  readonly noise?: number | null;
  readonly unfilteredRSquared?: number | null;
  /** In the frequency domain: by input, the weighted error of gain and phase. */
  readonly bodeCosts?: Readonly<Record<string, number>>;
  /** With a robust loss, the samples that were left out. `time` counts from the maneuver's start. */
  readonly wildSamples?: readonly { readonly maneuver: number; readonly time: number }[];
}

export interface StateResult {
  readonly active: boolean;
  /** The process noise, from filter error, in the state's unit per root second. */
  readonly noise: number | null;
  readonly bound: number | null;
  /** With equation error: how well its equation matches its rate. */
  readonly rSquared?: number | null;
}

/** A figure that is not known is null. `converged`, `iterations` and `fitMs` describe the last `iterate`. */
export interface Result {
  readonly cost: number | null;
  readonly estimator: string;
  /** Twice the negative log-likelihood. Of two fits to the same samples and responses, the better has the lower. */
  readonly merit: number | null;
  readonly converged: boolean | null;
  readonly iterations: number | null;
  readonly fitMs: number | null;
  readonly parameters: Readonly<Record<string, ParameterResult>>;
  readonly responses: Readonly<Record<string, ResponseResult>>;
  readonly states: Readonly<Record<string, StateResult>>;
  readonly warnings: readonly string[];
  /** In seconds from their maneuver's start. */
  readonly windows: readonly Window[];
  /** Null until a review, unless the fit is plainly poor. */
  readonly verdict: Verdict | null;
  readonly findings: readonly Pick<Finding, 'kind' | 'message' | 'commands' | 'shift' | 'matters'>[];
  /** Empty until a review. */
  readonly tests: readonly Pick<TestResult, 'name' | 'passed' | 'message'>[];
  /** The trials for which the review's budget did not reach. */
  readonly untried: number;
  /** Every fit that the case keeps, by name. */
  readonly fits: Readonly<Record<string, FitResult>>;
  /** The steps behind these figures. */
  readonly integration: { readonly method: string; readonly stepsPerSample: number } | null;
}

/** A kept fit, as it was when it ended. */
export interface FitResult extends Pick<
  Result,
  | 'cost'
  | 'estimator'
  | 'merit'
  | 'converged'
  | 'iterations'
  | 'parameters'
  | 'warnings'
  | 'windows'
  | 'verdict'
  | 'findings'
  | 'tests'
  | 'untried'
> {
  /** Why it ended. */
  readonly message: string;
  readonly responses: Readonly<Record<string, Pick<ResponseResult, 'rms' | 'rSquared' | 'theil'>>>;
  readonly dataFiles: readonly string[];
  /** Whether those files now hold something else. */
  readonly haveDataChanged: boolean;
}

function parametersOf(
  status: Status,
  correctedBounds: readonly (number | null)[] | null,
  { standings }: Review,
  { model }: Workspace,
): Result['parameters'] {
  const bounds = new Map(unknownsOf(status).map(({ name }, i) => [name, correctedBounds?.[i] ?? null]));
  const implied = new Set(model.outline.parameters.filter(({ isImplied }) => isImplied).map(({ name }) => name));
  const listed = status.parameters.filter(({ name, active, value }) => active || value !== 0 || !implied.has(name));
  const results = listed.map(({ name, value, active, bound, each }): [string, ParameterResult] => {
    const accuracyIn = (window: number) => {
      const unknown = estimateName({ name, each }, window);
      const {
        interval = null,
        grade = null,
        dependsOn = null,
      } = standings.find((standing) => standing.name === unknown) ?? {};
      return { correctedBound: bounds.get(unknown) ?? null, interval, grade, dependsOn };
    };
    const result = { value, active, bound, ...accuracyIn(0) };
    return [name, each ? { ...result, each: each.map((own, i) => ({ ...own, ...accuracyIn(i) })) } : result];
  });
  return Object.fromEntries(results);
}

const judgementOf = ({
  verdict,
  findings,
  tests,
  untried,
}: Review): Pick<Result, 'verdict' | 'findings' | 'tests' | 'untried'> => ({
  verdict,
  findings: findings.map(({ kind, message, commands, shift, matters }) => ({
    kind,
    message,
    commands,
    shift,
    matters,
  })),
  tests: tests.map(({ name, passed, message }) => ({ name, passed, message })),
  untried,
});

function fitResultOf(fit: KeptFit, workspace: Workspace): FitResult {
  const { status, cost, merit, warnings, review } = fit;
  const { converged, iterations, message } = fit.ending.outcome;
  return {
    cost,
    estimator: status.options.estimator,
    merit,
    converged,
    iterations,
    message,
    parameters: parametersOf(status, fit.correctedBounds, review, workspace),
    responses: Object.fromEntries(fit.figures.map(({ name, ...figures }) => [name, figures])),
    warnings,
    windows: status.windows,
    ...judgementOf(review),
    dataFiles: status.dataFiles.flatMap(({ file, joined = [] }) => [file, ...joined]),
    haveDataChanged: hasLostItsData(fit, workspace),
  };
}

export function resultOf(evaluation: Evaluation, earlierWarnings: Iterable<string> = []): Result {
  const { workspace, match } = evaluation;
  const { status, data, lastFit, kept } = workspace;
  const account = accountOf(kept);
  const { converged = null, iterations = null, fitMs = null } = lastFit?.outcome ?? {};
  const { estimator } = status.options;
  const { filters, matchesSpectra } = traitsOf(status);
  const responses = status.responses.map(({ name, active, weight, noise }): [string, ResponseResult] => {
    const {
      rms = null,
      rSquared = null,
      theil = null,
      unfilteredRSquared = null,
      wildSamples,
    } = match.figures.find((figures) => figures.name === name) ?? {};
    return [
      name,
      {
        active,
        weight,
        rms,
        rSquared,
        theil,
        ...(filters && { noise: active ? noise : null, unfilteredRSquared }),
        ...(matchesSpectra && {
          bodeCosts: Object.fromEntries(
            evaluation.frequencyResponses.flatMap(({ response, input, model }) =>
              response === name && typeof model?.cost === 'number' ? [[input, model.cost]] : [],
            ),
          ),
        }),
        ...(status.options.loss === 'robust' &&
          data &&
          wildSamples && { wildSamples: wildSamples.map((sample) => momentOf(data, sample)) }),
      },
    ];
  });
  const states = status.states.map(({ name, active, noise, noiseBound }): [string, StateResult] => {
    const rate = match.figures.find((figures) => figures.name === `${name}-rate`);
    const isUsed = active && filters;
    return [
      name,
      {
        active,
        noise: isUsed ? noise : null,
        bound: isUsed ? noiseBound : null,
        ...(rate && { rSquared: rate.rSquared }),
      },
    ];
  });
  const analyses = Object.values(workspace.results);
  const review = reviewOf(evaluation);
  return {
    cost: match.cost,
    estimator,
    merit: match.merit,
    converged,
    iterations,
    fitMs,
    parameters: parametersOf(status, evaluation.correctedBounds, review, workspace),
    responses: Object.fromEntries(responses),
    states: Object.fromEntries(states),
    warnings: [
      ...new Set([
        ...earlierWarnings,
        ...evaluation.warnings,
        ...analyses.flatMap(({ warnings = [] }) => warnings),
        ...(match.failure ? [match.failure.message] : []),
      ]),
    ],
    integration: evaluation.validity.problem && {
      method: evaluation.problem.tuning.steps.method,
      stepsPerSample: stepsPerSample(evaluation.problem),
    },
    windows: status.windows.map(({ maneuver, start, end }) => ({ maneuver, start, end })),
    ...judgementOf(review),
    fits: Object.fromEntries(kept.fits.map((fit) => [fit.name, fitResultOf(fit, workspace)])),
    ...(account.length > 0 && { account }),
    ...(kept.sensors && { calibration: kept.sensors.figures }),
    ...(kept.sensors?.wind && { wind: kept.sensors.wind }),
    ...analyses.reduce((all, { summary }) => ({ ...all, ...summary }), {}),
  };
}
