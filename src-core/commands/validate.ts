import { flow } from '../base/columns.ts';
import { formatNumber } from '../base/numbers.ts';
import { splitFileWords } from '../base/words.ts';
import { readSources, withSources } from '../workspace/data.ts';
import { findDataFile } from '../workspace/folder.ts';
import { measuredViewOf } from '../workspace/traces.ts';
import { withResult } from '../workspace/workspace.ts';
import type { Command } from './command.ts';
import { dataFileFrom, expectNoMore, takeSwitches } from './grammar/arguments.ts';
import { crossValidated } from './fitting/cross-validation.ts';
import { figureTable } from './printing/displays.ts';
import { predict } from './fitting/prediction.ts';

export const validate: Command = {
  name: 'validate',
  since: 1,
  words: ['+windows'],
  async run(text, context) {
    const { files, report, print } = context;
    const { switches, rest } = takeSwitches(splitFileWords(text), [{ name: 'windows' }]);
    if (switches.get('windows')) {
      expectNoMore(rest, 'validate +windows');
      context.emit({ type: 'reveal', panel: 'validation' });
      return crossValidated(context.workspace, context);
    }
    const given = dataFileFrom(rest, undefined, 'validate FILE [key=value ...]');
    const file = findDataFile(files, given.file);
    const dataFiles = [{ ...given, file }];
    const sources = await readSources(files, dataFiles, report);
    context.sessionState.dataFilesRead.add(file);
    const { present: workspace, predicted } = await predict(
      context.evaluation(),
      (fitted) => withSources(fitted, dataFiles, sources),
      report('Validating'),
    );
    const { doubtsAbout } = await import('../analysis/prediction.ts');
    const evaluation = context.evaluation(predicted);
    const { cost, figures } = evaluation.match;
    const { unknowns, start } = evaluation.problem;
    const refitted = unknowns.map(({ name }) => name);

    const doubts = [...evaluation.warnings, ...doubtsAbout(evaluation.problem, workspace.status)];
    const warnings = doubts.map((warning) => `${file}: ${warning}`);
    print(warnings, 'warning');
    print(
      `Computed ${file} with the derivatives frozen: cost ${formatNumber(cost)}, against ${formatNumber(context.evaluation(workspace).match.cost)} on the present data.`,
    );
    if (refitted.length > 0)
      print(flow(['refitted:', ...refitted.map((name, i) => `${name} ${formatNumber(start[i], 4)}`)]));
    print(figureTable(figures));
    const summary = {
      file,
      cost,
      refitted: Object.fromEntries(refitted.map((name, i) => [name, start[i]])),
      responses: Object.fromEntries(figures.map(({ name, rms, rSquared, theil }) => [name, { rms, rSquared, theil }])),
    };
    const measured = context.usage === 'window' && measuredViewOf(predicted);
    const view = measured ? { file, measured, computed: evaluation.simulate('responses'), refitted } : undefined;
    context.emit({ type: 'reveal', panel: 'validation' });
    return withResult(context.workspace, 'validation', {
      summary: { validation: summary },
      warnings,
      views: { validation: view },
    });
  },
};
