/** From a raw record to a reviewed model. It is only other commands, printed as they run. */
import { isBadInput, Stopped, UserError } from '../base/errors.ts';
import { matchKeyword } from '../base/keywords.ts';
import { indexOfName } from '../base/names.ts';
import { isSameValue } from '../base/same-value.ts';
import { listed } from '../base/wording.ts';
import { splitWords } from '../base/words.ts';
import { areWindowsSlivers } from '../charts/windows-only.ts';
import { axesOf, howToSupply } from '../flight/conventions.ts';
import type { Preset } from '../model/outline.ts';
import { isFromEnvelope } from '../model/whole-airplane.ts';
import { massCautionOf } from '../reports/mass-caution.ts';
import { withWindows } from '../status/edit.ts';
import { samplesOfEach, wholeManeuvers } from '../status/windows.ts';
import { dataOf } from '../workspace/data.ts';
import { accountOf, type KeptFit } from '../workspace/kept-results.ts';
import { keptTextOf } from '../workspace/present-fit.ts';
import { dataHashOf, withResult, withStatus, type Workspace } from '../workspace/workspace.ts';
import { calibrated } from './calibrate.ts';
import type { Window } from '../status/status.ts';
import type { Command, Context } from './command.ts';
import { describePhases } from './find.ts';
import { expectNoMore, takeSwitches } from './grammar/arguments.ts';
import { runEchoed, runSilently } from './running/run-command.ts';

export const identify: Command = {
  name: 'identify',
  since: 2,
  names: 'presets',
  words: ['+find'],
  async run(text, outer) {
    const { switches, rest } = takeSwitches(splitWords(text), [{ name: 'find' }]);
    const [word, ...more] = rest;
    expectNoMore(more, 'identify [PRESET] [+find]');
    const context = await withModelToIdentify(outer);
    const { workspace, history, print } = context;

    const [{ identifyAxis }, { withChangesNoted, withChangesTakenBack }] = await Promise.all([
      import('./fitting/identify-axis.ts'),
      import('./fitting/take-back.ts'),
    ]);
    const presets = await presetsFor(word?.text, context);
    if (!switches.get('find') && isAsIdentified(workspace, presets)) {
      const next = word ? await runEchoed(workspace, [`fits ${presets[0].name}`], context) : workspace;
      print(['Nothing has changed since the last identify, so its results stand.', ...accountOf(next.kept)]);
      return next;
    }
    const finds = switches.get('find') ?? !(await hasOwnWindows(workspace, context));
    const step = (index: number, title: string): Context => ({
      ...context,
      report: (label) => context.report(`Step ${index + 1} of ${presets.length + 1}, ${title}: ${label.toLowerCase()}`),
    });

    // One axis of a flight shares the check of the sensors with those that were identified before it.
    const sharesSensors = word !== undefined && workspace.kept.fits.some(isOfIdentify);
    const axes = [...(sharesSensors ? [] : [null]), ...presets.map(({ name }) => name)];
    const given = await withChangesTakenBack(workspace, axes, context);
    const mended = withChangesNoted(given, await withSensorsMended(given, step(0, 'sensors')), null);
    const done: { name: string; workspace: Workspace; entry: number | undefined }[] = [];
    let next = mended;
    for (const preset of presets) {
      const { name } = preset;
      // Each axis starts from the whole record, and keeps the estimates of the one before.
      const start = withStatus(next, withWindows(next.status, mended.status.windows));
      next = await identifyAxis(start, preset, finds, step(done.length + 1, name)).catch((error: unknown) => {
        if (error instanceof Stopped) print('What identify did is taken back: the case is as it was before.');
        for (const each of done) print(`The ${each.name} fit is in the history: revert ${each.name} brings it back.`);
        throw error;
      });
      next = withChangesNoted(start, next, name);
      // The review's own remedies do not outdate the sensor check.
      const { sensors } = next.kept;
      next = { ...next, kept: { ...next.kept, sensors: sensors && { ...sensors, mappings: next.status.mappings } } };
      if (word) history.addInInteractiveUse(next, 'iterate', `identify ${name}`);
      else print(`checkpoint ${name}`, 'command');
      done.push({ name, workspace: next, entry: word ? undefined : history.addIfPossible(next, 'checkpoint', name) });
    }
    // Going back to one axis must not lose the others.
    for (const { entry, workspace: axis } of done.slice(0, -1))
      if (entry !== undefined) history.amend(entry, { ...axis, kept: next.kept });
    print(['', ...accountOf(next.kept)]);
    const caution = massCautionOf(next);
    if (caution) context.warn(caution);
    const windows = areWindowsSlivers(samplesOfEach(next.status.windows, next.data), dataOf(next).time.length);
    context.sessionState.plot = { ...context.sessionState.plot, windows };
    context.emit({ type: 'reveal', panel: 'charts' });
    context.emit({ type: 'reveal', panel: 'parameters' });
    return 'calibrate' in mended.results ? withResult(next, 'calibrate', mended.results.calibrate) : next;
  },
};

