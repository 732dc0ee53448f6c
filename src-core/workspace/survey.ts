/** Where a record flew, and what it holds for each axis. */
import { indexOfName, keyOf } from '../base/names.ts';
import type { TimeHistory } from '../data/time-history.ts';
import { axesOf, FLIGHT_STATE, isAirplane } from '../flight/conventions.ts';
import { inFlight, isConfiguration, phasesOf } from '../flight/phases.ts';
import { chooseWindows } from '../flight/window-choice.ts';
import type { Preset } from '../model/outline.ts';
import type { Phase, Survey, WindowCandidate } from '../protocol/survey.ts';
import { dataOf, namedColumn, recordingsOf } from './data.ts';
import type { Workspace } from './workspace.ts';

const settingsOf = (workspace: Workspace): Float64Array[] =>
  (recordingsOf(workspace).at(0)?.columns ?? [])
    .filter(({ name }) => isConfiguration(name))
    .map(({ name }) => namedColumn(workspace, name).values);

export const phasesIn = (workspace: Workspace): Phase[] =>
  isAirplane(workspace.model.outline) ? phasesOf(dataOf(workspace), settingsOf(workspace)) : [];

/** The data, cut down to where it flew and these controls and the flight's state were recorded. */
export const flightOf = (workspace: Workspace, controls: readonly string[]): TimeHistory =>
  inFlight(dataOf(workspace), phasesIn(workspace), [...controls, ...FLIGHT_STATE]);

export const candidatesFor = (workspace: Workspace, controls: readonly string[]): WindowCandidate[] =>
  chooseWindows(flightOf(workspace, controls), controls, settingsOf(workspace));

/** Those of its controls that the data have. */
export function controlsFor(workspace: Workspace, preset: Preset): string[] {
  const axes = axesOf(workspace.model.outline);
  return (axes[indexOfName(axes, preset.name)]?.controls ?? [])
    .map(({ name }) => name)
    .filter((name) => dataOf(workspace).signals.has(keyOf(name)));
}

export const surveyOf = (workspace: Workspace): Survey => ({
  phases: phasesIn(workspace),
  axes: axesOf(workspace.model.outline).map((axis) => ({
    name: axis.name,
    candidates: candidatesFor(workspace, controlsFor(workspace, axis)),
  })),
});
