/** The point about which a window's equations are linearised. */
import { keyOf } from '../../base/names.ts';
import type { Progress } from '../../base/progress.ts';
import type { OperatingPoint } from '../../dynamics/kernel.ts';
import { durationOf, meanOver } from '../../status/windows.ts';
import { columnOf } from './columns.ts';
import { variablesAt } from '../passes/pass.ts';
import type { Problem, ProblemWindow } from './problem.ts';
import { simulateResponses, type Simulation } from '../passes/simulate.ts';

export function startingPointOf({ kernel, kernelData, start }: Problem, window: ProblemWindow): OperatingPoint {
  kernel.setVariables(variablesAt(window, start));
  kernel.begin(kernelData, window);
  const state = [...kernel.state];
  kernel.end();
  return { state, signals: kernelData.columns.map((column) => column[window.first]), time: 0 };
}

/**
 * Every signal and state at its mean. A state that is not measured takes its mean from `simulated`, or its initial value
 * if there is no simulation, or it fails.
 */
export function meanPointOf(
  problem: Problem,
  window: ProblemWindow,
  simulated: () => Simulation | null,
): OperatingPoint {
  const {
    states,
    kernelData,
    setup: { data },
  } = problem;
  const isMeasured = ({ name }: { name: string }) => data.signals.has(keyOf(name));
  const simulation = states.every(isMeasured) ? null : simulated();
  const initial = startingPointOf(problem, window).state;
  const meanOf = (values: Float64Array) => meanOver(values, [window]) || 0;
  return {
    state: states.map((state, i) => {
      if (isMeasured(state)) return meanOf(columnOf(data, state.name, false));
      return simulation && !simulation.failure ? meanOf(simulation.states[i].values) : initial[i] || 0;
    }),
    signals: kernelData.columns.map(meanOf),
    time: durationOf(data, window) / 2,
  };
}

/** The simulation of an open-loop problem, unless it is further from the data than their mean is: an unstable model's says nothing. */
export function simulationThatFollows(open: Problem, progress: Progress): Simulation | null {
  const simulation = simulateResponses(open, 'all', progress);
  return simulation.figures.every(({ rSquared }, i) => open.responses[i].weight === 0 || (rSquared ?? 0) > 0)
    ? simulation
    : null;
}
