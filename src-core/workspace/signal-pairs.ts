/** The two signals of a frequency response. */
import { pairOfTable } from '../analysis/frequency-response.ts';
import { indexOfName, keyOf } from '../base/names.ts';
import { columnOf } from '../estimators/problem/columns.ts';
import type { SuggestedPair } from '../protocol/frequency.ts';
import { spectrumOf } from '../signal/fourier.ts';
import { leadOf } from '../signal/leading.ts';
import { partOf, travelOf } from '../signal/series.ts';
import { samplesOfEach } from '../status/windows.ts';
import { namedColumn, recordingsOf } from './data.ts';
import type { Evaluation } from './evaluation.ts';
import type { Workspace } from './workspace.ts';

const known = new WeakMap<Float64Array, Float64Array>();

/** A signal of the model, or else a column, without the samples that were only interpolated. */
export function measuredColumn(workspace: Workspace, typed: string): { name: string; values: Float64Array } {
  const { name, values } = namedColumn(workspace, typed);
  if (workspace.data?.signals.has(keyOf(name))) return { name, values: columnOf(workspace.data, name, false) };
  let real = known.get(values);
  if (real) return { name, values: real };
  let offset = 0;
  for (const { columns, time } of recordingsOf(workspace)) {
    const isReal = columns.find((column) => keyOf(column.name) === keyOf(name))?.realSamples?.();
    for (let i = 0; isReal && i < time.length; i++) if (!isReal[i]) (real ??= values.slice())[offset + i] = NaN;
    offset += time.length;
  }
  known.set(values, real ?? values);
  return { name, values: real ?? values };
}

const [MOST_COLUMNS, MOST_SAMPLES] = [12, 50_000];

/** The pair in which the input most clearly leads: among the model's controls and responses, or else among the columns. */
export function suggestedPairOf({ workspace, validity }: Evaluation): SuggestedPair | null {
  const { data, model, status } = workspace;
  if (data?.frequencyTable) return { ...pairOfTable(validity.problem), isTable: true };
  const window = samplesOfEach(status.windows, data).at(0);
  if (!data || !window) return null;
  const part = { first: window.first, last: Math.min(window.last, window.first + MOST_SAMPLES) };
  const moving = (items: readonly { name: string }[]) =>
    items
      .slice(0, MOST_COLUMNS)
      .map(({ name }) => namedColumn(workspace, name))
      .filter(({ values }) => travelOf(partOf(values, part)) > 0);
  const supplied = (items: readonly { name: string }[]) =>
    moving(items.filter(({ name }) => data.signals.has(keyOf(name))));
  const firstOf = <Item>(...choices: (() => Item[])[]) =>
    choices.reduce<Item[]>((found, choice) => (found.length > 0 ? found : choice()), []);
  const columns = () => moving(recordingsOf(workspace)[0].columns);
  const read = validity.problem?.kernel.signals ?? [];
  const inputs = firstOf(
    () => supplied(model.outline.controls.filter(({ name }) => indexOfName(read, name) >= 0)),
    () => supplied(model.outline.controls),
    columns,
  );
  const responses = firstOf(
    () => supplied(status.responses.filter(({ active }) => active)),
    () => supplied(status.responses),
    columns,
  );
  const spectrum = (values: Float64Array) => spectrumOf(data.time, values, part);
  const best = inputs
    .flatMap((input) =>
      responses
        .filter(({ name }) => keyOf(name) !== keyOf(input.name))
        .map((response) => ({ input, response, lead: leadOf(spectrum(input.values), spectrum(response.values)) })),
    )
    .sort((a, b) => b.lead - a.lead)
    .at(0);
  return best ? { response: best.response.name, input: best.input.name, isTable: false } : null;
}
