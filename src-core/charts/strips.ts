/** Which strips show a fit, in the window and on paper alike. */
import { indexOfName, keyOf } from '../base/names.ts';
import { perSecond } from '../base/wording.ts';
import type { ResponseFigures, ResponseTrace, StateTrace, Trace } from '../estimators/results.ts';
import { type ComputedView, type MeasuredView, Suffix } from '../protocol/traces.ts';
import type { CaseView } from '../protocol/views.ts';
import { missingValues } from '../signal/series.ts';
import { shownUnit, type UnitChoice } from '../status/shown-units.ts';
import type { Series, Strip } from './figure.ts';

const named = <Item extends { name: string }>(items: readonly Item[] | undefined, name: string): Item | undefined =>
  items?.[indexOfName(items, name)];

const series = (label: string, role: Series['role'], values: Float64Array | undefined): Series[] =>
  values ? [{ label, role, values }] : [];

export const traceStrip = ({ name, unit, values }: Trace, role: Series['role'] = 'other'): Strip => ({
  label: name,
  unit,
  series: series(name, role, values),
});

/** The samples that a robust loss kept, and those that it left out. */
function partWild(values: Float64Array | undefined, figures: ResponseFigures | undefined) {
  if (!values || !figures?.wildSamples.length) return { sound: values, wild: undefined };
  const [sound, wild] = [values.slice(), missingValues(values.length)];
  for (const sample of figures.wildSamples) [sound[sample], wild[sample]] = [NaN, values[sample]];
  return { sound, wild };
}

/** Two standard deviations to each side of `middle`, or of zero. */
function band(spread: Float64Array | undefined, middle?: Float64Array): Series[] {
  const edge = (reach: number) => spread?.map((deviation, sample) => (middle?.[sample] ?? 0) + reach * deviation);
  return [...series('95% band', 'band', edge(2)), ...series('', 'band', edge(-2))];
}

/**
 * Measured and computed, for each of these responses; and an earlier fit, if one is being compared. A filter's trace lies
 * on the data for any model, so `isUnfiltered` puts the model's own response in its place.
 */
export function responseStrips(
  responses: readonly { name: string; unit: string }[],
  measured: MeasuredView,
  computed: ComputedView | null,
  earlier?: { label: string; computed: ComputedView | null },
  isUnfiltered = false,
): Strip[] {
  const ownOf = (trace: ResponseTrace | undefined) => (isUnfiltered ? trace?.unfiltered : undefined);
  return responses.map(({ name, unit }) => {
    const trace = named(computed?.responses, name);
    const before = named(earlier?.computed?.responses, name);
    const spread = ownOf(trace) ? undefined : trace?.spread;
    const { sound, wild } = partWild(
      trace?.shifted ?? named(measured.signals, name)?.values,
      named(computed?.figures, name),
    );
    return {
      label: name,
      unit,
      series: [
        ...series('measured', 'measured', sound),
        ...series(spread ? 'filtered' : 'computed', 'computed', ownOf(trace) ?? trace?.values),
        ...band(spread, trace?.values),
        ...series('wild', 'wild', wild),
        ...series(earlier?.label ?? '', 'other', ownOf(before) ?? before?.values),
      ],
    };
  });
}

function residualStrips(measured: MeasuredView, computed: ComputedView | null): Strip[] {
  return (computed?.responses ?? []).flatMap(({ name, unit, values, shifted, spread }) => {
    const residuals = (shifted ?? named(measured.signals, name)?.values)?.map(
      (value, sample) => value - values[sample],
    );
    const { sound, wild } = partWild(residuals, named(computed?.figures, name));
    const label = name + Suffix.residual;
    return sound
      ? {
          label,
          unit,
          series: [
            ...series(spread ? 'innovation' : label, 'other', sound),
            ...band(spread),
            ...series('wild', 'wild', wild),
          ],
        }
      : [];
  });
}

export const controlStrips = (drivingControls: readonly string[], measured: MeasuredView): Strip[] =>
  measured.signals
    .filter(({ name, kind }) => kind === 'control' && drivingControls.includes(name))
    .map((signal) => traceStrip(signal));

/** What the `plot` switches add beneath the responses. */
export function switchedStrips(
  view: Pick<CaseView, 'plot' | 'drivingControls'>,
  measured: MeasuredView,
  computed: ComputedView | null,
): Strip[] {
  const { controls, residuals, states, extras, disturbance } = view.plot;
  const disturbanceStrip = ({ name, unit, disturbance: values }: StateTrace) =>
    values ? traceStrip({ name: `${name}-dist`, unit: perSecond(unit), values }) : [];
  const stateStrip = (state: Trace) => traceStrip({ ...state, name: state.name + Suffix.state }, 'computed');
  return [
    ...(controls ? controlStrips(view.drivingControls, measured) : []),
    ...(residuals ? residualStrips(measured, computed) : []),
    ...(states ? (computed?.states ?? []).map(stateStrip) : []),
    ...(disturbance ? (computed?.states ?? []).flatMap(disturbanceStrip) : []),
    ...(extras ? measured.signals.filter(({ kind }) => kind === 'extra').map((signal) => traceStrip(signal)) : []),
  ];
}

const listOfUnits = (units: readonly string[]): string => [...new Set(units.filter(Boolean))].join(', ');

/** One chart of `thplot`. */
export function freeStrip(traces: readonly Trace[]): Strip {
  const roleOf = (name: string) =>
    keyOf(name).endsWith(Suffix.response) ? 'computed' : keyOf(name).endsWith(Suffix.residual) ? 'other' : 'measured';
  return {
    label: traces.map(({ name }) => name).join(', '),
    unit: listOfUnits(traces.map(({ unit }) => unit)),
    series: traces.map(({ name, unit, values }) => ({ label: name, role: roleOf(name), values, unit })),
  };
}

const converted = new WeakMap<Float64Array, { factor: number; values: Float64Array }>();

/** A series is converted once, since it may be drawn sixty times a second. */
export function inShownUnits(strips: readonly Strip[], choice: UnitChoice): Strip[] {
  return strips.map((strip) => {
    const shown = strip.series.map(({ unit = strip.unit }) => shownUnit(unit, choice));
    if (shown.length === 0) return { ...strip, unit: shownUnit(strip.unit, choice).unit };
    if (shown.every(({ factor }) => factor === 1)) return strip;
    const series = strip.series.map((each, index) => {
      const { unit, factor } = shown[index];
      if (factor === 1) return each;
      const known = converted.get(each.values);
      const entry = known?.factor === factor ? known : { factor, values: each.values.map((value) => factor * value) };
      converted.set(each.values, entry);
      return { ...each, unit, values: entry.values };
    });
    return { ...strip, unit: listOfUnits(shown.map(({ unit }) => unit)), series };
  });
}
