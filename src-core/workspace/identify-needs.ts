/** What `identify` would fit, and what the user must give it first. */
import { checkValidity } from '../estimators/validity/validity.ts';
import { excitedAxes } from '../flight/axes.ts';
import { axesOf, lackingEssentials } from '../flight/conventions.ts';
import type { Preset } from '../model/outline.ts';
import type { IdentifyNeeds } from '../protocol/results.ts';
import { dataOf } from './data.ts';
import { withPreset } from './preset.ts';
import { flightOf } from './survey.ts';
import { withEstimator, type Workspace } from './workspace.ts';

/** The excited axes; for a model that has none, its first preset. */
export function presetsToIdentify(workspace: Workspace): Preset[] {
  const { outline } = workspace.model;
  const axes = axesOf(outline);
  return axes.length > 0 ? excitedAxes(axes, flightOf(workspace, [])) : outline.presets.slice(0, 1);
}

export function needsOf(workspace: Workspace, presets: readonly Preset[]): IdentifyNeeds {
  const data = dataOf(workspace);
  const { outline } = workspace.model;
  const plain = withEstimator(workspace, 'output-error');
  const blockers = presets.flatMap((preset) => checkValidity({ ...withPreset(plain, preset), data }).blockers);
  return {
    constants: outline.constants
      .map(({ name }) => name)
      .filter((name) => blockers.some((blocker) => blocker.table === 'constants' && blocker.name === name)),
    signals: lackingEssentials({ ...workspace, data }),
  };
}
