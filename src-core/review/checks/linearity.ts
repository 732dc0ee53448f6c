/** Looks for curvature in each equation that is a sum of free parameters times variables. */
import { equationsOf } from '../../analysis/term-targets.ts';
import { LIMITS } from '../../base/limits.ts';
import { withTuning } from '../../estimators/problem/problem.ts';
import { poseProblem } from '../../estimators/table.ts';
import { namesIn } from '../../model/expression.ts';
import { parseModel } from '../../model/parse.ts';
import { candidateTerms, findTarget, textWithTerms } from '../../model/terms.ts';
import { alignedWith } from '../../status/edit.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import type { Check } from '../check.ts';
import { marginFor, screen } from '../screening.ts';

const MOST_VARIABLES = 4;
const MOST_EQUATIONS = 8;

/** The remedy writes a model file, which only the user's own command may do. */
export const checkLinearity: Check = ({ problem, fitted, progress }) => {
  const { model, status, data } = problem.setup;
  if (!('equations' in model) || !fitted || fitted.isPoor) return [];
  const equations = equationsOf(problem)
    .targets.filter(({ variables }) => variables.length > 0 && variables.length <= MOST_VARIABLES)
    .slice(0, MOST_EQUATIONS)
    .map(({ name, variables }, i) => ({
      variables,
      target: name,
      terms: candidateTerms(model, `term${i}`, variables, 2).slice(variables.length),
    }));
  const text = textWithTerms(model, ...equations);
  const names = equations.flatMap(({ terms }) => terms.map(({ parameter }) => parameter));
  if (names.length === 0 || text.length > LIMITS.textFileBytes) return [];
  const wider = parseModel(text, model.file);
  const aligned = alignedWith(wider.outline, status);
  const parameters = aligned.parameters.map((each) => (names.includes(each.name) ? { ...each, active: false } : each));
  const best = screen(
    withTuning(poseProblem({ model: wider, data, status: { ...aligned, parameters } }), problem.tuning),
    names,
    progress,
  ).at(0);
  if (!best || best.gain < marginFor(names.length, 1) * fitted.colour) return [];
  const freed = parameters.map((each) => (each.name === best.name ? { ...each, active: true } : each));
  return equations.flatMap(({ target, variables, terms }) =>
    terms
      .filter(({ parameter }) => parameter === best.name)
      .map(({ text }) => ({
        kind: 'nonlinear',
        about: `${text} in ${target}`,
        commands: null,
        variant: (workspace: Workspace) => ({ ...workspace, model: wider, status: { ...aligned, parameters: freed } }),
        added: 1,
        redefined: [findTarget(model, target).expression ?? []].flat().flatMap(namesIn),
        freed: best.name,
        candidates: names.length,
        message: `${target} may not be linear: a term in ${text} would improve the fit. Try terms ${target} ${variables.join(' ')}.`,
      })),
  );
};
