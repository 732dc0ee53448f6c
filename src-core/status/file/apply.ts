/** Lays what a status file says over a status, with the consistency check of the manual's B.23. */
import { UserError } from '../../base/errors.ts';
import { keyOf, nearestName } from '../../base/names.ts';
import { formatNumber } from '../../base/numbers.ts';
import { counted } from '../../base/wording.ts';
import type { TimeHistory } from '../../data/time-history.ts';
import { withinLimits } from '../../least-squares/surface.ts';
import { measuredSignalsOf } from '../../model/model.ts';
import type { ModelOutline } from '../../model/outline.ts';
import { estimatesOf, NO_NOISE, withEstimates, withValue, withWindows } from '../edit.ts';
import type { ParameterStatus, Status, Window } from '../status.ts';
import { samplesOf } from '../windows.ts';
import { CLOCK_TOLERANCE, windowAt } from './clock.ts';
import { type NamedRecord, NO_LIMIT, type StatusContents } from './contents.ts';

/** How far a file's maneuver times, in seconds, and its averages, as a share of their signals' size, may be from the data's. */
const EXACT = { clock: CLOCK_TOLERANCE, average: 1e-6 };
/** Before format 3, logs were resampled in another way, so the same log gave slightly other ends and averages. */
const RESAMPLED_OTHERWISE = { clock: 1, average: 0.05 };
const toleranceFor = ({ format = Infinity }: StatusContents, data: TimeHistory) =>
  data.isResampled && format < 3 ? RESAMPLED_OTHERWISE : EXACT;

const MOST_NAME_WARNINGS = 5;

/** Model, data files, mappings and options are the caller's to apply first, since they decide what the data are. */
export function applyContents(
  base: Status,
  contents: StatusContents,
  outline: ModelOutline,
  data: TimeHistory | null,
): { status: Status; warnings: string[] } {
  const unknown: (NamedRecord & { kind: string; among: readonly { name: string }[] })[] = [];

  function overlay<Item extends { name: string }, Entry extends NamedRecord>(
    kind: string,
    items: readonly Item[],
    records: readonly Entry[],
    apply: (item: Item, record: Entry, index: number) => Item,
  ): Item[] {
    const result = [...items];
    const indices = new Map(items.map(({ name }, i) => [keyOf(name), i]));
    for (const record of records) {
      const index = indices.get(keyOf(record.name));
      if (index === undefined) unknown.push({ ...record, kind, among: items });
      else result[index] = apply(result[index], record, index);
    }
    return result;
  }

  const conflict = data ? findConflict(contents, outline, data) : 'there are no data yet';
  const windows = conflict === undefined && data ? windowsIn(contents, data) : [];
  const windowCount = Math.max(windows?.length || base.windows.length, 1);

  let parameters = base.parameters.map((old) =>
    contents.isComplete ? { ...old, min: null, max: null, prior: null, each: null } : old,
  );
  parameters = overlay(
    'parameter',
    parameters,
    contents.parameters,
    (old, { predicted = old.predicted, value, active = old.active, bound }) => {
      const valued = value === undefined ? old : withValue(old, value);
      return { ...valued, predicted, active, change: 0, bound: bound === undefined ? valued.bound : bound || null };
    },
  );
  parameters = overlay('parameter', parameters, contents.limits, (old, { min, max }) => ({ ...old, min, max }));
  parameters = overlay('parameter', parameters, contents.priors, (old, { prior }) => ({ ...old, prior }));
  parameters = overlay('parameter', parameters, contents.each, (old, { window, value, bound }) => {
    const each = Array.from({ length: windowCount }, (_, i) =>
      i === window - 1 ? { value, bound: bound || null } : (old.each?.[i] ?? old),
    );
    return withEstimates({ ...old, each }, each);
  });

  const startingConstants = base.constants.map((old) => (contents.isComplete ? { ...old, byManeuver: [] } : old));
  const states = overlay(
    'state',
    base.states.map((old) => (contents.isComplete ? { ...old, ...NO_NOISE, isNoiseFixed: false } : old)),
    contents.processNoises,
    (old, { noise, noiseBound, isNoiseFixed }) => ({ ...old, noise, noiseBound, isNoiseFixed }),
  );
  const responses = overlay(
    'response',
    base.responses.map((old) => (contents.isComplete ? { ...old, ...NO_NOISE } : old)),
    contents.sensorNoises,
    (old, { noise, noiseBound }) => ({ ...old, noise, noiseBound }),
  );
  const status: Status = {
    ...base,
    title: contents.title ?? base.title,
    parameters: parameters.map((parameter) => checkedAgainstLimits(parameter, contents.file)),
    constants: overlay('constant', startingConstants, contents.constants, (old, { value = old.value, maneuver }, i) => {
      if (conflict !== undefined && (maneuver !== undefined || outline.constants[i].meanOf !== null)) return old;
      if (maneuver === undefined) return { ...old, value };
      return {
        ...old,
        byManeuver: [...old.byManeuver.filter((other) => other.maneuver !== maneuver), { maneuver, value }],
      };
    }),
    flags: overlay('flag', base.flags, contents.flags, (old, { active = old.active }) => ({ ...old, active })),
    states: overlay('state', states, contents.states, (old, { active = old.active, limit }) => ({
      ...old,
      active,
      limit: limit === undefined ? old.limit : limit >= NO_LIMIT ? null : limit,
    })),
    responses: overlay(
      'response',
      responses,
      contents.responses,
      (old, { active = old.active, weight = old.weight }) => ({ ...old, active, weight }),
    ),
  };

  const { file } = contents;
  const warnings = unknown.slice(0, MOST_NAME_WARNINGS).map(({ kind, name, line, among }) => {
    const nearest = nearestName(
      name,
      among.map((item) => item.name),
    );
    return `${file}:${line}: the model has no ${kind} ${name}, so the record was skipped${nearest ? `; did you mean ${nearest}?` : '.'}`;
  });
  if (unknown.length > MOST_NAME_WARNINGS)
    warnings.push(
      `${file}: ${counted(unknown.length - MOST_NAME_WARNINGS, 'more record')} with unknown names were skipped as well.`,
    );
  if (conflict !== undefined)
    warnings.push(
      `${file} is inconsistent with the data (${conflict}), so its windows and avg_ constants were skipped.`,
    );
  if (!windows)
    warnings.push(`${file} has a window that lies within no maneuver of the data, so its windows were skipped.`);
  return {
    status: withWindows(status, windows?.length ? windows : status.windows),
    warnings: [...contents.warnings, ...warnings],
  };
}

