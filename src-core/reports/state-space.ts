/** The files of `modes FILE`. */
import type { LinearModel } from '../analysis/linearize.ts';
import { csvCell } from '../base/csv.ts';
import { UserError } from '../base/errors.ts';
import { extensionOf } from '../base/file-names.ts';
import { indexOfName } from '../base/names.ts';
import { encodeMat } from '../data/formats/mat/write.ts';
import type { Declaration, ModelOutline } from '../model/outline.ts';
import type { Mode } from '../protocol/results.ts';
import { asColumn, asMatrix, jsonText } from './matrices.ts';

export function stateSpaceFile(
  file: string,
  model: LinearModel,
  modes: readonly Mode[],
  outline: ModelOutline,
): string | Uint8Array {
  const { states, inputs, outputs, A, B, C, D, x0, u0 } = model;
  const unitsOf = (names: readonly string[], declared: readonly Declaration[]) =>
    names.map((name) => declared[indexOfName(declared, name)].unit);
  const units = {
    stateUnits: unitsOf(states, outline.states),
    inputUnits: unitsOf(inputs, outline.controls),
    outputUnits: unitsOf(outputs, outline.responses),
  };
  switch (extensionOf(file)) {
    case '.json':
      return jsonText({ version: 1, ...model, ...units, modes });
    case '.mat':
      return encodeMat({
        states,
        inputs,
        outputs,
        ...units,
        x0: asColumn(x0),
        u0: asColumn(u0),
        A: asMatrix(A),
        B: asMatrix(B, inputs.length),
        C: asMatrix(C, states.length),
        D: asMatrix(D, inputs.length),
      });
    case '.csv': {
      const rows = [
        ['row', ...states, ...inputs].map(csvCell),
        ...states.map((name, i) => [csvCell(`der(${name})`), ...A[i], ...B[i]]),
        ...outputs.map((name, i) => [csvCell(name), ...C[i], ...D[i]]),
      ];
      return rows.map((cells) => `${cells.join(',')}\n`).join('');
    }
    default:
      throw new UserError(`modes writes .mat, .json or .csv, so it cannot write ${file}.`);
  }
}
