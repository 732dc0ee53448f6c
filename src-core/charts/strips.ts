/** Which strips show a fit, in the window and on paper alike. */
import { indexOfName } from '../base/names.ts';
import type { ResponseFigures } from '../estimators/results.ts';
import type { CaseView, ComputedView, MeasuredView, Trace } from '../protocol/views.ts';
import { missingValues } from '../signal/series.ts';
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

/** Measured and computed, for each of these responses; and an earlier fit, if one is being compared. */
export function responseStrips(
  responses: readonly { name: string; unit: string }[],
  measured: MeasuredView,
  computed: ComputedView | null,
  earlier?: { label: string; computed: ComputedView | null },
): Strip[] {
  return responses.map(({ name, unit }) => {
    const trace = named(computed?.responses, name);
    const { sound, wild } = partWild(
      trace?.shifted ?? named(measured.signals, name)?.values,
      named(computed?.figures, name),
    );
    return {
      label: name,
      unit,
      series: [
        ...series('measured', 'measured', sound),
        ...series('computed', 'computed', trace?.values),
        ...series('wild', 'wild', wild),
        ...series(earlier?.label ?? '', 'other', named(earlier?.computed?.responses, name)?.values),
      ],
    };
  });
}

function residualStrips(measured: MeasuredView, computed: ComputedView | null): Strip[] {
  return (computed?.responses ?? []).flatMap(({ name, unit, values, shifted }) => {
    const residuals = (shifted ?? named(measured.signals, name)?.values)?.map(
      (value, sample) => value - values[sample],
    );
    const { sound, wild } = partWild(residuals, named(computed?.figures, name));
    const label = `${name}-res`;
    return sound ? { label, unit, series: [...series(label, 'other', sound), ...series('wild', 'wild', wild)] } : [];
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
  const { controls, residuals, states, extras } = view.plot;
  const stateStrip = (state: Trace) => traceStrip({ ...state, name: `${state.name}-s-hat` }, 'computed');
  return [
    ...(controls ? controlStrips(view.drivingControls, measured) : []),
    ...(residuals ? residualStrips(measured, computed) : []),
    ...(states ? (computed?.states ?? []).map(stateStrip) : []),
    ...(extras ? measured.signals.filter(({ kind }) => kind === 'extra').map((signal) => traceStrip(signal)) : []),
  ];
}

/** One chart of `thplot`. */
export function freeStrip(traces: readonly Trace[]): Strip {
  const roleOf = (name: string) => (/-hat$/i.test(name) ? 'computed' : /-res$/i.test(name) ? 'other' : 'measured');
  return {
    label: traces.map(({ name }) => name).join(', '),
    unit: [...new Set(traces.map(({ unit }) => unit).filter(Boolean))].join(', '),
    series: traces.map(({ name, values }) => ({ label: name, role: roleOf(name), values })),
  };
}
