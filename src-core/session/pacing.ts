/** How often work that is still going on is shown, and saved against a crash. */
import type { Context } from '../commands/command.ts';
import type { Workspace } from '../workspace/workspace.ts';

/** Work is shown no faster than a window can draw it, and only while showing has taken under a quarter of the time. */
const DISPLAY_INTERVAL_MS = 80;
const DRAFT_INTERVAL_MS = 2000;

type Use = (workspace: Workspace) => void;

/** `show` is null where there is no window. */
export function paced(show: Use | null, saveDraft: Use): Context['showInProgress'] {
  const began = performance.now();
  let [spentMs, shownAt, draftedAt] = [0, began, began];
  return (workspace) => {
    const now = performance.now();
    if (show && now > shownAt + DISPLAY_INTERVAL_MS && spentMs < (now - began) / 4) {
      show(workspace());
      shownAt = now;
    }
    if (now > draftedAt + DRAFT_INTERVAL_MS) {
      saveDraft(workspace());
      draftedAt = now;
    }
    spentMs += performance.now() - now;
  };
}
