/** Runs commands on a workspace that is not yet the session's, for commands that are made of others. */
import { matchKeyword } from '../../base/keywords.ts';
import type { TrialRunner } from '../../review/trial-runner.ts';
import { withoutStaleBounds, withoutStaleResults, type Workspace } from '../../workspace/workspace.ts';
import type { Context } from '../command.ts';
import { runFit } from '../fitting/fitting.ts';

const nothing = () => undefined;

/** For commands that are only tried: they print and show nothing, and leave no entry in the history. */
export const silenced = (context: Context): Context => ({
  ...context,
  print: nothing,
  warn: nothing,
  emit: nothing,
  showInProgress: nothing,
  history: context.history.muted,
});

/** They print nothing. A fit among them makes no tables, which would cost more than the fit. */
export async function runSilently(start: Workspace, commands: readonly string[], context: Context): Promise<Workspace> {
  const silent = silenced(context);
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
export async function runEchoed(start: Workspace, commands: readonly string[], context: Context): Promise<Workspace> {
  let workspace = start;
  for (const line of commands) {
    context.print(line, 'command');
    workspace = await runSilently(workspace, [line], context);
  }
  return workspace;
}

/** Whatever runs in it reports as one piece of work. */
export function trialRunnerOf(context: Context, label: string): TrialRunner {
  const report = context.report(label);
  let reached = 0;
  const progress = (fraction: number) => report((reached = fraction));
  return {
    progress,
    run: (workspace, commands) => runSilently(workspace, commands, { ...context, report: () => () => report(reached) }),
  };
}
