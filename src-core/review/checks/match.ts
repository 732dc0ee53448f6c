import { listed } from '../../base/wording.ts';
import type { Check } from '../check.ts';

/** Says why a fit is poor. Other checks look for the remedy. */
export const checkMatch: Check = ({ fitted }) => {
  if (!fitted?.isPoor) return [];
  const { poorResponses, evaluation } = fitted;
  const message =
    poorResponses.length > 0
      ? `The model does not follow ${listed(poorResponses)}: it explains less than half of the motion.`
      : (evaluation.workspace.lastFit?.outcome.message ?? '');
  return [{ kind: 'misfit', standing: 'seen', message, commands: null }];
};
