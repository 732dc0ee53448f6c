import { UserError } from '../base/errors.ts';
import type { Context } from '../commands/command.ts';
import { runFit } from '../commands/fitting/fitting.ts';
import type { Workspace } from '../workspace/workspace.ts';

export const LIVE_ITERATIONS = 50;

/** A silent fit. Where none can start the edit stands alone, and the blockers or the charts say why. */
export function refitted(workspace: Workspace, context: Context): Workspace {
  try {
    return runFit(workspace, LIVE_ITERATIONS, context);
  } catch (error) {
    if (error instanceof UserError) return workspace;
    throw error;
  }
}
