/** Turns a fit that has just ended into a result that the case keeps. */
import { indexOfName } from '../../base/names.ts';
import type { Preset } from '../../model/outline.ts';
import { reviewOf } from '../../review/quick-review.ts';
import { type KeptFit, withFit } from '../../workspace/kept-results.ts';
import { keptTextOf } from '../../workspace/present-fit.ts';
import { dataHashOf, isAsFitted, resultViewsOf, type Workspace } from '../../workspace/workspace.ts';
import type { Context } from '../command.ts';

/** A fit takes a preset's name if the two share this much of all the states and responses that either has. */
const LEAST_LIKENESS = 0.6;

function nameForFit({ model, status }: Workspace): string {
  const likeness = (preset: Preset) => {
    const pairs = (['states', 'responses'] as const).flatMap((list) =>
      status[list].map(({ name, active }) => [active, indexOfName(preset[list], name) >= 0]),
    );
    return pairs.filter(([own, its]) => own && its).length / pairs.filter(([own, its]) => own || its).length;
  };
  const [nearest] = model.outline.presets
    .filter((preset) => likeness(preset) >= LEAST_LIKENESS)
    .sort((a, b) => likeness(b) - likeness(a)) as (Preset | undefined)[];
  return nearest?.name ?? 'fit';
}

/** It takes the place of the last fit of that name. */
export function withFitKept(
  workspace: Workspace,
  context: Context,
  {
    name = nameForFit(workspace),
    account = [],
    hasFoundWindows,
  }: Partial<Pick<KeptFit, 'name' | 'account' | 'hasFoundWindows'>> = {},
): Workspace {
  const { estimated, lastFit: ending } = workspace;
  if (!estimated || !ending || !isAsFitted(workspace)) return workspace;
  const evaluation = context.evaluation(workspace);
  const { cost, merit, figures } = context.unstoppably(() => evaluation.match);
  const { review, predictions = null } = resultViewsOf(workspace);
  const fit: KeptFit = {
    name,
    status: estimated.status,
    modelText: keptTextOf(workspace),
    dataHash: dataHashOf(workspace),
    ending,
    correctedBounds: context.unstoppably(() => evaluation.correctedBounds),
    cost,
    merit,
    figures: figures.map(({ name, rms, rSquared, theil }) => ({ name, rms, rSquared, theil })),
    warnings: estimated.warnings,
    review: context.unstoppably(() => reviewOf(evaluation)),
    isReviewed: review !== undefined,
    predictions,
    account,
    ...(hasFoundWindows && { hasFoundWindows }),
  };
  return { ...workspace, kept: withFit(workspace.kept, fit) };
}

/** In interactive use it also gets an entry in the history. */
export function recordFit(workspace: Workspace, label: string, context: Context): Workspace {
  const next = withFitKept(workspace, context);
  context.history.addInInteractiveUse(next, 'iterate', label);
  return next;
}
