/** A workspace's trim, from what a command gave. */
import { linearizeAtTrim } from '../analysis/trim/linearize.ts';
import { modesOf } from '../analysis/modes.ts';
import { declarationOf, OUTSIDE, type Trim, Trimmer } from '../analysis/trim/trim.ts';
import { unlessBadInput, UserError } from '../base/errors.ts';
import { indexOfName, keyOf } from '../base/names.ts';
import { isAirplane } from '../flight/conventions.ts';
import { handlingOf, staticFigures } from '../flight/handling.ts';
import { describeHandling, type NamedValue, type Plot, type TrimView } from '../protocol/airplane.ts';
import type { ModesView } from '../protocol/views.ts';
import { meanOver, samplesOfEach } from '../status/windows.ts';
import { type Inputs, withResult, type Workspace } from './workspace.ts';

/** A signal's mean in the windows. If that is missing or outside the model's covered range, the middle of that range. */
export function usualValueOf({ model, status, data }: Inputs, name: string): number {
  const { covered } = model.outline.physics;
  const [signal, range] = [data?.signals.get(keyOf(name)), covered.find((each) => keyOf(each.name) === keyOf(name))];
  const mean = signal ? meanOver(signal.values, samplesOfEach(status.windows, data)) : NaN;
  return range && !(mean >= range.from && mean <= range.to) ? (range.from + range.to) / 2 : mean;
}

/** The usual value of each quantity that a trim holds and for which the model gives no default. */
function usualValues(inputs: Inputs): Map<string, number> {
  const { outline } = inputs.model;
  const { given, pairs } = outline.physics.trim;
  const held = [...outline.controls, ...outline.extras, ...given].filter(
    ({ name }) => !pairs.some(({ unknown }) => unknown === name) && !given[indexOfName(given, name)]?.value,
  );
  return new Map(
    held.flatMap(({ name }) => {
      const value = usualValueOf(inputs, name);
      return Number.isNaN(value) ? [] : [[keyOf(name), value] as const];
    }),
  );
}

/** `given` may name constants too. It returns a function of further values, for a curve of trims. */
export function trimsOf(inputs: Inputs, given: readonly Omit<NamedValue, 'unit'>[]) {
  const { model, status } = inputs;
  const { outline } = model;
  const { signs } = outline.physics;
  if (
    isAirplane(outline) &&
    signs.length > 0 &&
    status.parameters.every(({ name, value }) => value === 0 || indexOfName(signs, name) < 0)
  )
    throw new UserError(
      'No control derivative has a value, so there is no airplane to trim: use identify or envelope first.',
    );
  const constants = status.constants.map((constant) => ({
    ...constant,
    value: given[indexOfName(given, constant.name)]?.value ?? constant.value,
  }));
  const trimmer = new Trimmer(model, { ...status, constants });
  const held = new Map([...usualValues(inputs), ...given.map(({ name, value }) => [keyOf(name), value] as const)]);
  const read = outline.physics.trim.pairs.flatMap(({ target }) => trimmer.equations.keysOf(target));
  const solved = outline.physics.trim.pairs.map(({ unknown }) => unknown);
  const heldNames = new Set([
    ...outline.physics.trim.given.map(({ name }) => name),
    ...[...outline.controls, ...outline.extras]
      .map(({ name }) => name)
      .filter((name) => read.includes(keyOf(name)) && !solved.includes(name)),
    ...given.map(({ name }) => name),
  ]);
  const idle = given
    .map(({ name }) => name)
    .filter((name) => indexOfName([...outline.controls, ...outline.extras], name) >= 0 && !read.includes(keyOf(name)))
    .filter((name) => indexOfName(outline.physics.trim.given, name) < 0)
    .map((name) => `${name} has no effect on this model's trim.`);
  // Where the trim solves for a throttle, the thrust is a `let`, and is worth showing too.
  const derived = (outline.lets ?? []).filter(({ name }) => name === 'thrust');
  const derivedAt = trimmer.equations.functionOf(derived.map(({ name }) => ({ kind: 'let', name })));

  return (further: readonly (readonly [key: string, value: number])[] = []): { trim: Trim; view: TrimView } => {
    const trim = trimmer.solve(new Map([...held, ...further]));
    const named = (name: string, value = trim.point.get(keyOf(name)) ?? 0): NamedValue => ({
      name,
      unit: declarationOf(outline, name)?.unit ?? '',
      value: Math.abs(value) < 1e-9 ? 0 : value,
    });
    const figures = staticFigures(model, withSolvedParameters(trim), trim.point);
    const found = [
      ...solved.map((name) => named(name)),
      ...derived.map(({ name }, i) => named(name, derivedAt(trim.point)[i])),
      ...(figures ? [named('staticMargin', figures.staticMargin)] : []),
    ];
    return {
      trim: { ...trim, status: withSolvedParameters(trim) },
      view: { given: [...heldNames].map((name) => named(name)), found, warnings: [...idle, ...trim.warnings] },
    };
  };
}

