import { UserError } from '../base/errors.ts';
import { indicesWhere } from '../base/lists.ts';
import { formatNumber } from '../base/numbers.ts';
import { splitWords } from '../base/words.ts';
import { guessFromResponse } from '../estimators/frequency/estimator.ts';
import { withUnknowns } from '../estimators/problem/unknowns.ts';
import { traitsOf } from '../estimators/table.ts';
import { runsFree } from '../estimators/traits.ts';
import { withEstimator, withStatus } from '../workspace/workspace.ts';
import { expectNoMore } from './grammar/arguments.ts';
import type { Command } from './command.ts';
import { parameterTable } from './printing/displays.ts';

export const guess: Command = {
  name: 'guess',
  since: 1,
  async run(text, context) {
    expectNoMore(splitWords(text), 'guess');
    const { workspace } = context;
    // Start values serve every estimator, and output error is what can judge them, if there is a time history.
    const isTable = workspace.data?.frequencyTable !== undefined;
    const problem = context.evaluation(withEstimator(workspace, isTable ? 'frequency' : 'output-error')).problemToFit;
    if (problem.unknowns.length === 0)
      throw new UserError('No parameter is active, so there is nothing to guess: use param NAME +on.');
    const [{ guessValues }, { adviseOnInstability }] = await Promise.all([
      import('../analysis/guess.ts'),
      import('../analysis/instability.ts'),
    ]);
    const progress = context.report('Guessing');
    const values = (isTable ? guessFromResponse : guessValues)(problem, progress);
    const next = withStatus(workspace, withUnknowns(workspace.status, values));
    const { cost, failure } = context.evaluation(next).match;
    const advice = !isTable && runsFree(traitsOf(workspace.status)) && adviseOnInstability(problem, progress, values);
    context.print(
      parameterTable(
        next,
        indicesWhere(next.status.parameters, ({ active }) => active),
        {},
      ),
    );
    if (!failure) context.print(`These start values have a cost of ${formatNumber(cost)}; iterate refines them.`);
    if (failure || advice) context.warn([failure?.message, advice].filter(Boolean).join(' '));
    context.history.keep(workspace, 'guess');
    return next;
  },
};
