/**
 * A trim and a match are stored as what was asked, and found again when their status is opened. Their traces would not
 * fit in a status file.
 */
import { isBadInput } from '../base/errors.ts';
import type { Reporter } from '../base/progress.ts';
import type { CaseFiles } from './case-files.ts';
import type { Asked, Workspace } from './workspace.ts';

export async function withRepeated(
  start: Workspace,
  { trim, match }: Asked = {},
  { files, report, warn }: { files: CaseFiles; report: Reporter; warn: (message: string) => void },
): Promise<Workspace> {
  let workspace = start;
  async function repeat(what: string, work: () => Promise<{ next: Workspace }>): Promise<void> {
    try {
      workspace = (await work()).next;
    } catch (error) {
      if (!isBadInput(error)) throw error;
      warn(`The ${what} that was saved with it cannot be repeated: ${error.message}`);
    }
  }
  // The trim gets its curves, since it may be the window that is opening the case.
  if (trim) await repeat('trim', async () => (await import('./trims.ts')).trimmed(workspace, trim, true));
  if (match)
    await repeat('match', async () => (await import('./match-result.ts')).matched(workspace, match, files, report));
  return workspace;
}
