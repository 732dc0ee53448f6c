/**
 * Looks for curvature in each equation that is a sum of free parameters times variables. The further terms are taken about
 * the level at which each variable rests, so that the old parameters become the slopes there, and can be compared.
 */
import { equationsOf } from '../../analysis/term-targets.ts';
import { LIMITS } from '../../base/limits.ts';
import { indexOfName, keyOf } from '../../base/names.ts';
import { formatNumber } from '../../base/numbers.ts';
import { controlsOf, type Problem, withTuning } from '../../estimators/problem/problem.ts';
import { poseProblem } from '../../estimators/table.ts';
import { namesIn } from '../../model/expression.ts';
import type { Equations, Model } from '../../model/model.ts';
import { parseModel } from '../../model/parse.ts';
import { candidateTerms, findTarget, textWithTerms } from '../../model/terms.ts';
import { medianOf, partOf } from '../../signal/series.ts';
import { alignedWith } from '../../status/edit.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import type { Check } from '../check.ts';
import { marginFor, screen } from '../screening.ts';

/** Products are tried only in an equation with at most this many variables, since their number grows as its square. */
const MOST_FOR_PRODUCTS = 4;
const MOST_EQUATIONS = 8;

/** It proposes no commands: the remedy would write a model file, which only the user's own command may do. */
export const checkLinearity: Check = ({ problem, fitted, progress }) => {
  const { model, status, data } = problem.setup;
  if (!('equations' in model) || !fitted || fitted.isPoor) return [];
  const equations = equationsOf(problem)
    .targets.filter(({ variables }) => variables.length > 0)
    .slice(0, MOST_EQUATIONS)
    .map(({ name, variables: plain }, i) => {
      // A state may also act through a function, as in k*sin(x).
      const named = [findTarget(model, name).expression ?? []].flat().flatMap(namesIn);
      const variables = [
        ...new Set([
          ...plain,
          ...problem.states.map(({ name }) => name).filter((state) => named.includes(keyOf(state))),
        ]),
      ];
      const signals = new Set(variables.flatMap((variable) => signalBehind(variable, problem, model.equations) ?? []));
      return { variables, target: name, terms: furtherTerms(problem, model, `term${i}`, [...signals]) };
    });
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
      .map(({ title, isCube }) => ({
        kind: 'nonlinear',
        about: `${title} in ${target}`,
        commands: null,
        variant: (workspace: Workspace) => ({ ...workspace, model: wider, status: { ...aligned, parameters: freed } }),
        added: 1,
        freed: best.name,
        candidates: names.length,
        message: `${target} may not be linear: a term in ${title} would improve the fit. Try terms ${target} ${variables.join(' ')}${isCube ? ' order=3' : ''}.`,
      })),
  );
};

/** The first active state or control that a variable is, or is made from. */
function signalBehind(variable: string, problem: Problem, { definitions }: Equations): string | undefined {
  const signals = [...problem.states.map(({ name }) => name), ...controlsOf(problem)];
  const reached = new Set([keyOf(variable)]);
  for (const key of reached) {
    const signal = signals.find((name) => keyOf(name) === key);
    if (signal) return signal;
    const made = definitions.find(({ kind, name }) => kind === 'let' && keyOf(name) === key);
    for (const name of made ? namesIn(made.expression) : []) reached.add(name);
  }
  return undefined;
}

/** Each product of two signals, where they are few, and the cube of each state. */
function furtherTerms(problem: Problem, model: Model, stem: string, signals: readonly string[]) {
  const termsIn = (variables: readonly string[]) => [
    ...(variables.length > MOST_FOR_PRODUCTS ? [] : candidateTerms(model, stem, variables, 2).slice(variables.length)),
    ...variables.flatMap((variable, i) =>
      indexOfName(problem.states, signals[i]) >= 0 ? candidateTerms(model, stem, [variable], 3).slice(2) : [],
    ),
  ];
  const centred = termsIn(signals.map((name) => `${name} - ${formatNumber(restingLevelOf(problem, name), 6)}`));
  return termsIn(signals).map(({ text: title, parameter }, i) => ({
    title,
    parameter,
    text: centred[i].text,
    isCube: title.endsWith('^3'),
  }));
}

/** Zero for a state that is not measured. */
function restingLevelOf({ setup: { data }, windows }: Problem, name: string): number {
  const values = data.signals.get(keyOf(name))?.values;
  return (values && medianOf(windows.map((window) => medianOf(partOf(values, window))))) || 0;
}
