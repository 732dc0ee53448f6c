import { UserError } from '../base/errors.ts';
import { extensionOf } from '../base/file-names.ts';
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
    context.write(file, reportPage(context.evaluation(), context.report('Reporting'), new Date()));
    context.print(`Wrote the report to ${context.files.pathOf(file)}`);
  },
};
