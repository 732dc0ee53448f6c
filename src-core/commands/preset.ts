import { alignColumns } from '../base/columns.ts';
import { UserError } from '../base/errors.ts';
import { matchKeyword } from '../base/keywords.ts';
import { keyOf } from '../base/names.ts';
import { listed } from '../base/wording.ts';
import { splitWords } from '../base/words.ts';
import { biasNameOf } from '../flight/conventions.ts';
import { withinLimits } from '../least-squares/surface.ts';
import type { Preset } from '../model/outline.ts';
import { withValue } from '../status/edit.ts';
import type { Status } from '../status/status.ts';
import { withFilterParameters } from '../workspace/filter-parameters.ts';
import { withStatus, type Workspace } from '../workspace/workspace.ts';
import type { Command } from './command.ts';
import { expectNoMore } from './shared/arguments.ts';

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
    const whole = withStatus(workspace, applied(chosen, workspace));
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

function applied(preset: Preset, { status, data }: Workspace): Partial<Status> {
  const entry = (list: 'states' | 'responses' | 'parameters', name: string) =>
    preset[list].find((item) => item.name === name);
  const lacking = preset.responses.filter(({ name }) => data && !data.signals.has(keyOf(name)));
  return {
    states: status.states.map((state) => ({ ...state, active: entry('states', state.name) !== undefined })),
    flags: status.flags.map((flag) =>
      preset.flags.some(({ name }) => name === flag.name) ? { ...flag, active: true } : flag,
    ),
    responses: status.responses.map((response) => {
      const { name, weight } = response;
      const item = lacking.some((item) => item.name === name) ? undefined : entry('responses', name);
      return { ...response, active: item !== undefined, weight: item ? (item.value ?? (weight || 1)) : weight };
    }),
    parameters: status.parameters.map((parameter) => {
      // The bias of a sensor that is not there cannot be found.
      const item = lacking.some(({ name }) => keyOf(parameter.name) === keyOf(biasNameOf(name)))
        ? undefined
        : entry('parameters', parameter.name);
      // A prediction, from a wind tunnel say, is a better start than a typical value.
      const start = item && (parameter.predicted || item.value);
      const value = typeof start === 'number' ? withinLimits(parameter, start) : undefined;
      return { ...(value === undefined ? parameter : withValue(parameter, value)), active: item !== undefined };
    }),
  };
}
