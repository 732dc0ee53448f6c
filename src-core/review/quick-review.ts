/** The part of a review that needs no refit. It may say `poor`, but never `sound`. */
import { type Finding, finding } from '../base/finding.ts';
import type { Progress } from '../base/progress.ts';
import { NO_REVIEW, type Review } from '../protocol/results.ts';
import type { Evaluation } from '../workspace/evaluation.ts';
import { resultViewsOf } from '../workspace/workspace.ts';
import type { Check, Subject, Suggestion } from './check.ts';
import { checkCautions } from './checks/cautions.ts';
import { checkClipping } from './checks/clipping.ts';
import { checkDetermination } from './checks/determination.ts';
import { checkMatch } from './checks/match.ts';
import { checkSpikes } from './checks/spikes.ts';
import { checkStaleness } from './checks/stale.ts';
import { checkWraps } from './checks/wraps.ts';
import { Fitted } from './fitted.ts';
import type { CheckName } from './rules.ts';
import { FIT } from './trials/trial-runner.ts';

export const QUICK_CHECKS = {
  wraps: checkWraps,
  clipping: checkClipping,
  stale: checkStaleness,
  spikes: checkSpikes,
  determination: checkDetermination,
  cautions: checkCautions,
} satisfies Partial<Record<CheckName, Check>>;

export const untriedFinding = ({ kind, message, commands, place, standing }: Suggestion, isFitted: boolean): Finding =>
  finding(kind, typeof message === 'string' ? message : '', commands ? [...commands, ...(isFitted ? [FIT] : [])] : [], {
    place: place ?? null,
    matters: standing !== 'remark',
  });

export function quickFindings(subject: Subject): Finding[] {
  return [...Object.values(QUICK_CHECKS), checkMatch]
    .flatMap((check) => check(subject))
    .filter(({ standing }) => standing === 'seen' || standing === 'remark')
    .map((suggestion) => untriedFinding(suggestion, subject.fitted !== null));
}

const known = new WeakMap<object, Review>();
const unstoppable: Progress = () => undefined;

/** The review of the present work if it has had one; else the quick one, if it is a fit. */
export function reviewOf(evaluation: Evaluation): Review {
  const { workspace, assessment } = evaluation;
  const whole = resultViewsOf(workspace).review;
  if (whole || !assessment) return whole ?? NO_REVIEW;
  let review = known.get(assessment);
  if (!review) {
    const fitted = new Fitted(evaluation);
    const findings = quickFindings({ problem: fitted.problem, fitted, progress: unstoppable });
    known.set(assessment, (review = { ...NO_REVIEW, verdict: fitted.isPoor ? 'poor' : null, findings }));
  }
  return review;
}

/** The warnings that say something which the findings do not. */
export function otherWarnings({ warnings, assessment }: Evaluation, { findings }: Review): string[] {
  const correlations = assessment?.uncertainty.correlationWarnings ?? [];
  return warnings.filter(
    (warning) => !correlations.includes(warning) && !findings.some(({ message }) => message.startsWith(warning)),
  );
}
