import { alignColumns } from '../base/columns.ts';
import type { Finding } from '../base/finding.ts';
import { matchKeyword } from '../base/keywords.ts';
import { listed } from '../base/wording.ts';
import { splitWords } from '../base/words.ts';
import { describeTest, describeVerdict } from '../protocol/results.ts';
import { reviewOf } from '../review/quick-review.ts';
import type { ReviewPlan } from '../review/review.ts';
import { ALL_RULES } from '../review/rules.ts';
import { FIT } from '../review/trials/trial-runner.ts';
import { heldInputs } from '../status/hold.ts';
import type { Evaluation } from '../workspace/evaluation.ts';
import { withReview } from '../workspace/present-fit.ts';
import { haveSameInputs, resultViewsOf, type Workspace } from '../workspace/workspace.ts';
import { expectNoMore, takeKeys, takeSwitches } from './grammar/arguments.ts';
import type { Command, Context } from './command.ts';
import { estimateTables, standingsTable } from './printing/displays.ts';
import { recordFit } from './fitting/keep-fit.ts';
import { runEchoed, runSilently, trialRunnerOf } from './running/run-command.ts';

const USAGE = 'review [+apply] [without=NAMES]';
const MOST_REMEDIES = 12;

export const review: Command = {
  name: 'review',
  since: 2,
  words: ['+apply', 'without='],
  async run(text, context) {
    const { switches, rest } = takeSwitches(splitWords(text), [{ name: 'apply' }]);
    const { keys, words } = takeKeys(rest, [{ name: 'without' }]);
    expectNoMore(keys.size > 0 ? words.filter(({ joint }) => joint !== ',') : words, USAGE);
    const known = [...ALL_RULES].map((name) => ({ name }));
    const omitted = [...keys.values(), ...words.map(({ text }) => text)].map(
      (word) => matchKeyword('rule', word, known).name,
    );
    if (omitted.length > 0) context.warn(`This review leaves out ${listed(omitted)}.`);
    const rules = new Set([...ALL_RULES].filter((name) => !omitted.includes(name)));
    const { workspace } = context;
    let next = switches.get('apply')
      ? await withRemedies(workspace, context, { rules })
      : await reviewed(workspace, context, { rules });
    if (!haveSameInputs(next, workspace) && context.evaluation(next).assessment) {
      context.print(estimateTables(context.evaluation(next)));
      next = recordFit(next, 'review +apply', context);
    }
    printReview(context.evaluation(next), context);
    return next;
  },
};

export async function reviewed(workspace: Workspace, context: Context, plan?: ReviewPlan): Promise<Workspace> {
  const { reviewFit } = await import('../review/review.ts');
  return withReview(
    workspace,
    await reviewFit(context.evaluation(workspace), trialRunnerOf(context, 'Reviewing'), plan),
  );
}

/** What a remedy can change and a later one could change back, each with its value. */
const settingsOf = ({ status: { parameters, mappings, options }, model }: Workspace): string[] => [
  ...parameters.map(({ name, active }) => `${name} ${active}`),
  ...mappings.map(({ signal, expression }) => `${signal} = ${expression}`),
  ...model.outline.controls.map(({ name }) => `hold ${name} ${heldInputs(options.hold, model.outline).includes(name)}`),
  ...Object.entries(options).map((pair) => pair.join(' ')),
];

/** Takes the best finding, refits, and repeats until none is left. No remedy undoes an earlier one. `onRemedy` hears what each was. */
export async function withRemedies(
  start: Workspace,
  context: Context,
  {
    onRemedy,
    declines,
    most = MOST_REMEDIES,
    ...plan
  }: ReviewPlan & {
    onRemedy?: (message: string) => void;
    most?: number;
    declines?: (finding: Finding) => boolean;
  },
): Promise<Workspace> {
  const [applied, abandoned] = [new Set<string>(), new Set<string>()];
  async function nextRemedy(workspace: Workspace, findings: readonly Finding[]): Promise<Finding | undefined> {
    for (const each of applied.size < most ? findings : []) {
      if (!each.matters || each.commands.length === 0 || applied.has(each.commands.join()) || declines?.(each))
        continue;
      const edited = await runSilently(
        workspace,
        each.commands.filter((line) => line !== FIT && line !== 'guess'),
        context,
      );
      if (!settingsOf(edited).some((setting) => abandoned.has(setting))) return each;
    }
    return undefined;
  }
  for (let workspace = start; ;) {
    const takesUp = async (findings: readonly Finding[]) => (await nextRemedy(workspace, findings)) !== undefined;
    workspace = await reviewed(workspace, context, { ...plan, takesUp });
    const best = await nextRemedy(workspace, resultViewsOf(workspace).review?.findings ?? []);
    if (!best) return workspace;
    applied.add(best.commands.join());
    context.print(best.message);
    onRemedy?.(best.message);
    const before = settingsOf(workspace);
    workspace = await runEchoed(workspace, best.commands, context);
    const after = new Set(settingsOf(workspace));
    for (const setting of before) if (!after.has(setting)) abandoned.add(setting);
  }
}

export function printReview(evaluation: Evaluation, { print }: Pick<Context, 'print'>): void {
  const { verdict, findings, tests } = reviewOf(evaluation);
  if (verdict) print(describeVerdict(verdict), verdict === 'sound' ? 'output' : 'warning');
  else print('The data show no fault. There is no fit to review yet: use iterate 100.');
  print(alignColumns(tests.map((test) => [`  ${test.name}`, describeTest(test), test.message])));
  print(standingsTable(evaluation));
  findings.forEach(({ message, commands, matters }, i) =>
    print([`${i + 1}. ${matters ? '' : 'Note: '}${message}`, ...commands.map((command) => `     ${command}`)]),
  );
}
