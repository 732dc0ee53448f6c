/** Does any known fault, or any fixed parameter, explain the data better? */
import { type Finding, finding } from '../../base/finding.ts';
import { counted } from '../../base/wording.ts';
import type { SampleRange } from '../../signal/series.ts';
import type { Suggestion } from '../check.ts';
import { type FitFacts, valueIn } from '../fitted.ts';
import type { Rules } from '../rules.ts';
import { deviationsByChance } from '../screening.ts';
import { bestImprovement, describeEffect, type Move, placeOfImprovement } from '../trials/comparison.ts';
import type { TrialRecord } from '../trials/judge.ts';
import { FIRM_SHARE, MATERIAL_SHARE, movesBy, type Opinion, outcome, type TestOutcome } from './test.ts';

export interface Rival extends TrialRecord {
  readonly suggestion: Suggestion;
  /** The whole remedy, with its fit. Empty if no command brings it about. */
  readonly commands: readonly string[];
}

/** In bounds. A change that moves no estimate this far does not matter. */
const LEAST_SHIFT = 1;
/** A change that leaves less than this share of a residual has found something, whatever it does to the estimates. */
const DECISIVE_SHARE = 0.5;
const MOST_NOTES = 3;

const shiftOf = ({ moves }: TrialRecord): number => moves.at(0)?.shift ?? 0;

/**
 * Whether a rival counts against the verdict. One that won, and has commands, need only move an estimate by a bound.
 * One that has no commands, or is implausible, must move an estimate far.
 */
export function matters(rival: Rival, before: FitFacts): boolean {
  const { outcome, isBetter, after, moves, commands } = rival;
  if (!after || !isBetter) return false;
  const isDecisive = (bestImprovement(before, after)?.share ?? 1) < DECISIVE_SHARE;
  if (rival.suggestion.standing === 'known' && (outcome !== 'won' || commands.length === 0)) return false;
  if (outcome !== 'won') return unsettles(moves, MATERIAL_SHARE);
  // A nonlinear term must do more, since every real system is a little curved and a mean slope is still a useful
  // answer.
  if (commands.length === 0) return isDecisive || unsettles(moves, FIRM_SHARE);
  return (
    shiftOf(rival) >= LEAST_SHIFT ||
    // The sensors themselves show a wrong sign or unit, so it stands whatever it moves.
    (rival.suggestion.standing === 'known' && rival.suggestion.rescaled !== undefined) ||
    isDecisive ||
    (before.isPoor && !after.isPoor)
  );
}

/** Whether an estimate that had seemed to be known moves beyond its interval, and by this share of its value. */
const unsettles = (moves: readonly Move[], share: number): boolean =>
  moves.some(
    (move) =>
      movesBy(move, share) &&
      move.shift > deviationsByChance(moves.length) &&
      Math.abs(move.before.value) > deviationsByChance(1) * move.before.bound,
  );

/**
 * The best first, with only the best of those that have the same kind and subject. Winners that have commands come
 * first.
 */
export function ranked(rivals: readonly Rival[]): Rival[] {
  const isRemedy = ({ outcome, commands }: Rival) => Number(outcome === 'won' && commands.length > 0);
  const subjectOf = ({ suggestion }: Rival) => `${suggestion.kind} ${suggestion.about ?? ''}`;
  const sorted = rivals.toSorted((a, b) => isRemedy(b) - isRemedy(a) || b.score - a.score);
  return sorted.filter((rival, i) => sorted.findIndex((other) => subjectOf(other) === subjectOf(rival)) === i);
}

export function findingOf(
  rival: Rival,
  before: FitFacts,
  windows: readonly SampleRange[],
  doesMatter: boolean,
): Finding {
  const { suggestion, outcome, why, commands, moves, after } = rival;
  const { kind, message, place, rescaled, freed } = suggestion;
  const improvement = after && !rescaled ? bestImprovement(before, after) : undefined;
  const seen = typeof message === 'string' ? message : after ? message(after) : '';
  const effect = describeEffect(moves, improvement, commands.length > 0 ? undefined : 'That');
  return finding(
    kind,
    (outcome === 'won'
      ? `${seen} ${effect}`
      : `Perhaps: ${seen} ${effect} But it ${outcome === 'tied' ? 'only ' : ''}${why}.`
    ).trim(),
    outcome === 'implausible' ? [] : commands,
    {
      ...(after && freed !== undefined && { freed: { name: freed, value: valueIn(after, freed) } }),
      matters: doesMatter,
      shift: moves.at(0)?.shift ?? null,
      place: place ?? (improvement && after ? placeOfImprovement(before, after, improvement.name, windows) : null),
    },
  );
}

/** The rivals to mention when none matters: those that move an estimate most. */
export const worthANote = (rivals: readonly Rival[]): Rival[] =>
  ranked(rivals.filter((rival) => shiftOf(rival) >= LEAST_SHIFT))
    .sort((a, b) => shiftOf(b) - shiftOf(a))
    .slice(0, MOST_NOTES);

/** `found` are the rivals that matter. `findings` holds theirs, and also the findings that matter without a trial. */
export function testRivals(
  rivals: readonly Rival[],
  found: readonly Rival[],
  findings: readonly Finding[],
  untried: number,
  rules: Rules,
): TestOutcome {
  const opinions = rivals.flatMap(({ suggestion, after, isBetter, outcome }): Opinion | [] =>
    after && (isBetter || rules.has('ties')) && !(outcome === 'implausible' && suggestion.standing === 'known')
      ? { about: suggestion.about ?? suggestion.kind, fit: after, isBetter }
      : [],
  );
  const first = findings.at(0);
  if (first) {
    const bearsOn =
      findings.length > found.length
        ? 'all'
        : found.flatMap(({ moves, suggestion }) =>
            // Turbulence stands for whatever the model leaves out, so it casts doubt on every estimate, moved or not.
            moves
              .filter(({ shift }) => shift >= LEAST_SHIFT || suggestion.kind === 'turbulence')
              .map(({ before }) => before.name),
          );
    return outcome('rivals', false, /^.*?\.(?= |$)/.exec(first.message)?.[0] ?? first.message, {
      opinions,
      bearsOn,
      place: first.place,
    });
  }
  if (untried > 0)
    return outcome(
      'rivals',
      null,
      `The work ran out with ${counted(untried, 'trial')} left: use set effort thorough.`,
      { opinions },
    );
  const message =
    rivals.length > 0
      ? `None of ${counted(rivals.length, 'other explanation')} changes a main estimate for the better.`
      : 'No known fault or fixed parameter is suspect.';
  return outcome('rivals', true, message, { opinions });
}