async function withModelToIdentify(context: Context): Promise<Context> {
  if (!isFromEnvelope(context.workspace.model)) return context;
  const { standardAircraftCommands } = await import('./fitting/standard-aircraft.ts');
  context.history.keep(context.workspace, 'identify');
  const workspace = await runEchoed(context.workspace, standardAircraftCommands(context.workspace), context);
  return { ...context, workspace, evaluation: (other = workspace) => context.evaluation(other) };
}

const isOfIdentify = ({ account }: KeptFit): boolean => account.length > 0;

/** Each of these axes has been identified from these data, and the status is one of those fits. */
function isAsIdentified(workspace: Workspace, presets: readonly Preset[]): boolean {
  const fits = workspace.kept.fits.filter(
    (fit) =>
      isOfIdentify(fit) &&
      fit.dataHash === dataHashOf(workspace) &&
      fit.modelText === keptTextOf(workspace) &&
      isSameValue(fit.status.constants, workspace.status.constants),
  );
  return (
    fits.some(({ status }) => isSameValue(status, workspace.status)) &&
    presets.every(({ name }) => indexOfName(fits, name) >= 0)
  );
}

/** Whether the user chose the windows: they are neither the whole record, nor what `find` or an earlier `identify` found. */
async function hasOwnWindows(workspace: Workspace, context: Context): Promise<boolean> {
  const { status, kept, data } = workspace;
  const arePresent = (windows: readonly Window[]) =>
    isSameValue(samplesOfEach(windows, data), samplesOfEach(status.windows, data));
  const found = kept.fits.filter(({ hasFoundWindows }) => hasFoundWindows);
  if (arePresent(wholeManeuvers(dataOf(workspace))) || found.some((fit) => arePresent(fit.status.windows)))
    return false;
  return !arePresent((await runSilently(workspace, ['set window all', 'find'], context)).status.windows);
}

/** All that is lacking is named before any long work. */
async function presetsFor(typed: string | undefined, { workspace, emit }: Context): Promise<Preset[]> {
  const { presets, constants } = workspace.model.outline;
  if (presets.length === 0)
    throw new UserError('identify needs a model with presets; "help models" says how to write one.');
  const { needsOf, presetsToIdentify } = await import('../workspace/identify-needs.ts');
  const chosen = typed === undefined ? presetsToIdentify(workspace) : [matchKeyword('preset', typed, presets)];
  if (chosen.length === 0) {
    const axes = axesOf(workspace.model.outline);
    const controls = listed(
      axes.flatMap(({ controls }) => controls.map(({ name }) => name)),
      'or',
    );
    throw new UserError(
      `No test input was found in ${controls}: map the controls, or set the windows and name a preset, as in identify ${axes[0].name}.`,
    );
  }
  const needs = needsOf(workspace, chosen);
  const lacking = constants
    .filter(({ name }) => needs.constants.includes(name))
    .map(({ name, unit }) => (unit ? `${name} (${unit})` : name));
  const remedies = [
    ...(lacking.length > 0 ? [`${listed(lacking)}: give each with const NAME VALUE.`] : []),
    ...needs.signals.map((name) => `the signal ${name}: use map ${name} = ${howToSupply(name)}.`),
  ];
  if (remedies.length === 0) return chosen;
  emit({ type: 'reveal', panel: 'setup' });
  throw new UserError(`identify needs ${remedies.join(' It also needs ')}`);
}

/** A second check of a mended record keeps what the first found. */
async function withSensorsMended(workspace: Workspace, context: Context): Promise<Workspace> {
  const [{ phasesIn }, { uncheckedIn }] = await Promise.all([
    import('../workspace/survey.ts'),
    import('../flight/calibration/remedies.ts'),
  ]);
  const data = dataOf(workspace);
  const earlier =
    workspace.kept.sensors?.isApplied && isSameValue(workspace.kept.sensors.mappings, workspace.status.mappings)
      ? workspace.kept.sensors
      : null;
  const accounted = (next: Workspace, line: string, sensors = next.kept.sensors) => ({
    ...next,
    kept: { ...next.kept, sensors, account: [...describePhases(data, phasesIn(next)), `Sensors: ${line}`] },
  });
  context.print('calibrate +apply', 'command');
  try {
    const next = await calibrated(workspace, true, context);
    const found = next.kept.sensors ?? { figures: {}, remedies: [], isApplied: true, mappings: [] };
    const remedies = [
      ...new Map([...(earlier?.remedies ?? []), ...found.remedies].map((each) => [each.message, each])).values(),
    ];
    const unchecked = uncheckedIn(found.figures, dataOf(next));
    const sentences = new Set(remedies.flatMap(({ message }) => message.split(/(?<=\.) /)));
    const line = [...sentences].join(' ') || 'they agree with each other.';
    return accounted(next, unchecked.length > 0 ? `${line} ${listed(unchecked)} could not be checked.` : line, {
      ...found,
      figures: { ...found.figures, ...earlier?.figures },
      remedies,
    });
  } catch (error) {
    if (!isBadInput(error)) throw error;
    context.print(error.message);
    return accounted(workspace, 'they could not be checked against each other.');
  }
}
