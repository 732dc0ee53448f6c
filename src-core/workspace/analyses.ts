/** The analyses that the window's views ask for. Each loads its code when first wanted. */
import type { Reporter } from '../base/progress.ts';
import type { AnalysisApi } from '../protocol/messages.ts';
import type { Handlers } from '../protocol/server.ts';
import type { Evaluation } from './evaluation.ts';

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
    const { equationsOf } = await import('../analysis/equations.ts');
    return equationsOf(problem);
  },
  async modes({ problem }, report, window) {
    const { analyseModes } = await import('../analysis/modes.ts');
    const { modes, caveats } = analyseModes(problem, window, report('Linearizing'));
    return { modes, caveats };
  },
};

/** A handler of the protocol for each analysis. */
export function analysisHandlers(handle: (name: keyof AnalysisApi, args: never[]) => unknown): Handlers<AnalysisApi> {
  const names = Object.keys(ANALYSES) as (keyof AnalysisApi)[];
  const handlers = names.map((name) => [name, (...args: never[]) => handle(name, args)]);
  return Object.fromEntries(handlers) as Handlers<AnalysisApi>;
}
