/** What the sensors would record, under a planned input or the measured controls. */
import { UserError } from '../../base/errors.ts';
import { indexOfName, keyOf } from '../../base/names.ts';
import type { Progress } from '../../base/progress.ts';
import { normalFrom, uniformFrom } from '../../base/random.ts';
import type { SignalTable } from '../../data/recording.ts';
import { openLoopOf } from '../../estimators/problem/open-loop.ts';
import type { Problem } from '../../estimators/problem/problem.ts';
import { skewOf } from '../../estimators/problem/roles.ts';
import { simulateResponses } from '../../estimators/passes/simulate.ts';
import { tuned } from '../../estimators/tuning/tuning.ts';
import { measuredSignalsOf } from '../../model/model.ts';
import type { PlannedInput } from '../../protocol/plan.ts';
import { delay, inEachRun } from '../../signal/filters.ts';
import { PlannedFlight, type PlanningBasis } from './planned-flight.ts';

export function problemUnder(basis: PlanningBasis, { time, controls }: PlannedInput, progress: Progress): Problem {
  const flight = new PlannedFlight(
    basis,
    time,
    controls.map(({ name }) => name),
    progress,
  );
  flight.setInputs(controls.map(({ values }) => values));
  return flight.problem;
}

/** The windows alone. The active responses are computed, with noise if there is a seed, and other signals stay as they are. */
export function simulatedFlight(
  posed: Problem,
  noises: PlanningBasis['noises'],
  seed: number | undefined,
  progress: Progress,
): Omit<SignalTable, 'title'> {
  const problem = tuned(openLoopOf(posed), progress);
  const { setup, windows } = problem;
  const { responses, failure } = simulateResponses(problem, 'responses', progress);
  if (failure) throw new UserError(`The model on its own cannot be simulated. ${failure.message}`);
  const random = uniformFrom(seed ?? 0);
  const isKept = new Uint8Array(setup.data.time.length);
  for (const { first, last } of windows) isKept.fill(1, first, last + 1);
  const kept = (values: Float64Array) => values.filter((_, i) => isKept[i]);
  const signals = measuredSignalsOf(setup.model.outline).flatMap(({ name, unit }) => {
    const computed = responses[indexOfName(responses, name)]?.values;
    const values = computed
      ? inEachRun(setup.data.time, windows, computed, (time, part) =>
          delay(time, part, skewOf(setup, name)?.value ?? 0),
        )
      : setup.data.signals.get(keyOf(name))?.values;
    const noise = computed && seed !== undefined ? (noises.get(name) ?? 0) : 0;
    return values
      ? { name, unit, values: kept(values).map((value) => (noise ? value + noise * normalFrom(random) : value)) }
      : [];
  });
  return { time: kept(setup.data.time), signals };
}
