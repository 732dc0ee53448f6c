/** Looks among a file's unused columns for something else that moves the airplane, such as a stabilizer or thrust. */
import { keyOf } from '../../base/names.ts';
import { columnReference, columnsIn, parseMapping } from '../../data/mapping/evaluate.ts';
import { type Problem, withTuning } from '../../estimators/problem/problem.ts';
import { poseProblem } from '../../estimators/table.ts';
import { spareControlsOf } from '../../flight/conventions.ts';
import type { Preset } from '../../model/outline.ts';
import { usedSignals } from '../../review/check.ts';
import { marginFor, screen } from '../../review/screening.ts';
import { inEachRun, smoothedDerivative } from '../../signal/filters.ts';
import { lineThrough, statisticsOf } from '../../signal/series.ts';
import { namedColumn, recordingsOf, setupOf } from '../../workspace/data.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import type { Refinement } from './refinement.ts';

const MOST_COLUMNS = 40;
/** A column that follows a signal of the fit, or its rate, this closely is a second sensor of it, and no cause. */
const ECHO_R_SQUARED = 0.9;
/** One that follows the time this closely is a clock or a counter. */
const CLOCK_R_SQUARED = 0.98;

interface Candidate {
  readonly name: string;
  readonly expression: string;
  /** What stands for a degree of the spare control. Null if it is in degrees. */
  readonly measure: string | null;
  readonly values: Float64Array;
}

export async function addFurtherInputs(refinement: Refinement, preset: Preset): Promise<void> {
  let candidates = candidatesIn(refinement.workspace, refinement.fitted.problem);
  for (const { name: control, parameters } of spareControlsOf(setupOf(refinement.workspace), preset)) {
    const [{ problem }, colour] = [refinement.fitted, refinement.present?.facts.colour ?? 1];
    const gainOf = ({ values }: Candidate) => {
      const signal = { ...statisticsOf(values), source: '', expression: '', hasKnownUnit: false };
      const data = { ...problem.setup.data, signals: new Map([...problem.setup.data.signals, [control, signal]]) };
      return (
        screen(
          withTuning(poseProblem({ ...problem.setup, data }), problem.tuning),
          parameters,
          refinement.trials.progress,
        ).at(0)?.gain ?? 0
      );
    };
    const best = candidates
      .map((each) => ({ each, gain: gainOf(each) }))
      .sort((a, b) => b.gain - a.gain)
      .at(0);
    if (!best || best.gain < marginFor(candidates.length, 1) * Math.sqrt(colour)) return;
    const { name, measure } = best.each;
    const caveat = measure === null ? '' : `, whose "degree" is one unit of ${measure}`;
    const isKept = await refinement.attempt({
      candidates: candidates.length,
      message: `${name} also moves the airplane, and is fitted as ${control}${caveat}.`,
      commands: [`map ${control} = ${best.each.expression}`, `param ${parameters.join(',')} +on`],
    });
    if (!isKept) return;
    candidates = candidates.filter((each) => each !== best.each);
  }
}

function candidatesIn(workspace: Workspace, problem: Problem): Candidate[] {
  const { signals, time } = problem.setup.data;
  const mapped = new Set(
    [...signals].flatMap(([key, { expression }]) => [key, ...columnsIn(parseMapping(expression)).map(keyOf)]),
  );
  const plain = (expression: string) => `unit(${expression}, "")`;
  const columns = (recordingsOf(workspace).at(0)?.columns ?? [])
    .filter(({ name }) => !mapped.has(keyOf(name)))
    .slice(0, MOST_COLUMNS)
    .map(({ name, unit }) => ({
      name,
      expression: unit ? plain(columnReference(name)) : columnReference(name),
      measure: unit === 'deg' ? null : name,
      values: namedColumn(workspace, name).values,
    }));
  const [thrust, qbar] = ['thrust', 'qbar'].map((name) => signals.get(name));
  const ofThrust =
    thrust && qbar
      ? [
          {
            name: 'Thrust',
            expression: `${plain(thrust.expression)}/${plain(qbar.expression)}`,
            measure: 'thrust over qbar',
            values: thrust.values.map((force, i) => force / qbar.values[i]),
          },
        ]
      : [];
  const inWindows = (values: Float64Array) => inEachRun(time, problem.windows, values, (_, part) => part);
  const echoes = usedSignals(problem).flatMap(({ values, isResponse }) =>
    isResponse ? [values, inEachRun(time, problem.windows, values, smoothedDerivative)] : [values],
  );
  return [...columns, ...ofThrust].filter(({ values }) => {
    const own = statisticsOf(inWindows(values));
    return (
      own.max > own.min &&
      time.length - own.missingCount === problem.sampleCount &&
      lineThrough(time, own.values).rSquared < CLOCK_R_SQUARED &&
      !echoes.some((echo) => lineThrough(echo, own.values).rSquared > ECHO_R_SQUARED)
    );
  });
}
