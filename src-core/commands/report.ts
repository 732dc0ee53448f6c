import { UserError } from '../base/errors.ts';
import { extensionOf } from '../base/file-names.ts';
import { shownLike, type Workspace } from '../workspace/workspace.ts';
import type { Command } from './command.ts';
import { fileFrom } from './shared/arguments.ts';

export const report: Command = {
  name: 'report',
  since: 1,
  async run(text, context) {
    const file = fileFrom(text, 'report FILE.html') ?? 'report.html';
    if (!/^\.html?$/.test(extensionOf(file)))
      throw new UserError(`A report is a web page, so its name must end in .html, unlike ${file}.`);
    const { reportPage } = await import('../reports/report-page.ts');
    const present = context.evaluation();
    const { identify }: Partial<Workspace['results']> = context.workspace.results;
    const axes = identify?.fits ?? [];
    const evaluationOf = (name: string, work: Workspace) =>
      name === identify?.views?.identification?.present
        ? present
        : context.evaluation(shownLike(work, context.workspace));
    const fits =
      axes.length > 1
        ? axes.map(({ name, workspace }) => ({
            name,
            evaluation: evaluationOf(name, workspace),
          }))
        : [{ name: null, evaluation: present }];
    context.write(file, reportPage(present, fits, context.report('Reporting'), new Date()));
    context.print(`Wrote the report to ${context.files.pathOf(file)}`);
  },
};
