import { isSameValue } from '../base/same-value.ts';
import { describeData } from '../commands/printing/displays.ts';
import { withRepeated } from '../workspace/repeat.ts';
import { type Opening, type Startup, startUp } from '../workspace/startup.ts';
import type { Environment } from './environment.ts';
import { Messenger } from './messenger.ts';
import { Session } from './session.ts';
import { type Snapshot, workspaceFrom } from './snapshot.ts';

/** With a snapshot, the session goes on from there and not from the case's status file. */
export async function openSession(environment: Environment, opening: Opening, snapshot?: Snapshot): Promise<Session> {
  const messenger = new Messenger(environment);
  const startup = await startUp(environment.files, opening, messenger.report);
  const session = new Session(environment, messenger, startup);
  if (snapshot) await resume(session, snapshot);
  else greet(session, startup);
  session.settle();
  return session;
}

async function resume(session: Session, snapshot: Snapshot): Promise<void> {
  const { environment, messenger, history, workspace: opened } = session;
  const { files } = environment;
  const { report, warn } = messenger;
  const rebuilt = await workspaceFrom(snapshot, opened, files, report);
  const workspace = await withRepeated(rebuilt, snapshot.asked, { files, report, warn });
  // The saved work is only compared with the present, so its trim and its match need not be found again.
  const results = { saved: { summary: {}, asked: snapshot.savedAsked } };
  Object.assign(session.sessionState, snapshot.sessionState, {
    saved: { ...workspace, status: snapshot.savedStatus, kept: snapshot.savedResults, results },
  });
  session.adopt(workspace);
  if (!isSameValue(workspace.status.dataFiles, snapshot.status.dataFiles))
    messenger.warn("The data that were in use cannot be read again, so the case's own data are in use.");
  history.moveTo({
    ...snapshot.position,
    recorded: snapshot.position.commands.length === 0 ? session.workspace : opened,
  });
  history.announce();
}

function greet(session: Session, { workspace, hasStatus, statusFile, faults, warnings }: Startup): void {
  const { environment, messenger, history } = session;
  const { data, status } = workspace;
  const isInteractive = environment.usage !== 'script';
  if (isInteractive) {
    if (status.modelFile !== null) messenger.print(`Loaded the model ${status.modelFile}.`);
    if (data) messenger.print(`Read ${status.dataFiles.map(({ file }) => file).join(', ')}: ${describeData(data)}.`);
    if (hasStatus && !session.sessionState.isStatusUnread)
      messenger.print(`Restored ${statusFile}${status.title ? `: ${status.title}` : '.'}`);
    messenger.print(Object.values(faults), 'error');
  }
  messenger.print(data?.warnings ?? [], 'warning');
  warnings.forEach(messenger.warn);
  if (!isInteractive) return;

  history.tolerating(() => history.findHead());
  history.announce();
  const recovered = history.tolerating(() => environment.store.adoptAbandonedDrafts())?.at(-1);
  if (recovered === undefined) return;
  session.recoveredEntry = recovered;
  messenger.warn(`pEst did not close properly, and left unsaved work in progress: revert ${recovered} brings it back.`);
}
