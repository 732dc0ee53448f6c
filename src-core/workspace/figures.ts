/** The strip charts of `plot`, `thplot` and the report. */
import type { Figure, Strip } from '../charts/figure.ts';
import { freeStrip, responseStrips, switchedStrips } from '../charts/strips.ts';
import type { PlotSettings } from '../protocol/views.ts';
import { samplesOfEach } from '../status/windows.ts';
import type { Findings } from './findings.ts';
import { drivingControlsOf, findTrace, measuredViewOf, traceCatalog } from './traces.ts';

export function figureOf(findings: Findings, settings: PlotSettings): Figure {
  const { status, data } = findings.workspace;
  const catalog = traceCatalog(findings);
  const free = settings.charts.map((names) => freeStrip(names.map((name) => findTrace(catalog, name).get())));
  return {
    title: status.title,
    time: data?.time ?? new Float64Array(),
    maneuvers: data?.maneuvers ?? [],
    windows: samplesOfEach(status.windows, data),
    strips: free.length > 0 ? free : fitStrips(findings, settings),
  };
}

function fitStrips(findings: Findings, plot: PlotSettings): Strip[] {
  const { problem, workspace } = findings;
  const measured = measuredViewOf(workspace);
  if (!measured) return [];
  const computed = findings.simulate(plot.states);
  return [
    ...responseStrips(problem.responses, measured, computed),
    ...switchedStrips({ plot, drivingControls: drivingControlsOf(problem) }, measured, computed),
  ];
}
