/** What a session remembers of a case that has just been opened. */
import type { SessionState } from '../commands/command.ts';
import { DEFAULT_PLOT } from '../protocol/views.ts';
import type { CaseFiles } from '../workspace/case-files.ts';
import type { Startup } from '../workspace/startup.ts';

export function firstSessionState(startup: Startup, files: CaseFiles): SessionState {
  const { workspace, statusFile, statusText, dataFile, isStatusUnread } = startup;
  return {
    statusFile,
    isStatusUnread,
    knownStatuses: new Map([[files.pathOf(statusFile), { text: statusText ?? null, dataFile }]]),
    defaultDataFile: dataFile,
    computedFile: 'computed',
    saved: workspace,
    isNew: !startup.hasStatus,
    startupFaults: { ...startup.faults },
    liveFit: false,
    plot: DEFAULT_PLOT,
    dataFilesRead: new Set([dataFile]),
  };
}
