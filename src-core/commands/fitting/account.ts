/** What `identify` says of one axis at its end: what was fitted, what each derivative is worth, and what to do next. */
import { indexOfName, keyOf } from '../../base/names.ts';
import { formatNumber } from '../../base/numbers.ts';
import { capitalized, counted, listed } from '../../base/wording.ts';
import { isMain } from '../../estimators/problem/roles.ts';
import { adviceFor } from '../../flight/advice.ts';
import { physicsOf } from '../../flight/conventions.ts';
import { unplacedSensors } from '../../flight/fit-set-up.ts';
import { sumOf } from '../../linalg/vectors.ts';
import { measuredSignalsOf } from '../../model/model.ts';
import type { Preset } from '../../model/outline.ts';
import { quoteEstimate } from '../../protocol/estimates.ts';
import { describeVerdict, GRADES } from '../../protocol/results.ts';
import { reviewOf } from '../../review/quick-review.ts';
import { medianOf } from '../../signal/series.ts';
import { quantity } from '../../status/quantities.ts';
import { durationOf, meanOver } from '../../status/windows.ts';
import type { Evaluation } from '../../workspace/evaluation.ts';
import { resultViewsOf } from '../../workspace/workspace.ts';

export function accountOfFit(evaluation: Evaluation, preset: Preset, hasTestInputs: boolean): string[] {
  const { problem, workspace } = evaluation;
  const { windows, unknowns, start, traits, setup } = problem;
  const review = reviewOf(evaluation);
  const seconds = formatNumber(sumOf(windows.map((window) => durationOf(setup.data, window))), 3);
  const declared = measuredSignalsOf(setup.model.outline);
  const conditions = physicsOf(setup.model).conditions.flatMap((name) => {
    const signal = setup.data.signals.get(keyOf(name));
    return signal
      ? `${name} ${quantity(meanOver(signal.values, windows), declared[indexOfName(declared, name)].unit, 3)}`
      : [];
  });
  const derivatives = review.standings
    .map((standing, i) => ({
      ...standing,
      ...quoteEstimate(start[i], null, standing, 1),
      unit: unknowns[i].unit ?? '',
    }))
    .filter(({ name }, i) => isMain(problem, unknowns[i]) && indexOfName(preset.parameters, name) >= 0);
  const byGrade = GRADES.flatMap((grade) => {
    const [own, title] = [derivatives.filter((each) => each.grade === grade), capitalized(grade)];
    if (grade === 'unknown')
      return own.length > 0
        ? `${title}: ${listed(
            own.map(({ name }) => name),
            'and',
            30,
          )}.`
        : [];
    return own.map(({ name, value, unit, ends }) => {
      const withUnit = (number: string) => `${number} ${unit}`.trim();
      return `${title}: ${name} ${withUnit(value)}, from ${ends.map(withUnit).join(' to ')}.`;
    });
  });
  const assumed = unplacedSensors(setup).map(({ name }) => name);
  const advice = adviceFor(setup, preset, derivatives, review, hasTestInputs);
  return [
    `Fitted: ${preset.name}, ${counted(unknowns.length, 'parameter')} to ${counted(windows.length, 'window')} of ${seconds} s in all${hasTestInputs ? '' : ' of ordinary flying'}, by ${traits.title}${conditions.length > 0 ? `, at ${listed(conditions, 'and', 6)}` : ''}.`,
    ...describePredictions(
      resultViewsOf(workspace).predictions?.flatMap(({ rSquared }) =>
        Object.values(rSquared).flatMap((value) => value ?? []),
      ) ?? [],
    ),
    ...(assumed.length > 0 ? [`Taken as 0, since not given: ${listed(assumed)}.`] : []),
    ...byGrade,
    ...(advice.length > 0 ? [`Next: ${advice.join(' ')}`] : []),
    describeVerdict(review.verdict ?? 'poor'),
  ];
}

const describePredictions = (figures: readonly number[]): string[] =>
  figures.length === 0
    ? []
    : [
        `Validated: each window was computed from a fit to the others, with a median R squared of ${medianOf(figures).toFixed(2)}, and ${Math.min(...figures).toFixed(2)} at worst.${Math.min(...figures) < 0 ? ' A control that only one window moves cannot be predicted.' : ''}`,
      ];
