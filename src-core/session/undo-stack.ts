import { UserError } from '../base/errors.ts';

const MOST_STEPS = 1000;

/** What was there before each command, and after each one that was undone. */
export class UndoStack<State> {
  private readonly steps: Record<'undo' | 'redo', { command: string; state: State }[]> = { undo: [], redo: [] };

  can(direction: 'undo' | 'redo'): boolean {
    return this.steps[direction].length > 0;
  }

  push(command: string, before: State): void {
    this.steps.undo = [...this.steps.undo.slice(1 - MOST_STEPS), { command, state: before }];
    this.steps.redo = [];
  }

  /** Forgets the oldest steps, up to the last one for which this holds. */
  forgetThrough(isTooOld: (state: State) => boolean): void {
    this.steps.undo.splice(0, this.steps.undo.findLastIndex(({ state }) => isTooOld(state)) + 1);
  }

  get past(): State[] {
    return this.steps.undo.map(({ state }) => state);
  }

  step(direction: 'undo' | 'redo', present: State): { command: string; state: State } {
    const step = this.steps[direction].pop();
    if (!step) throw new UserError(`There is nothing to ${direction}.`);
    this.steps[direction === 'undo' ? 'redo' : 'undo'].push({ command: step.command, state: present });
    return step;
  }
}
