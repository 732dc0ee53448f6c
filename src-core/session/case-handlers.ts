/** Answers the window's questions about an open case. */
import { isBadInput, UserError } from '../base/errors.ts';
import { nameOf } from '../base/file-names.ts';
import { quoteWord } from '../base/words.ts';
import type { Context } from '../commands/command.ts';
import { modelWriting, unusedModelFile, writeModel } from '../commands/models/model-file.ts';
import { reportOf } from '../commands/report.ts';
import { parseLine, runSilently } from '../commands/running/run-command.ts';
import { COMMANDS } from '../commands/table.ts';
import { parseModel } from '../model/parse.ts';
import type { CaseApi } from '../protocol/messages.ts';
import type { Handlers } from '../protocol/server.ts';
import { ANALYSES, analysisHandlers } from '../workspace/analyses.ts';
import { columnTrace, dataOf, recordingsOf } from '../workspace/data.ts';
import { NO_RESULTS } from '../workspace/kept-results.ts';
import { isModule, ownModelFile } from '../workspace/models.ts';
import { workOfEntry, workspaceOf } from '../workspace/revert.ts';
import { presetsFor, proposalsFor, recordedConstants } from '../workspace/suggestions.ts';
import { findTrace, traceCatalog } from '../workspace/traces.ts';
import type { Workspace } from '../workspace/workspace.ts';
import type { Permitted } from '../workspace/write-gate.ts';
import { refitted } from './live-fit.ts';
import type { Session } from './session.ts';

/** The commands that a drag sends. They only edit the status, so their effect can be shown and then dropped. */
const PREVIEWABLE = ['param', 'const', 'response', 'set'];

export function caseHandlers(session: Session): Handlers<CaseApi> {
  const { messenger, evaluation, history, environment } = session;
  const handlers: Handlers<CaseApi> = {
    command: (line) => session.execute(line),
    gesture: (lines, permitted = []) => session.gesture(lines, permitted),
    preview: async (line) =>
      session.present(line === null ? session.workspace : await previewOf(line, session.context()), line !== null),
    signal: (name) => findTrace(traceCatalog(evaluation()), name).get(),
    column: (name) => columnTrace(session.workspace, name),
    signalNames: () => [...traceCatalog(evaluation()).values()].map(({ name }) => name),
    async importView() {
      const { workspace } = session;
      dataOf(workspace);
      const { file, format, time, columns, parts = [], partNames = [] } = recordingsOf(workspace)[0];
      return {
        file,
        format,
        sampleCount: time.length,
        columns: columns.map(({ name, unit }) => ({ name, unit })),
        constants: await recordedConstants(workspace),
        parts: partNames.map((name) => ({ name, isChosen: parts.some((part) => part.name === name) })),
        proposals: await proposalsFor(workspace),
        presets: (await presetsFor(workspace)).map(({ name, description, isOffered, mappings }) => ({
          name,
          description,
          fits: isOffered && mappings.length > 0,
        })),
      };
    },
    report: () => reportOf({ ...session.context(), warn: () => undefined }),
    history: () => history.list(),
    async historyEntry(id) {
      const entry = history.find(String(id));
      const { status, data } = session.workspace;
      const onPresentData = {
        ...workOfEntry(entry),
        kept: NO_RESULTS,
        status: { ...entry.status, dataFiles: status.dataFiles },
      };
      try {
        const { workspace } = await workspaceOf(onPresentData, session.workspace, {
          files: environment.files,
          report: messenger.report,
          withOldModel: true,
        });
        return {
          entry,
          computed:
            workspace.data?.time.length === data?.time.length ? evaluation(workspace).simulate('responses') : null,
        };
      } catch (error) {
        if (isBadInput(error)) return { entry, computed: null };
        throw error;
      }
    },
    saveModel: (text, base, permitted = []) => saveModel(text, base ?? null, session, permitted),
    saveFile: (file, bytes, permitted = []) => {
      session.context(`chart ${nameOf(file)}`, permitted).write(file, [bytes]);
      messenger.print(`Wrote ${file}.`);
      messenger.flush();
    },
    ...analysisHandlers((name, args) =>
      ANALYSES[name](evaluation(session.previewed), messenger.report, ...(args as [never, never])),
    ),
  };
  // Each request starts the wait before progress is shown afresh.
  const timed = Object.entries(handlers).map(([name, handle]: [string, (...args: never[]) => unknown]) => [
    name,
    (...args: never[]) => (messenger.begin(), handle(...args)),
  ]);
  return Object.fromEntries(timed) as Handlers<CaseApi>;
}

async function previewOf(line: string, context: Context): Promise<Workspace> {
  const parsed = parseLine(line, COMMANDS);
  if (!parsed || !PREVIEWABLE.includes(parsed.command.name))
    throw new UserError('Only param, const, response and set can be previewed.');
  const { workspace, sessionState } = context;
  const next = await runSilently(workspace, [line], { ...context, sessionState: { ...sessionState } });
  // A fit would take a dragged free parameter straight back to where it was.
  const movesFreeValue = next.status.parameters.some(
    ({ active, value }, i) => active && value !== workspace.status.parameters[i].value,
  );
  return sessionState.liveFit && !movesFreeValue ? refitted(next, context) : next;
}

async function saveModel(text: string, base: string | null, session: Session, permitted: Permitted): Promise<void> {
  const { workspace, environment } = session;
  const file = ownModelFile(workspace) ?? unusedModelFile(environment.files, 'new');
  if (isModule(file)) throw new UserError('This model cannot be edited here; model +copy FILE makes a copy that can.');
  parseModel(text, file);
  writeModel(modelWriting(file, base ?? workspace.model.text), text, 'editing', session.context('', permitted));
  const { error } = await session.execute(`model ${quoteWord(file)}`);
  if (error !== null) throw new UserError(error);
}
