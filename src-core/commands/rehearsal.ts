/** Runs commands on a workspace that is not yet the session's, for commands that are made of others. */
import { matchKeyword } from '../base/keywords.ts';
import type { Laboratory } from '../review/laboratory.ts';
import { withoutStaleBounds, withoutStaleResults, type Workspace } from '../workspace/workspace.ts';
import type { Context } from './command.ts';
import { runFit } from './fitting.ts';

const nothing = () => undefined;

/** They print nothing. A fit among them makes no tables, which would cost more than the fit. */
export async function rehearse(start: Workspace, commands: readonly string[], context: Context): Promise<Workspace> {
  const silent = {
    ...context,
    print: nothing,
    warn: nothing,
    emit: nothing,
    showInProgress: nothing,
    history: context.history.muted,
  };
  let workspace = start;
  for (const line of commands) {
    const [, word, text] = /^(\S+)(.*)$/s.exec(line) ?? [];
    const present = workspace;
    const own = { ...silent, workspace, evaluation: (other = present) => context.evaluation(other) };
    const next =
      word === 'iterate'
        ? runFit(workspace, Number(text), own)
        : await matchKeyword('command', word, context.commands).run(text, own);
    if (next) workspace = withoutStaleResults(withoutStaleBounds(next, workspace), workspace);
  }
  return workspace;
}

/** The same, with each command printed as it begins. */
export async function perform(start: Workspace, commands: readonly string[], context: Context): Promise<Workspace> {
  let workspace = start;
  for (const line of commands) {
    context.print(line, 'command');
    workspace = await rehearse(workspace, [line], context);
  }
  return workspace;
}

/** Whatever runs in it reports as one piece of work. */
export function laboratoryOf(context: Context, label: string): Laboratory {
  const report = context.report(label);
  let reached = 0;
  const progress = (fraction: number) => report((reached = fraction));
  return {
    progress,
    run: (workspace, commands) => rehearse(workspace, commands, { ...context, report: () => () => report(reached) }),
  };
}
