/** The analyses that the window's views ask for. */
import { frequencyResponseOf, tabledResponseOf } from '../analysis/frequency-response.ts';
import type { Progress, Reporter } from '../base/progress.ts';
import { NO_DATA, refusal } from '../estimators/validity/validity.ts';
import type { FrequencyResponse } from '../protocol/frequency.ts';
import type { AnalysisApi } from '../protocol/messages.ts';
import type { Handlers } from '../protocol/server.ts';
import type { Evaluation } from './evaluation.ts';
import { resultViewsOf } from './workspace.ts';
import { measuredColumn, suggestedPairOf } from './signal-pairs.ts';

type Analyses = {
  [Name in keyof AnalysisApi]: (
    evaluation: Evaluation,
    report: Reporter,
    ...args: Parameters<AnalysisApi[Name]>
  ) => Promise<ReturnType<AnalysisApi[Name]>>;
};

export const ANALYSES: Analyses = {
  async residuals({ problem }, report) {
    const { analyseResiduals } = await import('../analysis/residuals.ts');
    return analyseResiduals(problem, report('Analysing residuals'));
  },
  async equations({ problem }) {
    const { equationsOf } = await import('../analysis/term-targets.ts');
    return equationsOf(problem);
  },
  async identifyNeeds({ workspace }) {
    const { needsOf, presetsToIdentify } = await import('./identify-needs.ts');
    return needsOf(workspace, presetsToIdentify(workspace));
  },
  async survey({ workspace }) {
    const { surveyOf } = await import('./survey.ts');
    return surveyOf(workspace);
  },
  suggestedPair: (evaluation) => Promise.resolve(suggestedPairOf(evaluation)),
  frequencyResponse: (evaluation, report, response, input) =>
    Promise.resolve(bodeOf(evaluation, response, input, true, report('Finding the frequency response'))),
  async coefficients({ workspace }, report, variable) {
    const { coefficientsOf } = await import('../flight/envelope/coefficient-plots.ts');
    const { data, kept } = workspace;
    return data && coefficientsOf({ ...workspace, data }, variable, kept.sensors, report('Measuring the coefficients'));
  },
  async modes(evaluation, report, window) {
    const { trim } = resultViewsOf(evaluation.workspace);
    if (window === 0 && trim) return (await import('./trims.ts')).modesViewAtTrim(evaluation.workspace, trim);
    const { analyseModes } = await import('../analysis/modes.ts');
    const { modes, caveats } = analyseModes(evaluation.problem, window || 1, report('Linearizing'));
    return { modes, caveats };
  },
};

export function bodeOf(
  { workspace, validity }: Evaluation,
  response: string,
  input: string,
  isWide: boolean,
  progress: Progress,
): FrequencyResponse {
  const { data } = workspace;
  if (!data) throw refusal([NO_DATA]);
  if (data.frequencyTable)
    return tabledResponseOf({ ...workspace, data }, validity.problem, data.frequencyTable, isWide);
  const pair = { response: measuredColumn(workspace, response), input: measuredColumn(workspace, input) };
  return frequencyResponseOf({ ...workspace, data }, validity.problem, pair, isWide, progress);
}

/** A handler of the protocol for each analysis. */
export function analysisHandlers(handle: (name: keyof AnalysisApi, args: never[]) => unknown): Handlers<AnalysisApi> {
  const names = Object.keys(ANALYSES) as (keyof AnalysisApi)[];
  const handlers = names.map((name) => [name, (...args: never[]) => handle(name, args)]);
  return Object.fromEntries(handlers) as Handlers<AnalysisApi>;
}
