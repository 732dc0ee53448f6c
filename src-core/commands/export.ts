import { fileFrom, required } from './shared/arguments.ts';
import type { Command } from './command.ts';

const USAGE = 'export FILE.csv, FILE.json or FILE.mat';

export const exportEstimates: Command = {
  name: 'export',
  since: 1,
  async run(text, context) {
    const file = required(fileFrom(text, USAGE), USAGE);
    const { estimatesFile } = await import('../reports/estimates.ts');
    context.write(file, [estimatesFile(file, context.evaluation())]);
    context.print(`Wrote the estimates and their covariance to ${file}.`);
  },
};
