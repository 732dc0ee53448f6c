/** The equations as x' = A x + B u, y = C x + D u about a trim. */
import { UserError } from '../../base/errors.ts';
import { keyOf } from '../../base/names.ts';
import { measuredKey, PointEquations, type Quantity } from '../../dynamics/point-equations.ts';
import { slopesOf } from '../../least-squares/root.ts';
import type { Model } from '../../model/model.ts';
import type { Status } from '../../status/status.ts';
import type { LinearModel } from '../linearize.ts';
import type { Trim } from './trim.ts';

/** In the states and responses that are active in `status`. Central differences are good to about eight digits. */
export function linearizeAtTrim(model: Model, status: Status, trim: Trim): LinearModel {
  const [states, outputs] = [status.states, status.responses].map((list) =>
    list.filter(({ active }) => active).map(({ name }) => name),
  );
  if (states.length === 0) throw new UserError('No state is active, so there are no modes: use state NAME +on.');
  const equations = new PointEquations(model, trim.status);
  const rows = [
    ...states.map((name): Quantity => ({ kind: 'der', name })),
    ...outputs.map((name): Quantity => ({ kind: 'output', name })),
  ];
  const read = rows.flatMap((row) => equations.keysOf(row));
  const inputs = model.outline.controls.map(({ name }) => name).filter((name) => read.includes(keyOf(name)));
  const keys = [...states, ...inputs].map(keyOf);
  const [at, valuesAt] = [keys.map((key) => trim.point.get(key) ?? 0), equations.functionOf(rows)];
  // A state's measurement stays where it is when the state moves.
  const point = new Map([...trim.point, ...states.map((name, i) => [measuredKey(name), at[i]] as const)]);
  const columns = slopesOf((values) => (keys.forEach((key, i) => point.set(key, values[i])), valuesAt(point)), at);
  if (!columns.flat().every(Number.isFinite)) throw new UserError('The equations have no finite slope at the trim.');
  const matrix = rows.map((_, row) => columns.map((column) => Number(column[row].toPrecision(8))));
  const [ofRates, ofOutputs] = [matrix.slice(0, states.length), matrix.slice(states.length)];
  return {
    states,
    inputs,
    outputs,
    A: ofRates.map((row) => row.slice(0, states.length)),
    B: ofRates.map((row) => row.slice(states.length)),
    C: ofOutputs.map((row) => row.slice(0, states.length)),
    D: ofOutputs.map((row) => row.slice(states.length)),
    x0: at.slice(0, states.length),
    u0: at.slice(states.length),
  };
}
