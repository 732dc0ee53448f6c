/** Keeps a workspace's data in step with its files, mappings and model. */
import { isBadInput, UserError } from '../base/errors.ts';
import { indexOfName, keyOf, unknownName } from '../base/names.ts';
import type { Reporter } from '../base/progress.ts';
import { isSameValue } from '../base/same-value.ts';
import { assemble } from '../data/assemble.ts';
import { readRecording } from '../data/formats/index.ts';
import type { Recording } from '../data/recording.ts';
import type { Mapping, TimeHistory } from '../data/time-history.ts';
import type { Trace } from '../estimators/results.ts';
import { NO_DATA } from '../estimators/validity/validity.ts';
import { withDoubts } from '../flight/signals/sizes.ts';
import { sumOf } from '../linalg/vectors.ts';
import { measuredSignalsOf } from '../model/model.ts';
import { missingValues } from '../signal/series.ts';
import { resetForData, withMeans, withWindows } from '../status/edit.ts';
import { optionsThatChange } from '../status/options.ts';
import type { DataFile, Status } from '../status/status.ts';
import { samplesOf, wholeManeuvers } from '../status/windows.ts';
import type { CaseFiles, OpenFile } from './case-files.ts';
import { withoutFlight } from './kept-results.ts';
import { jointHashOf, type Source, type Workspace } from './workspace.ts';

export async function readSources(
  files: CaseFiles,
  dataFiles: readonly DataFile[],
  report: Reporter,
): Promise<Source[]> {
  const sources: Source[] = [];
  for (const { file, joined = [], options } of dataFiles) {
    const opened: OpenFile[] = [];
    try {
      for (const name of [file, ...joined]) opened.push(files.open(name));
      const progress = report(`Reading ${file}`);
      const recording = await (joined.length > 0
        ? (await import('../data/formats/join.ts')).readJoined(opened, options, progress)
        : readRecording(opened[0], options, progress));
      sources.push({ recording, hash: () => jointHashOf(opened) });
    } finally {
      for (const each of opened) each.close();
    }
  }
  return sources;
}

/** A file's structs are maneuvers, unless a mapping names a column of one of them, as `el_1.q`. */
export function recordingsOf({ sources, status }: Pick<Workspace, 'sources' | 'status'>): Recording[] {
  return sources.map(({ recording }) => {
    const isNamed = (name: string) =>
      status.mappings.some(({ expression }) => keyOf(expression).includes(`"${keyOf(name)}.`));
    return recording.sideBySide && recording.partNames?.some(isNamed) ? recording.sideBySide() : recording;
  });
}

/** A column of the data files as it is, before mapping and conversion. */
export function columnTrace(workspace: Workspace, typed: string): Trace {
  const columns = recordingsOf(workspace).at(0)?.columns ?? [];
  const column = columns[indexOfName(columns, typed)];
  if (!column)
    throw new UserError(
      unknownName(
        'column',
        typed,
        columns.map(({ name }) => name),
      ),
    );
  return { name: column.name, unit: column.unit, values: joinedColumn(workspace, column.name) };
}

export function joinedColumn(workspace: Workspace, name: string): Float64Array {
  const joined = missingValues(sumOf(recordingsOf(workspace).map(({ time }) => time.length)));
  let offset = 0;
  for (const recording of recordingsOf(workspace)) {
    joined.set(recording.columns.find((column) => keyOf(column.name) === keyOf(name))?.values() ?? [], offset);
    offset += recording.time.length;
  }
  return joined;
}

const knownColumns = new WeakMap<TimeHistory, Map<string, Trace>>();

/** A signal of the model, or else a column. It is the same array each time, so that its transforms are kept. */
export function namedColumn(workspace: Workspace, typed: string): Omit<Trace, 'unit'> {
  const { data, model } = workspace;
  const [declared, signal] = [measuredSignalsOf(model.outline), data?.signals.get(keyOf(typed))];
  if (signal) return { name: declared[indexOfName(declared, typed)].name, values: signal.values };
  const known = (data && knownColumns.get(data)) ?? new Map<string, Trace>();
  const trace = known.get(keyOf(typed)) ?? columnTrace(workspace, typed);
  if (data) knownColumns.set(data, known.set(keyOf(typed), trace));
  return trace;
}

