/** What a session remembers of a case that has just been opened. */
import { areWindowsSlivers } from '../charts/windows-only.ts';
import type { SessionState } from '../commands/command.ts';
import { DEFAULT_PLOT } from '../protocol/views.ts';
import { samplesOfEach } from '../status/windows.ts';
import type { CaseFiles } from '../workspace/case-files.ts';
import type { Startup } from '../workspace/startup.ts';
import type { Workspace } from '../workspace/workspace.ts';

/** A case that `identify` fitted opens with the charts that it ended with. */
const hasSlivers = ({ status, data, kept }: Workspace): boolean =>
  data !== null &&
  kept.fits.some(({ account }) => account.length > 0) &&
  areWindowsSlivers(samplesOfEach(status.windows, data), data.time.length);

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
    plot: { ...DEFAULT_PLOT, windows: hasSlivers(workspace) },
    dataFilesRead: new Set([dataFile]),
  };
}
