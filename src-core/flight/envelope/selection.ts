/**
 * Chooses a coefficient's terms by what they add to the prediction of data that were left out. Morelli (Real-Time Global
 * Nonlinear Aerodynamic Modeling for Learn-To-Fly, 2016) ranks the same kinds of term by a predicted squared error.
 */
import { sumOf } from '../../linalg/vectors.ts';
import { bendWeights } from '../../model/bends.ts';
import type { Folding } from './products.ts';
import type { Choice, Regression } from './regression.ts';
import type { Term } from './terms.ts';

/** What a term must add to twice the log-likelihood. Noise adds 12 once in 2,000 times; 20 allows for some 150 candidates. */
const LEAST_GAINS = { usual: 12, other: 20 };
/** A curve must add this much more for each further value that it has. */
const GAIN_FOR_EACH = 6;
/** A term beyond the usual ones must also take this share off the squared error in one band. */
const LEAST_CUT = 0.1;
const MOST_FURTHER_TERMS = 10;

export interface Selecting {
  readonly regression: Regression;
  readonly candidates: readonly Term[];
  readonly columnsOf: (term: Term) => readonly number[];
  /** The bend that is expected of a curve. */
  readonly bend: number;
}

export function choiceOf({ columnsOf, bend }: Selecting, terms: readonly Term[]): Choice {
  return {
    columns: terms.flatMap(columnsOf),
    restraints: terms.flatMap((term) =>
      bendWeights(term.breakpoints ?? []).map((weights, i) =>
        weights.map((weight, k) => [columnsOf(term)[i + k], weight / bend] as const),
      ),
    ),
  };
}

/** The constant and the slope in angle of attack, or the curve that takes their place. */
const isOfLine = ({ kind, variable }: Term): boolean =>
  kind === 'constant' || kind === 'curve' || (kind === 'usual' && variable === 'attack');

export function selectTerms(selecting: Selecting, heartbeat: () => void): Term[] {
  const { regression, candidates } = selecting;
  const usual = candidates.filter(({ kind }) => kind === 'constant' || kind === 'usual');
  const inOrder = (terms: readonly Term[]) => [
    ...terms.filter(({ kind }) => kind === 'curve'),
    ...candidates.filter((term) => term.kind !== 'curve' && terms.includes(term)),
  ];
  const withTerm = (terms: readonly Term[], term: Term) =>
    inOrder([...terms.filter((other) => term.kind !== 'curve' || !isOfLine(other)), term]);
  const without = (terms: readonly Term[], term: Term) =>
    inOrder([...terms.filter((other) => other !== term), ...(term.kind === 'curve' ? usual.filter(isOfLine) : [])]);
  const hasParent = (terms: readonly Term[], { variable }: Term) =>
    variable === '' || terms.some((other) => other.kind !== 'further' && other.variable === variable);

  let known = new Map<string, number[]>();
  function errorsOf(terms: readonly Term[], folding: Folding): number[] {
    const choice = choiceOf(selecting, terms);
    const key = folding + choice.columns.join();
    const errors = known.get(key) ?? regression.heldOut(choice, folding);
    known.set(key, errors);
    return errors;
  }

  const countOf = (terms: readonly Term[]) => choiceOf(selecting, terms).columns.length;

  /** A derivative may change across the envelope, but one that changes its sign there is more likely a fault of the data. */
  function isUnphysical(term: Term, terms: readonly Term[]): boolean {
    if (!term.reach && !term.isNegative) return false;
    const choice = choiceOf(selecting, terms);
    const values = regression.valuesOf(choice);
    const valueOf = (each: Term) => values[choice.columns.indexOf(selecting.columnsOf(each)[0])];
    const parent = terms.find(({ kind, variable }) => kind === 'usual' && variable === term.variable);
    if (term.isNegative) return valueOf(term) > 0;
    return parent !== undefined && Math.abs(valueOf(term)) * (term.reach ?? 0) > Math.abs(valueOf(parent));
  }

  /** Above zero if the larger model deserves its term. A stall may have been flown only once, so a curve need not predict whole runs. */
  function worthOf(term: Term, smaller: readonly Term[], larger: readonly Term[]): number {
    if (isUnphysical(term, larger)) return 0;
    let worth = Infinity;
    for (const folding of term.kind === 'further' ? (['near', 'far'] as const) : (['near'] as const)) {
      const [before, after] = [errorsOf(smaller, folding), errorsOf(larger, folding)];
      const gains = regression.gainsBetween(before, after);
      const least =
        LEAST_GAINS[term.kind === 'usual' ? 'usual' : 'other'] +
        GAIN_FOR_EACH * Math.max(0, countOf(larger) - countOf(smaller) - 1);
      const isEnough =
        term.kind === 'usual' ||
        after.some((squares, band) => squares < (1 - LEAST_CUT) * before[band] && gains[band] > least);
      worth = Math.min(worth, isEnough ? sumOf(gains) - least : 0);
      if (!(worth > 0)) return worth || 0;
    }
    return worth;
  }

  function pruned(terms: readonly Term[], kinds: readonly Term['kind'][]): readonly Term[] {
    const isFree = (term: Term) =>
      kinds.includes(term.kind) &&
      without(terms, term).every((other) => other.kind !== 'further' || hasParent(without(terms, term), other));
    const [weakest] = ranked(terms.filter(isFree), (term) => -worthOf(term, without(terms, term), terms)).filter(
      ({ score }) => score >= 0,
    ) as (Ranked | undefined)[];
    return weakest ? pruned(without(terms, weakest.term), kinds) : terms;
  }

  let terms: readonly Term[] = usual;
  for (let step = 0; step <= MOST_FURTHER_TERMS; step++) {
    heartbeat();
    regression.reweigh(choiceOf(selecting, terms));
    known = new Map();
    const present = terms;
    const open = candidates.filter(
      (term) =>
        !present.includes(term) && (term.kind === 'curve' || (term.kind === 'further' && hasParent(present, term))),
    );
    const best = ranked(open, (term) => worthOf(term, present, withTerm(present, term))).at(0);
    if (!best || best.score <= 0) break;
    terms = pruned(withTerm(present, best.term), ['further']);
  }
  terms = pruned(terms, ['further', 'curve', 'usual']);
  regression.reweigh(choiceOf(selecting, terms));
  return [...terms];
}

interface Ranked {
  readonly term: Term;
  readonly score: number;
}

const ranked = (terms: readonly Term[], scoreOf: (term: Term) => number): Ranked[] =>
  terms.map((term) => ({ term, score: scoreOf(term) })).sort((a, b) => b.score - a.score);
