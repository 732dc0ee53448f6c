/** The files of `bode`. */
import { UserError } from '../base/errors.ts';
import { extensionOf } from '../base/file-names.ts';
import { bodeSvg } from '../charts/bode.ts';
import { encodeMat } from '../data/formats/mat/write.ts';
import type { FrequencyResponse } from '../protocol/frequency.ts';
import { asColumn, jsonText } from './matrices.ts';

export function frequencyResponseFile(file: string, found: FrequencyResponse): string | Uint8Array {
  const { frequency, gain, phase, coherence, gainBound, phaseBound, model } = found;
  const columns = Object.entries({
    frequency,
    gain,
    phase,
    coherence,
    gainBound,
    phaseBound,
    ...(model && { modelGain: model.gain, modelPhase: model.phase }),
  });
  switch (extensionOf(file)) {
    case '.svg':
      return bodeSvg(found);
    case '.json':
      return jsonText({ version: 1, ...found });
    case '.mat':
      return encodeMat(Object.fromEntries(columns.map(([name, values]) => [name, asColumn(values)])));
    case '.csv':
      return [columns.map(([name]) => name), ...frequency.map((_, i) => columns.map(([, values]) => values[i]))]
        .map((row) => `${row.join()}\n`)
        .join('');
    default:
      throw new UserError(`bode writes .svg, .csv, .json or .mat, so it cannot write ${file}.`);
  }
}
