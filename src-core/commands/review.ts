import { splitWords } from '../base/words.ts';
import { describeVerdict, type Review } from '../protocol/results.ts';
import { reviewOf } from '../review/quick-review.ts';
import { withReview } from '../workspace/present-fit.ts';
import { haveSameInputs, resultViewsOf, type Workspace } from '../workspace/workspace.ts';
import { expectNoMore, takeSwitches } from './grammar/arguments.ts';
import type { Command, Context } from './command.ts';
import { estimateTables } from './printing/displays.ts';
import { recordFit } from './fitting/keep-fit.ts';
import { trialRunnerOf, runEchoed } from './running/subcommands.ts';

const MOST_REMEDIES = 12;

export const review: Command = {
  name: 'review',
  since: 2,
  words: ['+apply'],
  async run(text, context) {
    const { switches, rest } = takeSwitches(splitWords(text), [{ name: 'apply' }]);
    expectNoMore(rest, 'review [+apply]');
    const { workspace } = context;
    let next = switches.get('apply') ? await withRemedies(workspace, context) : await reviewed(workspace, context);
    if (!haveSameInputs(next, workspace) && context.evaluation(next).assessment) {
      context.print(estimateTables(context.evaluation(next)));
      next = recordFit(next, 'review +apply', context);
    }
    printReview(reviewOf(context.evaluation(next)), context);
    return next;
  },
};

export async function reviewed(workspace: Workspace, context: Context): Promise<Workspace> {
  const { reviewFit } = await import('../review/review.ts');
  const found = await reviewFit(context.evaluation(workspace), trialRunnerOf(context, 'Reviewing'));
  return withReview(workspace, found);
}

/** Takes the best finding, refits, and repeats until none is left. `onRemedy` hears what each was. */
export async function withRemedies(
  start: Workspace,
  context: Context,
  onRemedy?: (message: string) => void,
): Promise<Workspace> {
  const applied = new Set<string>();
  for (let workspace = start; ;) {
    workspace = await reviewed(workspace, context);
    const best = resultViewsOf(workspace).review?.findings.find(
      ({ matters, commands }) => matters && commands.length > 0 && !applied.has(commands.join()),
    );
    if (!best || applied.size >= MOST_REMEDIES) return workspace;
    applied.add(best.commands.join());
    context.print(best.message);
    onRemedy?.(best.message);
    workspace = await runEchoed(workspace, best.commands, context);
  }
}

export function printReview({ verdict, findings }: Review, { print }: Pick<Context, 'print'>): void {
  if (verdict) print(describeVerdict(verdict), verdict === 'sound' ? 'output' : 'warning');
  else print('The data show no fault. There is no fit to review yet: use iterate 100.');
  findings.forEach(({ message, commands }, i) =>
    print([`${i + 1}. ${message}`, ...commands.map((command) => `     ${command}`)]),
  );
}
