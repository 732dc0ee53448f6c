/** The active equations as x' = A x + B u, y = C x + D u about a window's mean condition, without feedback. */
import { UserError } from '../base/errors.ts';
import { indexOfName, keyOf } from '../base/names.ts';
import type { Progress } from '../base/progress.ts';
import { openLoopOf } from '../estimators/build-problem.ts';
import { columnOf } from '../estimators/columns.ts';
import { variablesAt } from '../estimators/pass.ts';
import type { Problem } from '../estimators/problem.ts';
import { slopesBy } from '../estimators/slopes.ts';
import { simulate } from '../estimators/table.ts';
import { durationOf, meanOver } from '../status/windows.ts';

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

export function linearize(posed: Problem, windowIndex: number, progress: Progress, values = posed.start): LinearModel {
  // Equation error has no states to linearize.
  const problem = posed.options.estimator === 'equation-error' ? openLoopOf(posed) : posed;
  const { kernel, kernelData, states, responses, setup } = problem;
  const window = problem.windows[windowIndex];
  if (states.length === 0) throw new UserError('No state is active, so there are no modes: use state NAME +on.');
  const isMeasured = (name: string) => setup.data.signals.has(keyOf(name));
  const computed = states.every(({ name }) => isMeasured(name))
    ? []
    : simulate({ ...problem, start: values }, 'all', progress).states;
  const x0 = states.map(
    ({ name }, i) => meanOver(isMeasured(name) ? columnOf(setup.data, name, false) : computed[i].values, [window]) || 0,
  );
  const signals = kernelData.columns.map((column) => meanOver(column, [window]) || 0);
  const controls = setup.model.outline.controls
    .map(({ name }) => ({
      name,
      slot: kernel.signals.findIndex((use) => use.role === 'input' && indexOfName([use], name) === 0),
    }))
    .filter(({ slot }) => slot >= 0);

  kernel.setVariables(variablesAt(window, values));
  const point = { state: x0, signals, time: durationOf(setup.data, window) / 2 };
  const byState = states.map((_, i) => slopesBy(kernel, point, 'state', i));
  const byControl = controls.map(({ slot }) => slopesBy(kernel, point, 'signals', slot));
  if (![...byState, ...byControl].flat().every(Number.isFinite)) {
    throw new UserError(`The equations have no finite slope at the mean condition of window ${windowIndex + 1}.`);
  }
  const rowsOf = (columns: number[][], first: number, count: number) =>
    Array.from({ length: count }, (_, row) => columns.map((column) => column[first + row]));
  return {
    states: states.map(({ name }) => name),
    inputs: controls.map(({ name }) => name),
    outputs: responses.map(({ name }) => name),
    A: rowsOf(byState, 0, states.length),
    B: rowsOf(byControl, 0, states.length),
    C: rowsOf(byState, states.length, responses.length),
    D: rowsOf(byControl, states.length, responses.length),
    x0,
    u0: controls.map(({ slot }) => signals[slot]),
  };
}
