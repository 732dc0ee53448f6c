/** The strip charts of `plot`, `thplot` and the report. */
import type { Figure, Strip } from '../charts/figure.ts';
import { freeStrip, inShownUnits, responseStrips, switchedStrips } from '../charts/strips.ts';
import { windowsOnly } from '../charts/windows-only.ts';
import { controlsOf } from '../estimators/problem/problem.ts';
import type { PlotSettings } from '../protocol/views.ts';
import { samplesOfEach } from '../status/windows.ts';
import type { Evaluation } from './evaluation.ts';
import { findTrace, measuredViewOf, traceCatalog, tracesFor } from './traces.ts';

export function figureOf(evaluation: Evaluation, settings: PlotSettings): Figure {
  const { status, data } = evaluation.workspace;
  const catalog = traceCatalog(evaluation);
  const free = settings.charts.map((names) => freeStrip(names.map((name) => findTrace(catalog, name).get())));
  const figure = {
    title: status.title,
    time: data?.time ?? new Float64Array(),
    maneuvers: data?.maneuvers ?? [],
    windows: samplesOfEach(status.windows, data),
    strips: inShownUnits(free.length > 0 ? free : fitStrips(evaluation, settings), status.options),
  };
  return settings.windows && free.length === 0 ? windowsOnly(figure) : figure;
}

function fitStrips(evaluation: Evaluation, plot: PlotSettings): Strip[] {
  const { problem, workspace } = evaluation;
  const measured = measuredViewOf(workspace);
  if (!measured) return [];
  const computed = evaluation.simulate(tracesFor(plot));
  return [
    ...responseStrips(problem.responses, measured, computed, undefined, plot.unfiltered),
    ...switchedStrips({ plot, drivingControls: controlsOf(problem) }, measured, computed),
  ];
}
