import { alignColumns } from '../base/columns.ts';
import { UserError } from '../base/errors.ts';
import { matchKeyword } from '../base/keywords.ts';
import { listed } from '../base/wording.ts';
import { splitWords } from '../base/words.ts';
import { withFilterParameters } from '../workspace/filter-parameters.ts';
import { withPreset } from '../workspace/preset.ts';
import { withStatus } from '../workspace/workspace.ts';
import type { Command } from './command.ts';
import { expectNoMore } from './grammar/arguments.ts';

export const preset: Command = {
  name: 'preset',
  since: 1,
  names: 'presets',
  isEdit: true,
  async run(text, context) {
    const { workspace, print } = context;
    const { presets } = workspace.model.outline;
    const [word, ...more] = splitWords(text);
    expectNoMore(more, 'preset NAME');
    if (presets.length === 0) throw new UserError('This model has no presets; "help models" says how to write one.');
    if (!word) return void print(alignColumns(presets.map(({ name, description }) => [name, description])));
    const chosen = matchKeyword('preset', word.text, presets);
    const whole = withPreset(workspace, chosen);
    const offered = chosen.parameters.map(({ name }) => name);
    const { inseparableOffsets } = await import('../analysis/inseparable-offsets.ts');
    const inseparable = whole.data
      ? inseparableOffsets({ ...whole, data: whole.data }, offered, context.report('Checking offsets'))
      : [];
    const parameters = whole.status.parameters.map((each) =>
      inseparable.includes(each.name) ? { ...each, active: false } : each,
    );
    const next = withFilterParameters(withStatus(whole, { parameters }));
    const activeIn = (list: 'states' | 'responses' | 'parameters') =>
      next.status[list].filter(({ active }) => active).map(({ name }) => name);
    print((['states', 'responses', 'parameters'] as const).map((list) => `${list}: ${activeIn(list).join(' ')}`));
    if (inseparable.length > 0)
      print(
        `${listed(inseparable)} stayed fixed, since these data cannot tell ${inseparable.length > 1 ? 'them' : 'it'} from the other offsets.`,
      );
    const lacking = chosen.responses.map(({ name }) => name).filter((name) => !activeIn('responses').includes(name));
    if (lacking.length > 0)
      context.warn(`The data have no ${listed(lacking, 'or')}, so the preset left that out of the responses.`);
    context.history.keep(workspace, `preset ${chosen.name}`);
    return next;
  },
};
