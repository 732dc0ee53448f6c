import { UserError } from '../base/errors.ts';
import { splitWords } from '../base/words.ts';
import { DEFAULT_PLOT, type PlotSettings } from '../protocol/views.ts';
import { dataOf } from '../workspace/data.ts';
import type { Command, Context } from './command.ts';
import { expectNoMore, takeSwitches } from './grammar/arguments.ts';

const SWITCHES = [
  { name: 'residuals', synonyms: ['resids'] },
  { name: 'controls', synonyms: ['u', 'inputs'] },
  { name: 'states' },
  { name: 'extras' },
  { name: 'windows', since: 2 },
  { name: 'unfiltered', since: 2 },
  { name: 'disturbance', since: 2 },
];

export const plot: Command = {
  name: 'plot',
  words: SWITCHES.map(({ name }) => `+${name}`),
  async run(text, context) {
    const { switches, rest } = takeSwitches(splitWords(text), SWITCHES);
    expectNoMore(
      rest,
      'plot [+res] [+u] [+states] [+extras] [+windows] [+unfiltered] [+disturbance], or thplot SIGNALS',
    );
    dataOf(context.workspace);
    // A window's charts stay as they were last set; a file is drawn afresh, with 2.1's defaults.
    const before = context.usage === 'window' ? context.sessionState.plot : { ...DEFAULT_PLOT, controls: false };
    await draw('plot.svg', { ...before, ...Object.fromEntries(switches), charts: [] }, context);
  },
};

export async function draw(file: string, settings: PlotSettings, context: Context): Promise<void> {
  if (context.usage === 'window') {
    context.sessionState.plot = settings;
    return context.emit({ type: 'reveal', panel: 'charts' });
  }
  const [{ figureOf }, { stripChartSvg }] = await Promise.all([
    import('../workspace/figures.ts'),
    import('../charts/strip-chart-svg.ts'),
  ]);
  const evaluation = context.evaluation();
  const figure = figureOf(evaluation, settings);
  if (figure.strips.length === 0)
    throw new UserError(
      'No response is active, so there is nothing to plot: use response NAME +on, or thplot SIGNALS.',
    );
  context.write(file, stripChartSvg(figure));
  if (evaluation.match.failure) context.warn(evaluation.match.failure.message);
  context.print(`Wrote the charts to ${context.files.pathOf(file)}`);
}