export function trimmed(workspace: Workspace, given: readonly NamedValue[], hasCurves: boolean) {
  const { view } = trimsOf(workspace, given)();
  // Modes that were found before it belong to another condition.
  const results = Object.fromEntries(Object.entries(workspace.results).filter(([key]) => key !== 'modes'));
  const next = withResult({ ...workspace, results }, 'trim', {
    summary: { trim: Object.fromEntries([...view.given, ...view.found].map(({ name, value }) => [name, value])) },
    warnings: view.warnings,
    views: { trim: hasCurves ? { ...view, curves: trimCurves(workspace, view) } : view },
    asked: { trim: given },
  });
  return { next, view };
}

const withSolvedParameters = ({ status, point }: Trim): Trim['status'] => ({
  ...status,
  parameters: status.parameters.map((parameter) => ({
    ...parameter,
    value: point.get(keyOf(parameter.name)) ?? parameter.value,
  })),
});

export function modesAtTrim(inputs: Inputs, { given }: TrimView) {
  const { trim } = trimsOf(inputs, given)();
  const linear = linearizeAtTrim(inputs.model, inputs.status, trim);
  const modes = modesOf(linear);
  const loadPerAlpha = staticFigures(inputs.model, trim.status, trim.point)?.loadPerAlpha;
  return {
    linear,
    modes,
    handling: handlingOf(loadPerAlpha, modes, linear.A, linear.states),
    caveats: [...trim.warnings],
  };
}

export function modesViewAtTrim(inputs: Inputs, view: TrimView): ModesView {
  const { modes, caveats, handling } = modesAtTrim(inputs, view);
  return { modes, caveats, handling: describeHandling(handling) };
}

const TRIMS_IN_CURVE = 25;
/** Of the airspeed: how far the curves go where the model records no region, and how far past one. */
const [USUAL_REACH, PAST_REGION] = [0.25, 0.05];
const DRAWN = ['alpha', 'de', 'thrust', 'throttle', 'staticMargin'];

/** Against airspeed, with all else as it was given. Empty for a model that is not trimmed at an airspeed. */
export function trimCurves(inputs: Inputs, { given, found }: TrimView): Plot[] {
  const speed = given.find(({ name }) => name === 'v');
  if (!speed) return [];
  const region = inputs.model.outline.physics.covered.find(({ name }) => name === 'v');
  const [from, to] = region
    ? [Math.min(region.from, speed.value) * (1 - PAST_REGION), Math.max(region.to, speed.value) * (1 + PAST_REGION)]
    : [speed.value * (1 - USUAL_REACH), speed.value * (1 + USUAL_REACH)];
  const x = Array.from({ length: TRIMS_IN_CURVE }, (_, i) => from + ((to - from) * i) / (TRIMS_IN_CURVE - 1));
  const trimAt = trimsOf(inputs, given);
  const views = x.map((value) => unlessBadInput(() => trimAt([['v', value]]).view, null));
  const inside = x.filter((_, i) => views[i]?.warnings.every((warning) => !warning.startsWith(OUTSIDE)));
  return found
    .filter(({ name }) => DRAWN.includes(name))
    .map((own): Plot => ({
      x: speed,
      y: own,
      model: { x, y: views.map((view) => view?.found.find(({ name }) => name === own.name)?.value ?? NaN) },
      points: { x: [speed.value], y: [own.value] },
      ...(region && { covered: [inside.at(0) ?? from, inside.at(-1) ?? from] }),
    }))
    .filter(({ model }) => Array.from(model?.y ?? []).some(Boolean));
}
