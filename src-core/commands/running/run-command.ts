/** Runs a line, for the session and for commands that are made of others. */
import { matchKeyword } from '../../base/keywords.ts';
import type { TrialRunner } from '../../review/trials/trial-runner.ts';
import { withoutStaleBounds, withoutStaleResults, type Workspace } from '../../workspace/workspace.ts';
import type { Command, Context } from '../command.ts';

export interface ParsedLine {
  readonly command: Command;
  /** The rest of the line. */
  readonly text: string;
}

/** Null for a blank line or a comment. */
export function parseLine(line: string, commands: readonly Command[]): ParsedLine | null {
  const [, word, text] = /^\s*([^\s,]*),?(.*)$/s.exec(line) ?? [];
  if (line.trim() === '' || /^([#!*;%]|\/\/)/.test(word)) return null;
  return { command: matchKeyword('command', word || line.trim(), commands), text };
}

/** The new workspace, if the command makes one, without the bounds and results that it has put out of date. */
export async function runCommand({ command, text }: ParsedLine, context: Context): Promise<Workspace | undefined> {
  const next = await command.run(text, context);
  return next && withoutStaleResults(withoutStaleBounds(next, context.workspace), context.workspace);
}

const nothing = () => undefined;

/** On a workspace that is not the session's. They print and show nothing, and leave no entry in the history. */
export async function runSilently(start: Workspace, lines: readonly string[], context: Context): Promise<Workspace> {
  const silent = {
    ...context,
    isSilent: true,
    print: nothing,
    warn: nothing,
    emit: nothing,
    showInProgress: nothing,
    history: context.history.muted,
  };
  let workspace = start;
  for (const parsed of lines.flatMap((line) => parseLine(line, context.commands) ?? [])) {
    const present = workspace;
    workspace =
      (await runCommand(parsed, {
        ...silent,
        workspace,
        evaluation: (other = present) => context.evaluation(other),
      })) ?? present;
  }
  return workspace;
}

/** The same, with each command printed as it begins. */
export async function runEchoed(start: Workspace, lines: readonly string[], context: Context): Promise<Workspace> {
  let workspace = start;
  for (const line of lines) {
    context.print(line, 'command');
    workspace = await runSilently(workspace, [line], context);
  }
  return workspace;
}

/** Whatever runs in it reports as one piece of work. */
export function trialRunnerOf(context: Context, label: string): TrialRunner {
  let [report, reached] = [context.report(label), 0];
  const heartbeat = () => report(reached);
  return {
    progress: (fraction) => report((reached = fraction)),
    announce: (what) => (report = context.report(`${label}: ${what}`)),
    run: (workspace, lines) => runSilently(workspace, lines, { ...context, report: () => heartbeat }),
    perform: (requests) => context.performTrials(requests, heartbeat),
  };
}
