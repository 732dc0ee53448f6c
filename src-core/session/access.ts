/** How a command reaches outside its workspace: to write the user's files, and to run their programs. */
import { UserError } from '../base/errors.ts';
import type { Context, SessionState } from '../commands/command.ts';
import { refuseIfReserved } from '../workspace/reserved-files.ts';
import type { Workspace } from '../workspace/workspace.ts';
import {
  checkPermission,
  describeKept,
  type Permitted,
  writeThroughGate,
  type Writing,
} from '../workspace/write-gate.ts';
import type { Environment } from './environment.ts';
import type { Messenger } from './messenger.ts';

interface Caller {
  readonly environment: Environment;
  readonly messenger: Messenger;
  readonly sessionState: SessionState;
  readonly workspace: Workspace;
}

export function accessOf(
  { environment: { files, runSystem }, messenger, sessionState, workspace }: Caller,
  purpose: string,
  permitted: Permitted,
): Pick<Context, 'permitted' | 'replace' | 'write' | 'checkWritable' | 'requireSystemAccess' | 'runSystem'> {
  const replace: Context['replace'] = (writing, content) => {
    const keptAs = writeThroughGate(files, writing, content, permitted);
    if (keptAs !== null) messenger.warn(describeKept(writing.file, keptAs));
  };
  const requireSystemAccess = (what: string) => {
    if (!runSystem)
      throw new UserError(`${what} runs programs, which is not allowed here; start pest serve with --allow-system.`);
    return runSystem;
  };
  const resultWriting = (file: string): Writing => {
    const { modelFile, dataFiles } = workspace.status;
    refuseIfReserved(files, file, false, { dataFiles: sessionState.dataFilesRead, modelFile });
    if (files.isFolder(file)) throw new UserError(`Cannot write ${file}: it is a folder.`);
    return { file, purpose: [purpose, ...dataFiles.map((each) => files.pathOf(each.file))].join(' ') };
  };
  return {
    permitted,
    replace,
    requireSystemAccess,
    write: (file, content) => replace(resultWriting(file), typeof content === 'string' ? [content] : content),
    checkWritable: (file) => checkPermission(files, resultWriting(file), permitted),
    runSystem: (command) => (messenger.flush(), requireSystemAccess('system')(command)),
  };
}