function assembleWith(workspace: Workspace, mappings: readonly Mapping[]): TimeHistory {
  const [recordings, { gap, reference }] = [recordingsOf(workspace), workspace.status.options];
  const wanted = measuredSignalsOf(workspace.model.outline);
  const data = withDoubts(assemble(recordings, wanted, mappings, gap), wanted);
  const isThere =
    reference !== 'none' && (data.signals.has(keyOf(reference)) || indexOfName(recordings[0].columns, reference) >= 0);
  return isThere ? { ...data, reference: namedColumn({ ...workspace, data }, reference).values } : data;
}

/** A mapping that these files cannot serve stays in the status for the next flight, unused, with a warning. */
export function assembleData(workspace: Workspace): TimeHistory | null {
  if (workspace.sources.length === 0) return null;
  const attempt = (mappings: readonly Mapping[]): TimeHistory | UserError => {
    try {
      return assembleWith(workspace, mappings);
    } catch (error) {
      if (isBadInput(error)) return error;
      throw error;
    }
  };
  const whole = attempt(workspace.status.mappings);
  if (!(whole instanceof UserError)) return whole;
  const warnings: string[] = [];
  const isSignal = ({ signal }: Mapping) => indexOfName(measuredSignalsOf(workspace.model.outline), signal) >= 0;
  // An intermediate result fails only in the mapping that uses it.
  const usable = workspace.status.mappings.filter((mapping) => !isSignal(mapping));
  for (const mapping of workspace.status.mappings.filter(isSignal)) {
    const result = attempt([...usable, mapping]);
    if (result instanceof UserError) warnings.push(`The mapping of ${mapping.signal} is not used: ${result.message}`);
    else usable.push(mapping);
  }
  const data = assembleWith(workspace, usable);
  return { ...data, warnings: [...warnings, ...data.warnings] };
}

/** Whether the two make the same data of the same files. */
export const haveSameDataSettings = (a: Status, b: Status): boolean =>
  isSameValue(a.mappings, b.mappings) &&
  isSameValue(optionsThatChange('data', a.options), optionsThatChange('data', b.options));

export function dataOf({ data }: Workspace): TimeHistory {
  if (!data) throw new UserError(NO_DATA.message);
  return data;
}

/** As after `read`: the windows are the whole maneuvers, and the averages are those of the new data. Results stay with their flight. */
export function withSources(
  workspace: Workspace,
  dataFiles: readonly DataFile[],
  sources: readonly Source[],
): Workspace {
  const isSameFlight = dataFiles.at(0)?.file === workspace.status.dataFiles.at(0)?.file;
  const kept = isSameFlight ? workspace.kept : withoutFlight(workspace.kept);
  const next = { ...workspace, sources, kept, status: { ...workspace.status, dataFiles } };
  const data = assembleData(next);
  return { ...next, data, status: data ? resetForData(next.status, next.model.outline, data) : next.status };
}

/** The same files after a change of mapping, gap or model. Windows and averages that still hold are kept. */
export function reassembled(workspace: Workspace): Workspace {
  const data = assembleData(workspace);
  const { status, model, data: before } = workspace;
  if (!data) return workspace;
  if (!isSameValue(data.maneuvers, before?.maneuvers))
    return { ...workspace, data, status: resetForData(status, model.outline, data) };
  const hasChanged = (signal: string) =>
    data.signals.get(keyOf(signal))?.mean !== before?.signals.get(keyOf(signal))?.mean;
  return { ...workspace, data, status: withMeans(status, model.outline, data, hasChanged) };
}

/** Takes the status as it is, except for windows that the data cannot hold. */
export function withFittingWindows(workspace: Workspace): Workspace {
  const { status, data } = workspace;
  if (!data || (status.windows.length > 0 && status.windows.every((window) => samplesOf(window, data))))
    return workspace;
  return { ...workspace, status: withWindows(status, wholeManeuvers(data)) };
}

export const setupOf = (workspace: Workspace) => ({ ...workspace, data: dataOf(workspace) });
