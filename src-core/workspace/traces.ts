/** A workspace's time histories by name: measured, computed, and the data file's own columns. */
import { UserError } from '../base/errors.ts';
import { keyOf, unknownName } from '../base/names.ts';
import { perSecond } from '../base/wording.ts';
import type { Trace } from '../estimators/results.ts';
import { residualOf, type Simulation, type WantedTraces } from '../estimators/passes/simulate.ts';
import { measurableIn, measuredCoefficient } from '../flight/envelope/coefficients.ts';
import { measuredSignalsOf } from '../model/model.ts';
import { type MeasuredView, Suffix } from '../protocol/traces.ts';
import type { PlotSettings } from '../protocol/views.ts';
import { statisticsOf } from '../signal/series.ts';
import { joinedColumn, recordingsOf, setupOf } from './data.ts';
import type { Evaluation } from './evaluation.ts';
import type { Inputs } from './workspace.ts';

export const tracesFor = ({ states, disturbance }: PlotSettings): WantedTraces =>
  states || disturbance ? 'all' : 'responses';

export function measuredViewOf({ model, data }: Inputs): MeasuredView | null {
  if (!data) return null;
  const signals = measuredSignalsOf(model.outline).flatMap(({ name, unit, kind }) => {
    const signal = data.signals.get(keyOf(name));
    return signal
      ? {
          name,
          unit,
          kind: kind === 'state' ? 'extra' : kind,
          values: signal.values,
          source: signal.source,
          hasKnownUnit: signal.hasKnownUnit,
        }
      : [];
  });
  const band = data.frequencyTable && statisticsOf(data.frequencyTable.frequency);
  return { time: data.time, maneuvers: data.maneuvers, signals, ...(band && { tableBand: [band.min, band.max] }) };
}

/** By key, each trace's name and a way to get it. A model's signal hides a column of the same name. */
export function traceCatalog(evaluation: Evaluation): Map<string, { name: string; get: () => Trace }> {
  const { workspace, validity } = evaluation;
  const catalog = new Map<string, { name: string; get: () => Trace }>();
  const add = (name: string, unit: string, values: () => Float64Array): void => {
    if (!catalog.has(keyOf(name))) catalog.set(keyOf(name), { name, get: () => ({ name, unit, values: values() }) });
  };
  let simulation: Simulation | undefined;
  const simulated = () => (simulation ??= evaluation.simulate('all'));
  for (const { name, unit, values } of measuredViewOf(workspace)?.signals ?? []) add(name, unit, () => values);
  validity.problem?.responses.forEach(({ name, unit }, i) => {
    add(name + Suffix.response, unit, () => simulated().responses[i].values);
    add(name + Suffix.residual, unit, () => residualOf(evaluation.problem, simulated().responses[i]));
  });
  validity.problem?.states.forEach(({ name, unit }, i) =>
    add(name + Suffix.state, unit, () => simulated().states[i].values),
  );
  if (validity.problem?.traits.filters) {
    const none = new Float64Array();
    validity.problem.responses.forEach(({ name, unit }, i) =>
      add(name + Suffix.unfiltered, unit, () => simulated().responses[i].unfiltered ?? none),
    );
    validity.problem.states.forEach(({ name, unit }, i) =>
      add(name + Suffix.disturbance, perSecond(unit), () => simulated().states[i].disturbance ?? none),
    );
  }
  for (const name of measurableIn(workspace)) add(name, '', () => measuredCoefficient(setupOf(workspace), name));
  for (const { name, unit } of recordingsOf(workspace).at(0)?.columns ?? [])
    add(name, unit, () => joinedColumn(workspace, name));
  return catalog;
}

export function findTrace(catalog: ReturnType<typeof traceCatalog>, name: string): { name: string; get: () => Trace } {
  const entry = catalog.get(keyOf(name));
  if (!entry)
    throw new UserError(
      unknownName(
        'signal',
        name,
        [...catalog.values()].map((each) => each.name),
      ),
    );
  return entry;
}
