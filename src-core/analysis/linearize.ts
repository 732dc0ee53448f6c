/** The active equations as x' = A x + B u, y = C x + D u about a window's mean condition, without feedback. */
import { UserError } from '../base/errors.ts';
import { indexOfName, keyOf } from '../base/names.ts';
import type { Progress } from '../base/progress.ts';
import { columnOf } from '../estimators/columns.ts';
import { variablesAt } from '../estimators/pass.ts';
import type { Problem } from '../estimators/problem.ts';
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

/** Central differences with this relative step are good to about ten digits. */
const STEP = 1e-5;

export function linearize(
  problem: Problem,
  windowIndex: number,
  progress: Progress,
  values = problem.start,
): LinearModel {
  const { kernel, kernelData, states, responses, setup } = problem;
  const window = problem.windows[windowIndex];
  if (states.length === 0) throw new UserError('No state is active, so there are no modes: use state NAME +on.');
  const isMeasured = (name: string) => setup.data.signals.has(keyOf(name));
  const computed = states.every(({ name }) => isMeasured(name))
    ? []
    : simulate({ ...problem, start: values }, 'responses and states', progress).states;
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
  const slopesTo = (list: number[], i: number): number[] => {
    const middle = list[i];
    const step = STEP * Math.max(Math.abs(middle), 0.01);
    const [above, below] = [step, -step].map((shift) => {
      list[i] = middle + shift;
      const result = kernel.probe(x0, signals, durationOf(setup.data, window) / 2);
      return [...result.rates, ...result.responses];
    });
    list[i] = middle;
    return above.map((value, row) => Number(((value - below[row]) / (2 * step)).toPrecision(10)));
  };
  const byState = states.map((_, i) => slopesTo(x0, i));
  const byControl = controls.map(({ slot }) => slopesTo(signals, slot));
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
