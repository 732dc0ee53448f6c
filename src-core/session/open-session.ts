import { describeData } from '../commands/displays.ts';
import { type Opening, type Startup, startUp } from '../workspace/startup.ts';
import { withStatus } from '../workspace/workspace.ts';
import { Outlet } from './outlet.ts';
import { Session } from './session.ts';
import { type Snapshot, workspaceFrom } from './snapshot.ts';
import type { Surroundings } from './surroundings.ts';

/** With a snapshot, the session goes on from there and not from the case's status file. */
export async function openSession(around: Surroundings, opening: Opening, snapshot?: Snapshot): Promise<Session> {
  const outlet = new Outlet(around);
  const startup = await startUp(around.files, opening, outlet.report);
  const session = new Session(around, outlet, startup);
  if (snapshot) await resume(session, snapshot);
  else greet(session, startup);
  session.settle();
  return session;
}

async function resume(session: Session, snapshot: Snapshot): Promise<void> {
  const { around, outlet, history, workspace: opened } = session;
  session.workspace = await workspaceFrom(snapshot, opened, around.files, outlet.report);
  Object.assign(session.habits, snapshot.habits, { saved: withStatus(session.workspace, snapshot.savedStatus) });
  history.moveTo({
    ...snapshot.position,
    recorded: snapshot.position.commands.length === 0 ? session.workspace : opened,
  });
  history.announce();
}

function greet(session: Session, { workspace, hasStatus, statusFile, faults, warnings }: Startup): void {
  const { around, outlet, history } = session;
  const { data, status } = workspace;
  const isInteractive = around.usage !== 'script';
  if (isInteractive) {
    if (status.modelFile !== null) outlet.print(`Loaded the model ${status.modelFile}.`);
    if (data) outlet.print(`Read ${status.dataFiles.map(({ file }) => file).join(', ')}: ${describeData(data)}.`);
    if (hasStatus && !session.habits.isStatusUnread)
      outlet.print(`Restored ${statusFile}${status.title ? `: ${status.title}` : '.'}`);
    outlet.print(Object.values(faults), 'error');
  }
  outlet.print(data?.warnings ?? [], 'warning');
  warnings.forEach(outlet.warn);
  if (!isInteractive) return;

  history.tolerating(() => history.findHead());
  history.announce();
  const recovered = history.tolerating(() => around.store.adoptAbandonedDrafts())?.at(-1);
  if (recovered === undefined) return;
  session.recoveredEntry = recovered;
  outlet.warn(`pEst did not close properly, and left unsaved work in progress: revert ${recovered} brings it back.`);
}