function checkedAgainstLimits(parameter: ParameterStatus, file: string): ParameterStatus {
  const outside = estimatesOf(parameter).find(({ value }) => withinLimits(parameter, value) !== value);
  if (!outside) return parameter;
  const { name } = parameter;
  throw new UserError(
    `${file} puts ${name} at ${formatNumber(outside.value)}, outside its limits; mend the file, or use param ${name} min=none max=none.`,
  );
}

/** Why the file cannot have been saved with these data. Records that it lacks contradict nothing. */
function findConflict(contents: StatusContents, outline: ModelOutline, data: TimeHistory): string | undefined {
  const { maneuvers, averages } = contents;
  const tolerance = toleranceFor(contents, data);
  const isNear = (clock: number, sample: number) => Math.abs(clock - data.time[sample]) <= tolerance.clock;
  const haveSameTimes =
    maneuvers.length === data.maneuvers.length &&
    data.maneuvers.every(({ first, last }, i) => isNear(maneuvers[i].start, first) && isNear(maneuvers[i].end, last));
  if (maneuvers.length > 0 && !haveSameTimes) return 'the maneuver times differ';
  const known = new Set(measuredSignalsOf(outline).map(({ name }) => keyOf(name)));
  for (const [key, { name, mean }] of new Map(averages.map((record) => [keyOf(record.name), record]))) {
    const signal = data.signals.get(key) ?? { mean: 0, min: 0, max: 0 };
    const size = Math.max(signal.max - signal.min, Math.abs(signal.mean));
    if (known.has(key) && Math.abs(mean - signal.mean) > tolerance.average * size)
      return `the average of ${name} differs`;
  }
  return undefined;
}

/** Undefined if one of them does not fit the data. */
function windowsIn(contents: StatusContents, data: TimeHistory): Window[] | undefined {
  const { windows, exactWindows } = contents;
  const { clock } = toleranceFor(contents, data);
  const distinct = [...new Map(windows.map((span) => [`${span.start} ${span.end}`, span])).values()];
  const found =
    exactWindows.length > 0
      ? exactWindows.map((window) => {
          const placed = clock === EXACT.clock ? window : onPresentClock(window, contents, data);
          return placed && samplesOf(placed, data) && placed;
        })
      : distinct.map((span) => windowAt(span, data, clock));
  return found.every((window) => window !== undefined) ? found : undefined;
}

/** The same stretch of the flight, in a maneuver whose ends have moved a little since the file was saved. */
function onPresentClock(window: Window, { maneuvers }: StatusContents, data: TimeHistory): Window | undefined {
  const [saved, present] = [maneuvers.at(window.maneuver - 1), data.maneuvers.at(window.maneuver - 1)];
  if (!saved || !present) return window;
  const span = { start: saved.start + window.start, end: saved.start + window.end };
  const placed = windowAt(span, { ...data, maneuvers: [present] }, RESAMPLED_OTHERWISE.clock);
  return placed && { ...placed, maneuver: window.maneuver };
}
