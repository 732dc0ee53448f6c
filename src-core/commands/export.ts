import { UserError } from '../base/errors.ts';
import { extensionOf } from '../base/file-names.ts';
import { listed } from '../base/wording.ts';
import { splitFileWords } from '../base/words.ts';
import { type ExtensionFor, extensionsFor } from '../protocol/exports.ts';
import { allFitsOf } from '../workspace/all-fits.ts';
import type { Command, Context } from './command.ts';
import { fileFrom, ordinalFrom, required, takeKeys } from './grammar/arguments.ts';

const [OF_ESTIMATES, OF_MODEL] = [extensionsFor('estimates'), extensionsFor('model')];
const CHOICES = `the estimates as ${listed(OF_ESTIMATES, 'or')}, and the model as ${listed(OF_MODEL, 'or')}`;
const USAGE = `export FILE, which writes ${CHOICES}`;

export const exportFiles: Command = {
  name: 'export',
  since: 1,
  words: ['window='],
  async run(text, context) {
    const { keys, words } = takeKeys(splitFileWords(text), [{ name: 'window' }]);
    const file = required(fileFrom(words, 'export FILE'), USAGE);
    const isOwn = (extension: string) => extension === extensionOf(file);
    const [ofEstimates, ofModel] = [OF_ESTIMATES.find(isOwn), OF_MODEL.find(isOwn)];
    if (ofEstimates && keys.has('window'))
      throw new UserError(`${file} holds the estimates of every window, so it takes no window=.`);
    if (ofEstimates) return writeEstimates(file, ofEstimates, context);
    if (!ofModel) throw new UserError(`export writes ${CHOICES}, so it cannot write ${file}.`);

    const { EXPORTERS } = await import('../reports/exports/table.ts');
    const window = ordinalFrom(keys.get('window') ?? '1', 'window', context.workspace.status.windows.length || 1) - 1;
    const { files, remark, warnings } = EXPORTERS[ofModel]({ evaluation: context.evaluation(), window, file });
    for (const { name } of files) context.checkWritable(name);
    for (const { name, content } of files) context.write(name, content);
    warnings.forEach((warning) => context.warn(warning));
    context.print(`Wrote the model to ${listed(files.map(({ name }) => name))}.${remark ? ` ${remark}` : ''}`);
  },
};

async function writeEstimates(
  file: string,
  extension: ExtensionFor<'estimates'>,
  context: Context,
): Promise<undefined> {
  const { estimatesFile } = await import('../reports/estimates.ts');
  const present = context.evaluation();
  const { content, names } = estimatesFile(extension, present, await allFitsOf(present, context));
  context.write(file, [content]);
  context.print(
    `Wrote the estimates and their covariance to ${file}${names.length > 1 ? `, for the fits ${listed(names)}` : ''}.`,
  );
}
