import { textTable } from '../base/columns.ts';
import { SourceError, UserError } from '../base/errors.ts';
import { indexOfName, keyOf } from '../base/names.ts';
import { finiteOrNull, formatNumber } from '../base/numbers.ts';
import { supportedDigits } from '../base/supported-digits.ts';
import { counted, quoted } from '../base/wording.ts';
import { splitWords } from '../base/words.ts';
import { parseExpression } from '../model/expression.ts';
import { parseModel } from '../model/parse.ts';
import type { Term } from '../model/terms.ts';
import type { FoundTerm, TermStep } from '../protocol/results.ts';
import { Fitted } from '../review/fitted.ts';
import { FIT } from '../review/trials/trial-runner.ts';
import { ownModelFile, withModel } from '../workspace/models.ts';
import { withResult, type Workspace } from '../workspace/workspace.ts';
import { checkPermission } from '../workspace/write-gate.ts';
import type { Command, Context } from './command.ts';
import { numberFrom, required, takeKeys, takeSwitches } from './grammar/arguments.ts';
import { estimateTables } from './printing/displays.ts';
import { recordFit } from './fitting/keep-fit.ts';
import { modelWriting, unusedModelFile, writeModel } from './models/model-file.ts';
import { runEchoed, trialRunnerOf } from './running/run-command.ts';

const USAGE = 'terms TARGET VARIABLE... [order=N] [cut=F] [+apply]';
const MOST_ORDER = 9;

export const terms: Command = {
  name: 'terms',
  since: 2,
  words: ['order=', 'cut=', '+apply'],
  async run(text, context) {
    const { workspace, print } = context;
    const { model, status } = workspace;
    const { switches, rest } = takeSwitches(splitWords(text), [{ name: 'apply' }]);
    const { keys, words } = takeKeys(rest, [{ name: 'order' }, { name: 'cut' }]);
    const target = required(words.at(0), USAGE).text;
    const variables = [...new Map(words.slice(1).map(({ text }) => [keyOf(text), text])).values()];
    required(variables.at(0), USAGE);
    const order = numberFrom(
      keys.get('order') ?? '2',
      'order',
      `from 1 to ${MOST_ORDER}`,
      (value) => Number.isInteger(value) && value >= 1 && value <= MOST_ORDER,
    );
    const cut = keys.has('cut') ? numberFrom(keys.get('cut'), 'cut', 'positive', (value) => value > 0) : undefined;
    if (!('equations' in model)) throw new UserError('terms needs a model file, not functions.');
    const [{ candidateTerms, findTarget, textWithTerms }, { selectTerms }] = await Promise.all([
      import('../model/terms.ts'),
      import('../review/stepwise.ts'),
    ]);
    for (const variable of variables) parseExpression(variable, quoted(variable));
    const { kind, token } = findTarget(model, target);
    const candidates = candidateTerms(model, token.text, variables, order);
    const extended = (from: Workspace, some: readonly Term[], file = status.modelFile) =>
      withModel(
        from,
        withoutPlace(() => parseModel(textWithTerms(model, { target, terms: some }), file ?? model.file)),
        file,
      );
    const file = ownModelFile(workspace) ?? unusedModelFile(context.files, status.modelFile ?? 'aircraft');
    const writing = modelWriting(file, model.text);
    if (switches.get('apply')) checkPermission(context.files, writing, context.permitted);
    const trials = trialRunnerOf(context, 'Trying terms');
    const start = await trials.run(extended(workspace, candidates), [`param ${parametersOf(candidates)} 0 +off`]);
    const { steps, fitted, winners } = await selectTerms(start, candidates, cut, trials);
    printSteps(steps, context);

    const isApplied = switches.get('apply') === true && winners.length > 0;
    let next = workspace;
    if (isApplied) {
      const valued = winners.map((term) => ({ ...term, value: fitted.parameterValue(term.parameter) }));
      next = await runEchoed(extended(workspace, valued, file), [`param ${parametersOf(winners)} +on`, FIT], context);
      context.throwIfStopped();
    }
    // All that Stop can cut short comes before the file is written.
    const { estimates } = isApplied ? new Fitted(context.evaluation(next)) : fitted;
    if (isApplied) {
      const tables = estimateTables(context.evaluation(next));
      writeModel(writing, next.model.text, 'editing', context);
      print([`Wrote ${counted(winners.length, 'term')} into ${file}.`, ...tables]);
      next = recordFit(next, 'terms +apply', context);
    }
    const found = winners.map(({ text, parameter }) => {
      const { value, bound } = estimates[indexOfName(estimates, parameter)];
      return { term: text, value, bound: finiteOrNull(bound) };
    });
    print(found.length === 0 ? `No term improves ${target} by more than chance would.` : termTable(found));
    context.emit({ type: 'reveal', panel: 'terms' });
    const question = { target: kind === 'let' ? token.text : `${kind}(${token.text})`, variables, order, cut };
    return withResult(next, 'terms', {
      summary: { terms: found, termSteps: steps },
      views: { terms: { question, steps, terms: found, isApplied } },
    });
  },
};

const parametersOf = (some: readonly Term[]): string => some.map(({ parameter }) => parameter).join(',');

/** The place of a fault is in a text that the user never sees. */
function withoutPlace<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw error instanceof SourceError ? new UserError(error.reason) : error;
  }
}

function printSteps(steps: readonly TermStep[], { print }: Context): void {
  if (steps.length === 0) return;
  print(
    textTable(steps, [
      { heading: 'term', cell: ({ term }) => term },
      { heading: 'step', cell: ({ action }) => action },
      { heading: 'partial F', cell: ({ partialF }) => formatNumber(partialF, 5), isNumber: true },
      { heading: 'gain', cell: ({ gain }) => gain.toFixed(1), isNumber: true },
      { heading: 'R squared', cell: ({ rSquared }) => rSquared?.toFixed(5) ?? '-', isNumber: true },
    ]),
  );
}

const termTable = (found: readonly FoundTerm[]): string[] =>
  textTable(found, [
    { heading: 'term kept', cell: ({ term }) => term },
    { heading: 'value', cell: ({ value, bound }) => supportedDigits(value, bound), isNumber: true },
    { heading: 'bound', cell: ({ bound }) => formatNumber(bound, 3), isNumber: true },
  ]);
