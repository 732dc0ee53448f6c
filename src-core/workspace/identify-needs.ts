/** What `identify` would fit, and what the user must give it first. */
import { indexOfName } from '../base/names.ts';
import { checkValidity } from '../estimators/validity/validity.ts';
import { excitedAxes } from '../flight/axes.ts';
import { ESSENTIAL_SIGNALS, hasAxes } from '../flight/conventions.ts';
import { measuredSignalsOf } from '../model/model.ts';
import type { Preset } from '../model/outline.ts';
import type { IdentifyNeeds } from '../protocol/results.ts';
import { dataOf } from './data.ts';
import { withPreset } from './preset.ts';
import { withEstimator, type Workspace } from './workspace.ts';

/** The excited axes of an airplane; for any other model, its first preset. */
export function presetsToIdentify(workspace: Workspace): Preset[] {
  const { presets } = workspace.model.outline;
  if (!hasAxes(presets)) return presets.slice(0, 1);
  const excited = excitedAxes(dataOf(workspace));
  return presets.filter(({ name }) => excited.includes(name));
}

export function needsOf(workspace: Workspace, presets: readonly Preset[]): IdentifyNeeds {
  const data = dataOf(workspace);
  const { outline } = workspace.model;
  const plain = withEstimator(workspace, 'output-error');
  const blockers = presets.flatMap((preset) => checkValidity({ ...withPreset(plain, preset), data }).blockers);
  const isAirplane = hasAxes(outline.presets);
  return {
    constants: outline.constants
      .map(({ name }) => name)
      .filter((name) => blockers.some((blocker) => blocker.table === 'constants' && blocker.name === name)),
    signals: ESSENTIAL_SIGNALS.filter(
      (name) =>
        isAirplane &&
        indexOfName(measuredSignalsOf(outline), name) >= 0 &&
        !data.signals.has(name) &&
        !isAveraged(workspace, name),
    ),
  };
}

/** A constant may stand for the signal, as with `use_avg_qbar`. */
const isAveraged = ({ status }: Workspace, signal: string): boolean =>
  status.flags.some(({ name, active }) => active && name === `use_avg_${signal}`);
