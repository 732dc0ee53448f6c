import { UserError } from '../base/errors.ts';
import type { HistoryPosition } from '../workspace/case-history.ts';
import type { Workspace } from '../workspace/workspace.ts';

const MOST_STEPS = 1000;
/** Steps to undo may keep data that have since been replaced, up to this many numbers in all. */
const MOST_OLD_NUMBERS = 50_000_000;

interface State {
  readonly workspace: Workspace;
  readonly position: HistoryPosition;
}

/** What was there before each command, and after each one that was undone. */
export class UndoStack {
  private readonly steps: Record<'undo' | 'redo', { command: string; state: State }[]> = { undo: [], redo: [] };

  can(direction: 'undo' | 'redo'): boolean {
    return this.steps[direction].length > 0;
  }

  push(command: string, before: State): void {
    this.steps.undo = [...this.steps.undo.slice(1 - MOST_STEPS), { command, state: before }];
    this.steps.redo = [];
  }

  /** Forgets the steps whose data would take too much memory, but never those of `latest`. */
  forgetOldData(latest: Workspace['data']): void {
    const { undo } = this.steps;
    let numbers = 0;
    const tooOld = [...new Set(undo.map(({ state }) => state.workspace.data))].findLast(
      (data) =>
        (numbers += data ? data.time.length * (data.signals.size + 1) : 0) > MOST_OLD_NUMBERS && data !== latest,
    );
    if (tooOld) undo.splice(0, undo.findLastIndex(({ state }) => state.workspace.data === tooOld) + 1);
  }

  step(direction: 'undo' | 'redo', present: State): { command: string; state: State } {
    const step = this.steps[direction].pop();
    if (!step) throw new UserError(`There is nothing to ${direction}.`);
    this.steps[direction === 'undo' ? 'redo' : 'undo'].push({ command: step.command, state: present });
    return step;
  }
}
