/** Tries a suggestion on a copy of the work, and says whether it wins. */
import { indexOfName } from '../base/names.ts';
import type { Finding } from '../protocol/results.ts';
import type { Suggestion } from './check.ts';
import { bestImprovement, describeEffect, gainOf, type Move, movesBetween, placeOfImprovement } from './comparison.ts';
import type { Fitted } from './fitted.ts';
import { isImplausible } from './plausibility.ts';
import { marginFor } from './screening.ts';
import { FIT, fittedAfter, type TrialRunner } from './trial-runner.ts';

export interface Winner {
  readonly suggestion: Suggestion;
  readonly commands: readonly string[];
  readonly before: Fitted;
  readonly after: Fitted;
  /** The gain of merit less its price. Of rival explanations, the highest is believed. */
  readonly score: number;
  readonly moves: readonly Move[];
  readonly isDecisive: boolean;
  /** A catch-all that has not left white residuals has not found the cause. */
  readonly onlyMasksCause: boolean;
}

/** In bounds. A change that moves no estimate this far does not matter. */
const LEAST_SHIFT = 1;
/** An estimate whose bound is under this share of it is well determined. */
const WELL_DETERMINED = 0.15;
/** A change that leaves less than this share of a residual has found something, whatever it does to the estimates. */
const DECISIVE_SHARE = 0.5;

/** Residuals with this much colour are the model's errors, which some change will always lessen. It must then do so clearly. */
const [COLOURED, CLEAR_SHARE] = [2, 0.85];

/** From a good fit, a remedy that has not converged by then is wandering. */
const SHORT_FIT = 'iterate 40';

/** Null unless it wins and matters. `rivals` is how many suggestions are being tried. */
export async function tryOut(
  suggestion: Suggestion,
  before: Fitted,
  rivals: number,
  trials: TrialRunner,
): Promise<Winner | null> {
  const { standing, added = 0, candidates = 0, freed } = suggestion;
  const margin = marginFor(standing === 'seen' ? 0 : rivals + candidates, added);
  const outcome = await outcomeOf(suggestion, before, margin, trials);
  if (!outcome) return null;
  const { after } = outcome;
  const gain = gainOf(before, after, suggestion);
  const isKnown = standing === 'known';
  if (!isKnown && !(gain > margin)) return null;
  const { estimates } = after;
  const colour = Math.max(after.colour, freed ? estimates[indexOfName(estimates, freed)].colour : 1);
  if (!isKnown && !(gain > margin * colour)) return null;
  if (freed && isImplausible(freed, after)) return null;
  const moves = movesBetween(before, after);
  const shift = moves.at(0)?.shift ?? 0;
  const share = bestImprovement(before, after)?.share ?? 1;
  const isDecisive = share < DECISIVE_SHARE;
  if (!isKnown && colour > COLOURED && share > CLEAR_SHARE) return null;
  if (!(shift >= LEAST_SHIFT || isDecisive || (before.isPoor && !after.isPoor))) return null;
  if (!isKnown && !isDecisive && !before.isPoor && moves.some(isUnsettled)) return null;
  // Of two changes that explain as much, the one that disturbs the estimates less is the likelier.
  const score = isKnown ? Math.max(gain, 0) : gain - (added > 0 ? margin : 0) - 2 * Math.log1p(shift);
  return {
    suggestion,
    ...outcome,
    before,
    score,
    moves,
    isDecisive,
    onlyMasksCause: suggestion.isCatchAll === true && colour > COLOURED,
  };
}

/** A well-determined estimate that loses its determination or its size, for a slightly better match, is being overfitted. */
function isUnsettled({ before, after }: Move): boolean {
  const size = Math.abs(before.value);
  if (!(before.bound < WELL_DETERMINED * size)) return false;
  return (
    !(after.bound < 2 * WELL_DETERMINED * size) ||
    Math.abs(Math.log(after.value / before.value) || Infinity) > Math.LN2 * 1.5
  );
}

/** The values of a poor fit are a poor start, so there `guess` gets a turn as well. */
async function outcomeOf(suggestion: Suggestion, before: Fitted, margin: number, trials: TrialRunner) {
  const edits = suggestion.commands ?? [];
  const attempt = (commands: readonly string[]) => attempted(before, commands, trials);
  if (suggestion.isScreened) {
    const unfitted = await attempt(edits);
    if (!unfitted || !(gainOf(before, unfitted, suggestion) > margin / 2)) return null;
  }
  const mayGuess = before.poorResponses.length > 0 && !edits.includes('guess') && !suggestion.freed;
  let best: { commands: string[]; after: Fitted } | null = null;
  for (const commands of [[...edits, FIT], ...(mayGuess ? [[...edits, 'guess', FIT]] : [])]) {
    const after = await attempt(before.hasConverged && !before.isPoor ? commands.with(-1, SHORT_FIT) : commands);
    if (!after?.hasConverged || !after.evaluation.assessment) continue;
    if (!best || gainOf(best.after, after) > margin) best = { commands, after };
    if (!after.isPoor) break;
  }
  return best;
}

/** Several responses may ask for one remedy, one after another, so each fit keeps its last attempt. */
const lastAttempts = new WeakMap<Fitted, { script: string; after: Fitted | null }>();

async function attempted(before: Fitted, commands: readonly string[], trials: TrialRunner): Promise<Fitted | null> {
  const script = commands.join('\n');
  const last = lastAttempts.get(before);
  if (last?.script === script) return last.after;
  const after = await fittedAfter(before, commands, trials);
  lastAttempts.set(before, { script, after });
  return after;
}

export function findingOf(
  { suggestion, commands, before, after, moves }: Winner,
  preamble: readonly string[],
): Finding {
  const { kind, message, place, rescaled } = suggestion;
  const improvement = rescaled ? undefined : bestImprovement(before, after);
  return {
    kind,
    matters: true,
    shift: moves.at(0)?.shift ?? null,
    message: `${typeof message === 'string' ? message : message(after)} ${describeEffect(moves, improvement)}`.trim(),
    commands: [...(commands.some((command) => /^set (estimator|weights)/.test(command)) ? [] : preamble), ...commands],
    place: place ?? (improvement ? placeOfImprovement(before, after, improvement.name) : null),
  };
}
