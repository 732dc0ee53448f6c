import { UserError } from '../base/errors.ts';
import { extensionOf, isNamedMeasured, nameOf, stemOf } from '../base/file-names.ts';
import { allFitsOf } from '../workspace/all-fits.ts';
import type { Command, Context } from './command.ts';
import { fileFrom } from './grammar/arguments.ts';

export const report: Command = {
  name: 'report',
  since: 1,
  async run(text, context) {
    const file = fileFrom(text, 'report FILE.html') ?? 'report.html';
    if (!/^\.html?$/.test(extensionOf(file)))
      throw new UserError(`A report is a web page, so its name must end in .html, unlike ${file}.`);
    context.write(file, await reportOf(context));
    context.print(`Wrote the report to ${context.files.pathOf(file)}`);
  },
};

export async function reportOf(context: Context): Promise<string> {
  const { reportPage } = await import('../reports/report-page.ts');
  const present = context.evaluation();
  const all = await allFitsOf(present, context);
  // Values that cannot even be integrated, as after a change of model, must not keep the fits from being reported.
  const fits = all.length > 1 ? all.filter(({ evaluation }) => evaluation.validity.problem) : all;
  const file = present.workspace.status.dataFiles.at(0)?.file ?? '';
  const caseName = isNamedMeasured(file) ? nameOf(context.files.folder) : stemOf(nameOf(file));
  return reportPage(present, fits, caseName, context.report('Reporting'), new Date());
}
