import { alignColumns, flow } from '../base/columns.ts';
import { formatNumber } from '../base/numbers.ts';
import { counted } from '../base/wording.ts';
import { splitWords } from '../base/words.ts';
import { dataOf, reassembled } from '../workspace/data.ts';
import { withResult, type Workspace } from '../workspace/workspace.ts';
import { checkPermission } from '../workspace/write-gate.ts';
import type { Command } from './command.ts';
import { expectNoMore, takeSwitches } from './grammar/arguments.ts';
import { writeModel } from './models/model-file.ts';

const FILE = 'airplane.model';

export const envelope: Command = {
  name: 'envelope',
  since: 3,
  words: ['+windows'],
  async run(text, context) {
    const { print, report, history } = context;
    const { switches, rest } = takeSwitches(splitWords(text), [{ name: 'windows' }]);
    expectNoMore(rest, 'envelope [+windows]');
    dataOf(context.workspace);
    const writing = { file: FILE, purpose: 'envelope' };
    checkPermission(context.files, writing, context.permitted);
    const began = performance.now();
    const [{ prepare }, { buildAirplane }] = await Promise.all([
      import('./airplane/prepare.ts'),
      import('../flight/envelope/build.ts'),
    ]);
    const flights = await prepare(FILE, switches.get('windows') ?? false, context);
    const { model, status, design, converged, iterations, costs, seconds } = buildAirplane(flights, report);
    context.throwIfStopped();

    const message = `Fitted to ${formatNumber(seconds, 4)} s of flight, and refined on ${counted(status.windows.length, 'window')}.`;
    const outcome = { converged, iterations, costs, message, fitMs: performance.now() - began };
    const built = reassembled({ ...flights.setup, model, status, results: {}, estimated: null });
    const next: Workspace = { ...built, lastFit: { outcome, from: built.status, mostIterations: iterations } };
    writeModel(writing, model.text, 'envelope', context);

    const terms = design.aerodynamics.map(
      ({ coefficient, terms: own }) =>
        [coefficient, own.flatMap(({ parameters }) => parameters.map(({ name }) => name))] as const,
    );
    const briefly = (names: readonly string[]) => names.join(' ').replace(/(\w+At1) .*(\b\w+At\d+)/, '$1...$2');
    print([
      '',
      ...alignColumns(terms.map(([coefficient, names]) => [coefficient, briefly(names)])),
      ...flow(['Covered:', ...design.covered.map(({ name, from, to }) => `${name} ${from} to ${to};`)], '', ' '),
      `Wrote ${FILE}. ${message}`,
    ]);
    const warnings = design.notes.map((note) => `${FILE}: ${note}`);
    print(warnings, 'warning');
    history.addInInteractiveUse(next, 'iterate', 'envelope');
    context.emit({ type: 'reveal', panel: 'envelope' });
    const covered = Object.fromEntries(design.covered.map(({ name, from, to }) => [name, [from, to]]));
    const summary = { file: FILE, seconds, terms: Object.fromEntries(terms), covered, lacks: design.notes };
    return withResult(next, 'envelope', { summary: { envelope: summary }, warnings });
  },
};
