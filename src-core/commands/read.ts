import { UserError } from '../base/errors.ts';
import { extensionOf } from '../base/file-names.ts';
import { LIMITS } from '../base/limits.ts';
import { counted, listed } from '../base/wording.ts';
import { quoteWord, splitFileWords, type Word } from '../base/words.ts';
import { READ_OPTIONS } from '../data/formats/index.ts';
import { carriedOver } from '../status/carry-windows.ts';
import { withMeans, withWindows } from '../status/edit.ts';
import { type DataFile, describeDataFile } from '../status/status.ts';
import { wholeManeuvers } from '../status/windows.ts';
import type { CaseFiles } from '../workspace/case-files.ts';
import { assembleData, readSources, withSources } from '../workspace/data.ts';
import { expandedNames, findDataFile, isStatusFile } from '../workspace/folder.ts';
import { proposalsFor } from '../workspace/suggestions.ts';
import type { Source, Workspace } from '../workspace/workspace.ts';
import type { Command, Context } from './command.ts';
import { dataFileFrom, readOptionsFrom, required, takeSwitches } from './grammar/arguments.ts';
import { describeData } from './printing/displays.ts';

export const read: Command = {
  name: 'read',
  words: ['+append', '+join', '+fresh', '+again', ...READ_OPTIONS.map(({ key }) => `${key}=`)],
  canMendStartup: true,
  async run(text, { workspace, files, sessionState, history, report, print, warn }) {
    const { switches, rest } = takeSwitches(splitFileWords(text), [
      { name: 'append' },
      { name: 'join', since: 2 },
      { name: 'fresh', since: 2 },
      { name: 'again', since: 3 },
    ]);
    const appends = (switches.get('append') ?? false) && workspace.data !== null;
    const given = switches.get('join')
      ? joinedFrom(rest, files, appends ? undefined : workspace)
      : dataFileFrom(
          rest,
          switches.get('append') ? undefined : sessionState.defaultDataFile,
          'read [+append] FILE [key=value ...]',
        );
    const named = findDataFile(files, given.file);
    const known = workspace.status.dataFiles.find((other) => files.isSameFile(other.file, named));
    const file = known?.file ?? named;
    if (isStatusFile(files, file))
      throw new UserError(`${file} is a status file, not data; use restore ${quoteWord(file)}.`);
    if (extensionOf(file) === '.do')
      throw new UserError(`${file} is a command file, not data; use do ${quoteWord(file)}.`);
    if (switches.get('again') && !known)
      throw new UserError(`${file} is not one of the present files; read it without +again.`);
    if (appends && known)
      throw new UserError(`${file} is already read; twice the same data would only make the bounds look smaller.`);
    // Reading a file again needs no repeating of what was said about it.
    const isAgain = known && !given.joined && (rest.length === 0 || rest[1]?.joint === '=');
    const keepsOptions = known && !given.joined && !switches.get('fresh') && Object.keys(given.options).length === 0;
    const options = keepsOptions ? known.options : given.options;
    const joined = isAgain ? known.joined : given.joined;
    const dataFile = { file, options, ...(joined?.length && { joined }) };
    const sources = await readSources(files, [dataFile], report);
    const place = known && switches.get('again') ? workspace.status.dataFiles.indexOf(known) : -1;
    let next = appends
      ? appended(workspace, dataFile, sources)
      : place < 0
        ? withSources(workspace, [dataFile], sources)
        : withSources(
            workspace,
            workspace.status.dataFiles.with(place, dataFile),
            workspace.sources.with(place, sources[0]),
          );
    // A plain read resets the windows, as in 2.1.
    if (known && (switches.size > 0 || Object.keys(given.options).length > 0))
      next = withWindowsOf(workspace, next, warn);
    if (next.data) print(`Read ${describeDataFile(dataFile)}${appends ? '; in all' : ''}: ${describeData(next.data)}.`);
    const { parts = [], columns } = sources[0].recording;
    if (parts.length > 1)
      print(
        `Its structs ${listed(parts.map(({ name }) => name))} are maneuvers; maneuvers=NAMES picks some. To have them side by side, map a column such as "${parts[0].name}.${columns.at(0)?.name}".`,
      );
    const proposed = (await proposalsFor(next)).map(({ signal }) => signal);
    if (proposed.length > 0)
      print(`Other columns may supply ${listed(proposed)}: map shows how, and map +auto accepts it.`);
    if (!appends) history.keep(workspace, `read ${file}`);
    if (!appends && place <= 0) sessionState.defaultDataFile = file;
    delete sessionState.startupFaults.data;
    return next;
  },
};

function withWindowsOf({ status, data }: Workspace, next: Workspace, warn: Context['warn']): Workspace {
  if (!data || !next.data) return next;
  const { status: carried, lost } = carriedOver({ status, data }, { status: next.status, data: next.data });
  if (lost > 0) warn(`${counted(lost, 'window')} had no place in the new data; undo brings the old data back.`);
  return { ...next, status: carried };
}

/** One file alone joins the present data. */
function joinedFrom(words: readonly Word[], files: CaseFiles, present: Workspace | undefined): DataFile {
  const usage = 'read +join FILE... [key=value ...]';
  const firstKey = words.findIndex((_, i) => words[i + 1]?.joint === '=');
  const given = words.slice(0, firstKey < 0 ? undefined : firstKey).flatMap(({ text }) => expandedNames(files, text));
  const options = readOptionsFrom(firstKey < 0 ? [] : words.slice(firstKey), usage);
  const [earlier, ...appended] = given.length === 1 ? (present?.status.dataFiles ?? []) : [];
  if (appended.length > 0)
    throw new UserError('Nothing can be joined to files that are appended; use read +append +join FILE FILE.');
  const names = [...(earlier ? [earlier.file, ...(earlier.joined ?? [])] : []), ...given];
  if (names.length > LIMITS.joinedFiles)
    throw new UserError(`That is ${names.length} files, and the limit is ${LIMITS.joinedFiles}.`);
  const twice = names.find((name, i) => names.findIndex((other) => files.pathOf(other) === files.pathOf(name)) < i);
  if (twice) throw new UserError(`${twice} is named twice.`);
  return { file: required(names.at(0), usage), joined: names.slice(1), options: { ...earlier?.options, ...options } };
}

/** Earlier windows stay. Constants that are means are taken again, over all the data. */
function appended(workspace: Workspace, dataFile: DataFile, sources: readonly Source[]): Workspace {
  const { status, model } = workspace;
  const next = {
    ...workspace,
    sources: [...workspace.sources, ...sources],
    status: { ...status, dataFiles: [...status.dataFiles, dataFile] },
  };
  const data = assembleData(next);
  if (!data) return next;
  const added = wholeManeuvers(data).slice(workspace.data?.maneuvers.length);
  return {
    ...next,
    data,
    status: withMeans(withWindows(next.status, [...status.windows, ...added]), model.outline, data),
  };
}
