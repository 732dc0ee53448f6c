/** The strip charts of `plot`, `thplot` and the report. */
import type { Figure, Strip } from '../charts/figure.ts';
import { columnOf } from '../estimate/problem.ts';
import { residualOf } from '../estimate/simulate.ts';
import type { PlotSettings, Trace } from '../protocol/views.ts';
import { samplesOf } from '../status/windows.ts';
import type { Findings } from './findings.ts';
import { drivingControlsOf, findTrace, measuredViewOf, Suffix, traceCatalog } from './traces.ts';

const stripOf = (traces: readonly Trace[]): Strip => ({
  label: traces.map(({ name }) => name).join(', '),
  unit: [...new Set(traces.map(({ unit }) => unit))].join(', '),
  series: traces.map(({ name, values }) => ({ label: name, role: 'other', values })),
});

export function figureOf(findings: Findings, settings: PlotSettings): Figure {
  const { status, data } = findings.workspace;
  const catalog = traceCatalog(findings);
  const free = settings.charts.map((names) => stripOf(names.map((name) => findTrace(catalog, name).get())));
  return {
    title: status.title,
    time: data?.time ?? new Float64Array(),
    maneuvers: data?.maneuvers ?? [],
    windows: status.windows.flatMap((window) => (data && samplesOf(window, data)) ?? []),
    strips: free.length > 0 ? free : fitStrips(findings, settings),
  };
}

function fitStrips(findings: Findings, settings: PlotSettings): Strip[] {
  const { problem, workspace } = findings;
  const { responses, states } = findings.simulate(settings.states);
  const measured = measuredViewOf(workspace)?.signals ?? [];
  const controls = drivingControlsOf(problem);
  const others: Trace[] = [
    ...(settings.residuals ? responses : []).map((each) => ({
      ...each,
      name: each.name + Suffix.residual,
      values: residualOf(problem, each),
    })),
    ...states.map((state) => ({ ...state, name: state.name + Suffix.state })),
    ...measured.filter(({ name, kind }) => kind === 'control' && settings.controls && controls.includes(name)),
    ...measured.filter(({ kind }) => kind === 'extra' && settings.extras),
  ];
  const fits = responses.map(({ name, unit, values, shifted }): Strip => ({
    label: name,
    unit,
    series: [
      { label: 'measured', role: 'measured', values: shifted ?? columnOf(problem.setup.data, name, false) },
      { label: 'computed', role: 'computed', values },
    ],
  }));
  return [...fits, ...others.map((trace) => stripOf([trace]))];
}
