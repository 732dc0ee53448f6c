import { textTable } from '../base/columns.ts';
import { UserError } from '../base/errors.ts';
import { nameOf } from '../base/file-names.ts';
import { matchKeyword } from '../base/keywords.ts';
import { indexOfName } from '../base/names.ts';
import { splitNameWords, type Word } from '../base/words.ts';
import { unknownsOf } from '../estimators/problem/unknowns.ts';
import { campaignResultsOf } from '../workspace/campaign-fits.ts';
import { withFit } from '../workspace/kept-results.ts';
import { fitSummariesOf, presentFitsOf } from '../workspace/present-fit.ts';
import { workspaceOfFit } from '../workspace/revert.ts';
import { shownLike, withStatus, type Workspace } from '../workspace/workspace.ts';
import type { Command, Context } from './command.ts';
import { expectNoMore, nameFrom, required, takeKeys, takeSwitches } from './grammar/arguments.ts';
import { warnIfModelFileDiffers } from './models/model-file.ts';

const USAGE = 'fits [NAME] [+keep] [+delete]';

export const fits: Command = {
  name: 'fits',
  since: 3,
  words: ['+keep', '+delete', 'table=', 'case='],
  async run(text, context) {
    const { switches, rest } = takeSwitches(splitNameWords(text), [{ name: 'keep' }, { name: 'delete' }]);
    if (rest[1]?.joint === '=') return fromCampaign(rest, context);
    const name = nameFrom(rest);
    if (switches.get('keep')) return keptAs(required(name, USAGE), context);
    if (name === undefined && !switches.get('delete')) return list(context);
    const { workspace, files, report, history, print, warn } = context;
    const { kept } = workspace;
    if (kept.fits.length === 0) throw new UserError('This case has no fit yet: use iterate 100, or identify.');
    const typed = required(name, USAGE);
    const fit = kept.fits[indexOfName(kept.fits, typed)] ?? matchKeyword('fit', typed, kept.fits);
    if (switches.get('delete')) {
      history.keep(workspace, `fits ${fit.name} +delete`);
      print(`Deleted the fit ${fit.name}.`);
      return { ...workspace, kept: { ...kept, fits: kept.fits.filter((each) => each !== fit) } };
    }
    const { workspace: rebuilt, warnings } = await workspaceOfFit(fit, workspace, files, report);
    if (presentFitsOf(workspace).length === 0) history.keep(workspace, `fits ${fit.name}`);
    const next = shownLike(withStatus(rebuilt, { title: workspace.status.title }), workspace);
    print(`The status is now the fit ${fit.name}. ${fit.ending.outcome.message}`);
    warnings.forEach(warn);
    warnIfModelFileDiffers(next, context);
    return next;
  },
};

function list({ workspace, print }: Context): undefined {
  const summaries = fitSummariesOf(workspace);
  if (summaries.length === 0) return void print('This case has no fit yet.');
  print(
    textTable(workspace.kept.fits, [
      { heading: '', cell: (_, i) => (summaries[i].isPresent ? '*' : '') },
      { heading: 'fit', cell: ({ name }) => name },
      { heading: 'estimator', cell: ({ status }) => status.options.estimator },
      { heading: 'estimates', cell: ({ status }) => String(unknownsOf(status).length), isNumber: true },
      { heading: 'windows', cell: ({ status }) => String(status.windows.length), isNumber: true },
      { heading: 'ending', cell: ({ ending }) => (ending.outcome.converged ? 'converged' : 'not converged') },
      { heading: 'verdict', cell: ({ review }) => review.verdict ?? 'not reviewed' },
      { heading: '', cell: (_, i) => (summaries[i].hasLostItsData ? 'its data have changed' : '') },
    ]),
  );
}

function keptAs(name: string, { workspace, print }: Context): Workspace {
  const fit = presentFitsOf(workspace).at(0);
  if (!fit) throw new UserError('The present values are not those of a fit: use iterate 100 first.');
  print(`Kept this fit as ${name}.`);
  return { ...workspace, kept: withFit(workspace.kept, { ...fit, name, account: [] }) };
}

/** The fit behind a row of a campaign's table. The case's other fits stay. */
async function fromCampaign(words: readonly Word[], context: Context): Promise<Workspace> {
  const { workspace, files, report, history, print, warn } = context;
  const usage = 'fits table=FILE case=NAME';
  const { keys, words: more } = takeKeys(words, [{ name: 'table' }, { name: 'case' }]);
  expectNoMore(more, usage);
  const [table, row] = ['table', 'case'].map((key) => required(keys.get(key), usage));
  const { fits: found, ...others } = campaignResultsOf(files, table, row);
  const kept = found.reduce(withFit, { ...workspace.kept, ...(others.sensors && others) });
  const { workspace: rebuilt, warnings } = await workspaceOfFit(
    found[found.length - 1],
    { ...workspace, kept },
    files,
    report,
  );
  history.keep(workspace, `fits table=${nameOf(table)}`);
  print(`The status is now the fit behind ${row} in ${nameOf(table)}.`);
  warnings.forEach(warn);
  return shownLike(rebuilt, workspace);
}
