/** Makes a case ready for `envelope`: its constants and sensors under the standard names, checked, and the inputs that it has. */
import { isBadInput, UserError } from '../../base/errors.ts';
import { indexOfName, keyOf } from '../../base/names.ts';
import { formatNumber } from '../../base/numbers.ts';
import { listed } from '../../base/wording.ts';
import { convertValue } from '../../data/units.ts';
import type { Setup } from '../../estimators/problem/problem.ts';
import { calibrate } from '../../flight/calibration/calibrate.ts';
import { remediesFor } from '../../flight/calibration/remedies.ts';
import { densityFactorIn, hasSoundAltitude } from '../../flight/envelope/air.ts';
import type { Flights } from '../../flight/envelope/build.ts';
import {
  CONSTANTS,
  type Design,
  modelText,
  RESPONSES,
  SENSOR_PARAMETERS,
  STATES,
} from '../../flight/envelope/model-text.ts';
import { cutAtJumps, valueIn } from '../../flight/envelope/record.ts';
import { inFlight, isConfiguration } from '../../flight/phases.ts';
import type { Declaration } from '../../model/outline.ts';
import { parseModel } from '../../model/parse.ts';
import { standardModel } from '../../model/standard.ts';
import { medianOf } from '../../signal/series.ts';
import { alignedWith, withDefaultsOf, withWindows } from '../../status/edit.ts';
import type { Status } from '../../status/status.ts';
import { durationOf, momentOf, samplesOfEach, wholeManeuvers } from '../../status/windows.ts';
import { dataOf, reassembled, recordingsOf, setupOf } from '../../workspace/data.ts';
import { flightOf, phasesIn } from '../../workspace/survey.ts';
import { withStatus, type Workspace } from '../../workspace/workspace.ts';
import { calibrated } from '../calibrate.ts';
import type { Context } from '../command.ts';
import { runEchoed, runSilently } from '../running/run-command.ts';

export interface Prepared extends Flights {
  readonly setup: Workspace & Setup;
}

const LEAST_SECONDS = 3;
const POSITION = /^[xyz](a|b|ax|ay|an)$/;

export async function prepare(file: string, keepsToWindows: boolean, context: Context): Promise<Prepared> {
  const given = context.workspace;
  const standard = asStandardAircraft(given);
  checkNeeds(standard);
  const checked = await withSensorsChecked(standard, context);
  const { status } = checked;
  const inputs = inputsOf(checked);
  const names = inputs.map(({ name }) => name);
  const values = new Map([...CONSTANTS, ...SENSOR_PARAMETERS].map((name) => [name, valueIn(status, name, 1)]));
  const isOwn = indexOfName(given.status.constants, 'xref') >= 0;
  values.set('xref', isOwn ? valueIn(given.status, 'xref', 1) : valueIn(status, 'xcg', 1));

  const stuck = (checked.kept.sensors?.remedies ?? []).filter(({ kind }) => kind === 'dead');
  const dead = [
    ...stuck.map(({ message }) => message.split(' ')[0]),
    ...[...dataOf(checked).signals.keys()].filter((key) => !isRecorded(checked, key)),
  ];
  const flown = phasesIn(checked).filter(({ kind }) => kind !== 'stall');
  const airborne = inFlight(dataOf(checked), flown).maneuvers;
  const hasAltitude = isRecorded(checked, 'alt') && hasSoundAltitude(dataOf(checked), airborne);
  const factors = dataOf(checked).maneuvers.map((maneuver) => {
    const own = airborne.filter(({ first }) => first >= maneuver.first && first <= maneuver.last);
    return Number(
      ((hasAltitude && medianOf(own.map((stretch) => densityFactorIn(dataOf(checked), stretch)))) || 1).toFixed(3),
    );
  });
  values.set('densityFactor', medianOf(factors));
  const { signals } = dataOf(checked);
  const skeleton: Design = {
    inputs,
    values,
    thrust: names.includes('thrust') ? 'measured' : names.includes('throttle') ? 'throttle' : 'unknown',
    responses: RESPONSES.filter((name) => signals.has(name) && !dead.includes(name) && (name !== 'alt' || hasAltitude)),
    aerodynamics: [],
    covered: [],
    notes: hasAltitude
      ? []
      : [
          `${isRecorded(checked, 'alt') ? 'alt does not agree with qbar and v' : 'The data have no alt'}, so its altitude is the one of their density.`,
        ],
  };
  const model = parseModel(modelText(skeleton), file);
  const aligned = alignedWith(model.outline, status);
  const byManeuver = factors.flatMap((value, i) =>
    value === values.get('densityFactor') ? [] : { maneuver: i + 1, value },
  );
  const constants = aligned.constants.map((constant) =>
    constant.name === 'densityFactor' ? { ...constant, byManeuver } : constant,
  );
  const workspace = setupOf(reassembled({ ...checked, model, status: { ...aligned, constants, modelFile: file } }));
  const data = {
    ...workspace.data,
    signals: new Map([...workspace.data.signals].filter(([key]) => !dead.includes(key))),
  };

  const limits = keepsToWindows
    ? samplesOfEach(given.status.windows, data).map((range) => ({ ...range, file: '' }))
    : data.maneuvers;
  const needed = [...skeleton.responses, 'qbar', 'de', 'da', 'dr', ...names];
  const stretches = cutAtJumps(data, inFlight({ ...data, maneuvers: limits }, flown, needed).maneuvers, [
    ...STATES,
    'thrust',
  ]).filter((stretch) => durationOf(data, stretch) >= LEAST_SECONDS);
  if (stretches.length === 0) throw new UserError(`envelope needs at least ${LEAST_SECONDS} s of unbroken flight.`);
  const uncheckedVanes = ['alpha', 'beta'].filter(
    (name) => skeleton.responses.includes(name) && !checked.kept.sensors?.figures[name]?.lag,
  );
  return { setup: { ...workspace, data }, skeleton, stretches, uncheckedVanes };
}

