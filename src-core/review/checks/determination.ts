/** Free parameters that the data cannot tell apart, at all or nearly. */
import { indicesWhere, linkedGroups } from '../../base/lists.ts';
import { listed } from '../../base/wording.ts';
import type { Problem } from '../../estimators/problem/problem.ts';
import { isIdle, isMain } from '../../estimators/problem/roles.ts';
import { HIGH_CORRELATION } from '../../uncertainty/bounds.ts';
import type { Check, Suggestion } from '../check.ts';

export const checkDetermination: Check = ({ problem, fitted }) => {
  const assessment = fitted?.evaluation.assessment;
  if (!assessment) return [];
  const { unknowns } = problem;
  const { isDetermined, correlations } = assessment.uncertainty;
  const loose = indicesWhere(isDetermined, (is, i) => !is && !isIdle(problem, unknowns[i]));
  const remarks = groupsOf(problem, correlations).map(({ members, strongest }): Suggestion => ({
    kind: 'correlation',
    standing: 'remark',
    commands: null,
    message: `${listed(members.map((i) => unknowns[i].name))} are correlated, at up to ${strongest.toFixed(3)}. Their bounds allow for it.`,
  }));
  if (loose.length === 0) return remarks;
  // The one to fix is the last that is no main parameter, since nobody quotes those; failing that, the last of all.
  const least = loose.findLast((i) => !isMain(problem, unknowns[i])) ?? loose[loose.length - 1];
  const names = listed(loose.map((i) => unknowns[i].name));
  const matters = loose.some((i) => isMain(problem, unknowns[i]));
  return [
    {
      kind: 'undetermined',
      standing: matters ? 'seen' : 'remark',
      message:
        loose.some((i) => assessment.point.system.diagonal[i] > 0) && loose.length > 1
          ? `The data cannot tell ${names} apart.`
          : `${names} ${loose.length > 1 ? 'are not determined: they have' : 'is not determined: it has'} no effect here.`,
      commands: [`param ${unknowns[least].parameter.name} +off`],
    },
    ...remarks,
  ];
};

/** Main estimates that are linked by strong correlations. */
function groupsOf(problem: Problem, correlations: Float64Array): { members: number[]; strongest: number }[] {
  const size = problem.unknowns.length;
  const strength = (i: number, j: number) => (i === j ? 0 : Math.abs(correlations[i * size + j]) || 0);
  const main = indicesWhere(problem.unknowns, (unknown) => isMain(problem, unknown));
  return linkedGroups(main, (i, j) => strength(i, j) > HIGH_CORRELATION)
    .filter((members) => members.length > 1)
    .map((members) => ({
      members: members.sort((a, b) => a - b),
      strongest: Math.max(...members.map((i) => Math.max(...members.map((j) => strength(i, j))))),
    }));
}
