import { UserError } from '../base/errors.ts';
import { listed } from '../base/names.ts';
import { quoteWord, splitFileWords } from '../base/words.ts';
import { READ_OPTIONS } from '../data/formats/index.ts';
import { withMeans, withWindows } from '../status/edit.ts';
import type { DataFile } from '../status/status.ts';
import { wholeManeuvers } from '../status/windows.ts';
import { assembleData, readSources, withSources } from '../workspace/data.ts';
import { findDataFile, isStatusFile } from '../workspace/folder.ts';
import { proposalsFor } from '../workspace/suggestions.ts';
import type { Source, Workspace } from '../workspace/workspace.ts';
import { dataFileFrom, takeSwitches } from './arguments.ts';
import type { Command } from './command.ts';
import { describeData } from './displays.ts';

export const read: Command = {
  name: 'read',
  words: ['+append', ...READ_OPTIONS.map(({ key }) => `${key}=`)],
  canMendStartup: true,
  async run(text, { workspace, files, sessionState, history, report, print }) {
    const { switches, rest } = takeSwitches(splitFileWords(text), [{ name: 'append' }]);
    const appends = (switches.get('append') ?? false) && workspace.data !== null;
    const given = dataFileFrom(
      rest,
      switches.get('append') ? undefined : sessionState.readFile,
      'read [+append] FILE [key=value ...]',
    );
    const file = findDataFile(files, given.file);
    if (isStatusFile(files, file))
      throw new UserError(`${file} is a status file, not data; use restore ${quoteWord(file)}.`);
    const known = workspace.status.dataFiles.find((other) => files.isSameFile(other.file, file));
    if (appends && known)
      throw new UserError(`${file} is already read; twice the same data would only make the bounds look smaller.`);
    // Reading a file again needs no repeating of what was said about it.
    const dataFile = {
      file,
      options: Object.keys(given.options).length === 0 && known ? known.options : given.options,
    };
    const sources = await readSources(files, [dataFile], report);
    const next = appends ? appended(workspace, dataFile, sources) : withSources(workspace, [dataFile], sources);
    if (next.data) print(`Read ${file}${appends ? '; in all' : ''}: ${describeData(next.data)}.`);
    const proposed = (await proposalsFor(next)).map(({ signal }) => signal);
    if (proposed.length > 0)
      print(`Other columns may supply ${listed(proposed)}: map shows how, and map +auto accepts it.`);
    if (!appends) {
      history.keep(workspace, `read ${file}`);
      sessionState.readFile = file;
    }
    delete sessionState.startupFaults.data;
    return next;
  },
};

/** The windows and constants of the earlier maneuvers stay as they are. */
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