/** With one window for each maneuver, so that a sensor may be at another place in each. */
function asStandardAircraft(workspace: Workspace): Workspace {
  const model = standardModel();
  const data = dataOf(workspace);
  const { status } = workspace;
  const { outline } = workspace.model;
  const fresh = withWindows(withDefaultsOf(model.outline, status), wholeManeuvers(data));
  const converter = (declared: readonly Declaration[], { name, unit }: Declaration) => {
    const own = declared.find((each) => keyOf(each.name) === keyOf(name));
    return own && ((value: number) => (own.unit && unit ? convertValue(value, own.unit, unit) : value));
  };
  const constants = fresh.constants.map((constant, i) => {
    const convert = CONSTANTS.includes(constant.name) && converter(outline.constants, model.outline.constants[i]);
    if (!convert) return constant;
    const { value, byManeuver } = status.constants[indexOfName(status.constants, constant.name)];
    return {
      ...constant,
      value: convert(value),
      byManeuver: byManeuver.map((own) => ({ ...own, value: convert(own.value) })),
    };
  });
  const parameters = fresh.parameters.map((parameter, i) => {
    const convert =
      SENSOR_PARAMETERS.includes(parameter.name) && converter(outline.parameters, model.outline.parameters[i]);
    if (!convert) return parameter;
    return withManeuverValues(
      parameter,
      data.maneuvers.map((_, k) => convert(valueIn(status, parameter.name, k + 1))),
    );
  });
  const next = { ...workspace, model, estimated: null, status: { ...fresh, constants, parameters, modelFile: null } };
  return model === workspace.model ? next : reassembled(next);
}

const withManeuverValues = (parameter: Status['parameters'][0], values: readonly number[]) => ({
  ...parameter,
  value: values[0],
  each: values.every((value) => value === values[0]) ? null : values.map((value) => ({ value, bound: null })),
});

/** A column that is blank throughout is as good as none. */
function isRecorded(workspace: Workspace, key: string): boolean {
  const signal = dataOf(workspace).signals.get(key);
  return signal !== undefined && signal.missingCount < signal.values.length;
}

function checkNeeds(workspace: Workspace): void {
  const unset = ['mass', 'iy', 'area', 'chord'].filter((name) => !(valueIn(workspace.status, name, 1) > 0));
  if (unset.length > 0)
    throw new UserError(
      `envelope needs ${listed(unset)}: use const ${unset.map((name) => `${name}=VALUE`).join(' ')}.`,
    );
  if (!isRecorded(workspace, 'v')) throw new UserError('envelope needs the true airspeed: use map v = COLUMN.');
  if (!isRecorded(workspace, 'qbar') && !isRecorded(workspace, 'alt'))
    throw new UserError('envelope needs qbar or alt, to know the air: use map alt = COLUMN.');
}

/** Maneuvers whose sensors are at different places are checked apart, since they are different installations. */
async function withSensorsChecked(workspace: Workspace, context: Context): Promise<Workspace> {
  const { status } = workspace;
  const places = status.windows.map(({ maneuver }) =>
    SENSOR_PARAMETERS.filter((name) => POSITION.test(name))
      .map((name) => valueIn(status, name, maneuver))
      .join(),
  );
  try {
    if (new Set(places).size === 1) {
      context.print('calibrate +apply', 'command');
      const checked = await calibrated(workspace, true, context);
      return await runEchoed(checked, vaneCommands(checked), context);
    }
    const found = new Map<string, Status>();
    for (const place of new Set(places))
      found.set(
        place,
        await statusCheckedIn(
          workspace,
          [...places.keys()].filter((i) => places[i] === place),
          context,
        ),
      );
    const parameters = status.parameters.map((parameter, k) =>
      withManeuverValues(
        parameter,
        places.map((place) => (found.get(place) ?? status).parameters[k].value),
      ),
    );
    return withStatus(workspace, { parameters });
  } catch (error) {
    if (!isBadInput(error)) throw error;
    context.warn(`The sensors could not be checked: ${error.message}`);
    return workspace;
  }
}

