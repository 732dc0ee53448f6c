/** The active equations as x' = A x + B u, y = C x + D u about a window's mean condition, without feedback. */
import { UserError } from '../base/errors.ts';
import { indexOfName } from '../base/names.ts';
import type { Progress } from '../base/progress.ts';
import { openLoopOf } from '../estimators/problem/open-loop.ts';
import { meanPointOf, simulationThatFollows } from '../estimators/problem/operating-point.ts';
import { variablesAt } from '../estimators/passes/pass.ts';
import type { Problem } from '../estimators/problem/problem.ts';
import { simulate } from '../estimators/table.ts';
import { runsFree } from '../estimators/traits.ts';

export interface LinearModel {
  readonly states: readonly string[];
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
  readonly A: number[][];
  readonly B: number[][];
  readonly C: number[][];
  readonly D: number[][];
  /** The point about which it holds. */
  readonly x0: readonly number[];
  readonly u0: readonly number[];
}

/** Finite differences are good to no more than ten digits, and an exported file is easier to read without the rest. */
const rounded = (slope: number): number => Number(slope.toPrecision(10));

export function linearize(posed: Problem, windowIndex: number, progress: Progress, values = posed.start): LinearModel {
  const fitted = { ...posed, start: values };
  const problem = runsFree(posed.traits) ? fitted : openLoopOf(fitted);
  const { kernel, states, responses, setup } = problem;
  const window = problem.windows[windowIndex];
  if (states.length === 0) throw new UserError('No state is active, so there are no modes: use state NAME +on.');
  // Output error and filter error have states of their own, and a filter keeps them near the truth even where the model diverges.
  const hasOwnStates = fitted.traits.integrates;
  const point = meanPointOf(problem, window, () =>
    hasOwnStates ? simulate(fitted, 'all', progress) : simulationThatFollows(problem, progress),
  );
  const controls = setup.model.outline.controls
    .map(({ name }) => ({
      name,
      slot: kernel.signals.findIndex((use) => use.role === 'input' && indexOfName([use], name) === 0),
    }))
    .filter(({ slot }) => slot >= 0);

  const slopes = kernel.slopesAt(variablesAt(window, problem.start), point);
  const [byState, byControl] = [slopes.state, controls.map(({ slot }) => slopes.signals[slot])];
  if (![...byState, ...byControl].flat().every(Number.isFinite)) {
    throw new UserError(`The equations have no finite slope at the mean condition of window ${windowIndex + 1}.`);
  }
  const rowsOf = (columns: number[][], first: number, count: number) =>
    Array.from({ length: count }, (_, row) => columns.map((column) => rounded(column[first + row])));
  return {
    states: states.map(({ name }) => name),
    inputs: controls.map(({ name }) => name),
    outputs: responses.map(({ name }) => name),
    A: rowsOf(byState, 0, states.length),
    B: rowsOf(byControl, 0, states.length),
    C: rowsOf(byState, states.length, responses.length),
    D: rowsOf(byControl, states.length, responses.length),
    x0: point.state,
    u0: controls.map(({ slot }) => point.signals[slot]),
  };
}
