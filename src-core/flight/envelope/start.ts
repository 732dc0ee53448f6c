/** The model and status that a refinement starts from: a regression's values, and all that is freed besides. */
import { keyOf } from '../../base/names.ts';
import type { Setup } from '../../estimators/problem/problem.ts';
import { parseModel } from '../../model/parse.ts';
import type { SampleRange } from '../../signal/series.ts';
import { initialStatus } from '../../status/edit.ts';
import { DEFAULT_OPTIONS } from '../../status/options.ts';
import type { ParameterStatus, Status, Window } from '../../status/status.ts';
import { windowOf } from '../../status/windows.ts';
import type { Regressed } from './aerodynamics.ts';
import { flownAxes } from './lacks.ts';
import { SURFACES } from './measure.ts';
import { type Design, isStart, modelText, offsetOf, SENSOR_PARAMETERS } from './model-text.ts';
import { valueIn } from './record.ts';

/** The refinement has converged once the cost changes by less than this, in percent. */
const SETTLED = 0.3;
/** How far the refinement may move what the check of the sensors left, as a standard deviation. */
const BIAS_SPREADS = { p: 0.02, q: 0.02, r: 0.02, ax: 0.01, ay: 0.01, an: 0.01, theta: 0.5, phi: 0.5 };
const LAG_SPREAD = 0.05;

/** `unsure` are further parameters of the sensors to free, and derivatives to expect near zero, each with its spread. */
export function startOf(
  setup: Setup,
  design: Design,
  regressed: readonly Regressed[],
  ranges: readonly SampleRange[],
  unsure: ReadonlyMap<string, number> = new Map(),
): Setup {
  const { data, status: given } = setup;
  const windows = ranges.map((range) => windowOf(data, range));
  const values = new Map([
    ...design.values,
    ...SENSOR_PARAMETERS.map((name) => [name, valueIn(given, name, 1)] as const),
    ...regressed.flatMap((each) => [...each.values]),
  ]);
  const parsed = parseModel(modelText({ ...design, values, aerodynamics: regressed }, true), setup.model.file);
  const penalties = [...(parsed.outline.penalties ?? []), ...regressed.flatMap(({ knowledge }) => knowledge)];
  const model = { ...parsed, outline: { ...parsed.outline, penalties } };
  const signals = flownAxes(regressed).flatMap((axis) => [...axis.states, ...axis.accelerometers]);
  // With no axial accelerometer nothing is known of drag, so the airspeed is read from the data.
  const isFlown = (name: string) => signals.includes(name) && (data.signals.has('ax') || !['v', 'alt'].includes(name));
  const used = regressed.flatMap(({ terms }) => terms.map(({ variable }) => variable));
  const spreads = new Map([
    ...Object.entries(BIAS_SPREADS).flatMap(([name, spread]) =>
      isFlown(name) && design.responses.includes(name) ? [[`${name}Bias`, spread] as const] : [],
    ),
    ...Object.entries(SURFACES).flatMap(([input, name]) =>
      used.includes(name) ? [[`${input}Lag`, LAG_SPREAD] as const] : [],
    ),
    ...unsure,
  ]);
  const own = (valueAt: (window: Window) => number) =>
    windows.map((window) => ({ value: valueAt(window), bound: null }));

  function settingsOf({ name, value }: ParameterStatus): Partial<ParameterStatus> {
    const offset = regressed.find(({ coefficient }) => offsetOf(coefficient) === name);
    const bound = regressed.find(({ bounds }) => bounds.has(name))?.bounds.get(name);
    if (bound !== undefined)
      return { active: true, bound: bound || null, ...(unsure.has(name) && { prior: unsure.get(name), predicted: 0 }) };
    if (offset) return { active: true, prior: offset.slowError, each: own(() => 0) };
    if (isStart(name) && isFlown(name.slice(0, -1))) return { active: true, each: own(() => 0) };
    if (!SENSOR_PARAMETERS.includes(name)) return {};
    if (given.parameters.some((other) => other.name === name && other.each)) {
      const each = own(({ maneuver }) => valueIn(given, name, maneuver));
      return { value: each[0].value, each };
    }
    return spreads.has(name) ? { active: true, prior: spreads.get(name), predicted: value } : {};
  }
  const fresh = initialStatus(model.outline);
  const status: Status = {
    ...given,
    windows,
    parameters: fresh.parameters.map((parameter) => ({ ...parameter, ...settingsOf(parameter) })),
    states: fresh.states.map((state) => ({ ...state, active: isFlown(state.name) })),
    responses: fresh.responses.map((response) => ({ ...response, active: isFlown(keyOf(response.name)) })),
    options: { ...DEFAULT_OPTIONS, hold: given.options.hold, bound: SETTLED },
  };
  return { model, status, data };
}