/** A vane's factor is likely to be off if its error is over this many bounds, and over 2%. */
const [LIKELY_BOUNDS, LEAST_FACTOR_ERROR] = [2, 0.02];

/** Every curve scales with a vane's factor, so one that is likely to be off is mended, although `calibrate` waits until it is sure. */
const vaneCommands = ({ kept, status }: Workspace): string[] =>
  Object.entries({ alpha: 'ka', beta: 'kb' }).flatMap(([signal, factor]) => {
    const { value = NaN, bound = null } = kept.sensors?.figures[signal]?.scale ?? {};
    const error = Math.abs(value - valueIn(status, factor, 1));
    const isLikely = error > Math.max(LIKELY_BOUNDS * (bound ?? Infinity), LEAST_FACTOR_ERROR);
    // Further off, it is a wrong sign or unit, which a mapping has mended.
    return isLikely && value > 0.5 && value < 2 ? `param ${factor} ${formatNumber(value, 4)}` : [];
  });

/** `maneuvers` count from 0. A mapping would hold for the others too, so a fault that needs one is only named. */
async function statusCheckedIn(workspace: Workspace, maneuvers: readonly number[], context: Context): Promise<Status> {
  const parameters = workspace.status.parameters.map((parameter) =>
    withManeuverValues(parameter, [valueIn(workspace.status, parameter.name, maneuvers[0] + 1)]),
  );
  const [own, flight] = [withStatus(workspace, { parameters }), flightOf(workspace, [])];
  const data = {
    ...flight,
    maneuvers: flight.maneuvers.filter(({ first }) => maneuvers.includes(momentOf(dataOf(own), first).maneuver - 1)),
  };
  const remedies = remediesFor(calibrate({ ...own, data }, context.report('Checking the sensors')), { ...own, data });
  const where = `In maneuver ${listed(maneuvers.map((i) => formatNumber(i + 1)))}`;
  const isParameter = (command: string) => command.startsWith('param ');
  for (const { message, commands } of remedies) {
    if (commands.every(isParameter)) context.print(`${where}, ${message}`);
    else context.warn(`${where}, ${message} That is not mended.`);
  }
  return (
    await runSilently(
      own,
      remedies.flatMap(({ commands }) => commands.filter(isParameter)),
      context,
    )
  ).status;
}

const isSetting = (column: string): boolean =>
  /^[A-Za-z]\w{2,30}$/.test(column) &&
  (isConfiguration(column) || /stabili[sz]er|stabilator|trim_?tab|spoiler/i.test(column));

/** Thrust or a throttle, further controls, and the changes of mass and of its center: whichever is a column, or is mapped. */
function inputsOf(workspace: Workspace): Design['inputs'] {
  const [{ signals }, { mappings }] = [dataOf(workspace), workspace.status];
  const inAll = (name: string) =>
    recordingsOf(workspace).every(({ columns }) =>
      columns.some((column) => keyOf(column.name) === keyOf(name) && column.values().some(Number.isFinite)),
    );
  const isThere = (name: string) => inAll(name) || mappings.some(({ signal }) => keyOf(signal) === keyOf(name));
  const spare = ['d1', 'd2', 'd3', 'd4'].filter((name) => isRecorded(workspace, name));
  const isInUse = (name: string) =>
    spare.some((each) => keyOf(signals.get(each)?.expression ?? '').includes(keyOf(name)));
  const settings = (recordingsOf(workspace).at(0)?.columns ?? [])
    .map(({ name }) => name)
    .filter((name) => isSetting(name) && inAll(name) && !isInUse(name));
  return [
    ...(isRecorded(workspace, 'thrust')
      ? [{ name: 'thrust', unit: 'lbf' }]
      : isThere('throttle')
        ? [{ name: 'throttle', unit: '' }]
        : []),
    ...spare.map((name) => ({ name, unit: 'deg' })),
    ...settings.map((name) => ({ name, unit: '' })),
    ...[
      { name: 'massChange', unit: 'slug' },
      { name: 'xcgChange', unit: 'ft' },
    ].filter(({ name }) => isThere(name)),
  ];
}
