/** What to measure or fly after a reviewed fit, however it was made. */
import { indexOfName } from '../base/names.ts';
import { listed } from '../base/wording.ts';
import { adviceFor } from '../flight/advice.ts';
import { axesOf } from '../flight/conventions.ts';
import { kindOf } from '../flight/parameter-kinds.ts';
import type { Review } from '../protocol/results.ts';
import type { Evaluation } from '../workspace/evaluation.ts';
import { presentFitsOf } from '../workspace/present-fit.ts';

const NEXT = 'Next: ';

/** Null before the review, and where every main estimate is firm. */
export function adviceOf(evaluation: Evaluation, review: Review): string | null {
  if (review.standings.length === 0) return null;
  const { setup, unknowns, states } = evaluation.problem;
  const { outline } = setup.model;
  const axis = axesOf(outline).find((each) => each.states.every(({ name }) => indexOfName(states, name) >= 0));
  // The small terms that only a filter frees are not worth another flight.
  const isWanted = (name: string) =>
    kindOf(outline, name) === 'main' && indexOfName(axis?.filterParameters ?? [], name) < 0;
  const main = review.standings.filter((_, i) => isWanted(unknowns[i].parameter.name));
  const unsettled = main.filter(({ grade }) => grade !== 'firm').map(({ name }) => name);
  if (unsettled.length === 0) return null;
  const given = presentFitsOf(evaluation.workspace)
    .flatMap(({ account }) => account)
    .find((line) => line.startsWith(NEXT));
  const advice =
    given?.slice(NEXT.length) ??
    (axis ? adviceFor(setup, axis, main, review, true).join(' ') : 'Record more or larger inputs; design says which.');
  return review.verdict === 'poor'
    ? `Use none of these estimates. ${advice}`
    : `${listed(unsettled, 'and', 5)} ${unsettled.length > 1 ? 'are' : 'is'} not firm. ${advice}`;
}
