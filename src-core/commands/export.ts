import { listed } from '../base/wording.ts';
import { allFitsOf } from '../workspace/all-fits.ts';
import type { Command } from './command.ts';
import { fileFrom, required } from './grammar/arguments.ts';

const USAGE = 'export FILE.csv, FILE.json or FILE.mat';

export const exportEstimates: Command = {
  name: 'export',
  since: 1,
  async run(text, context) {
    const file = required(fileFrom(text, USAGE), USAGE);
    const { estimatesFile } = await import('../reports/estimates.ts');
    const present = context.evaluation();
    const { content, names } = estimatesFile(file, present, await allFitsOf(present, context));
    context.write(file, [content]);
    context.print(
      `Wrote the estimates and their covariance to ${file}${names.length > 1 ? `, for the fits ${listed(names)}` : ''}.`,
    );
  },
};
