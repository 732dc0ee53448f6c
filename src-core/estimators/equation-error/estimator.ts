/**
 * Equation error: each active state is its measurement, and its equation is matched to its measured rate. Nothing is
 * integrated, so it is a regression, with automatic weights. Noise in the measured states biases it.
 */
import { indicesWhere } from '../../base/lists.ts';
import { indexOfName, keyOf } from '../../base/names.ts';
import { perSecond } from '../../base/wording.ts';
import { usualStep } from '../../signal/series.ts';
import { buildProblem, type Formulation } from '../problem/build-problem.ts';
import type { Estimator } from '../estimator.ts';
import { WeightedMerit } from '../passes/weighted-merit.ts';
import { outputErrorRows } from '../output-error/rows.ts';
import { PassObjective } from '../passes/pass-objective.ts';
import type { ProblemResponse, Setup } from '../problem/problem.ts';
import { simulateResponses } from '../passes/simulate.ts';
import { FREE_RUNNING, type Traits } from '../traits.ts';

const traits: Traits = {
  ...FREE_RUNNING,
  title: 'equation error',
  integrates: false,
  matchesRates: true,
  idleRoles: ['initial'],
};

export const estimator: Estimator = {
  traits,
  blockers({ status, data }) {
    return status.states
      .filter(({ name, active }) => active && !data.signals.has(keyOf(name)))
      .map(({ name }) => ({
        table: 'states',
        name,
        message: `Equation error needs each active state measured, and the data have no ${name}: use map ${name} = COLUMN, or another estimator.`,
      }));
  },
  pose: (setup) => buildProblem(setup, {}, formulationOf(setup)),
  objective: (problem, settings) => new PassObjective(problem, settings, new WeightedMerit(problem, true)),
  rows: outputErrorRows,
  simulate(problem, wanted, progress) {
    const simulation = simulateResponses(problem, wanted, progress);
    if (simulation.failure) return simulation;
    // Automatic weights give each equation the same share of a cost of one half.
    const used = problem.responses.filter(({ weight }) => weight > 0).length;
    const figures = simulation.figures.map((each, i) => ({
      ...each,
      share: problem.responses[i].weight > 0 ? 1 / used : 0,
    }));
    return { ...simulation, figures, cost: 0.5 };
  },
  store: (status) => status,
};

function formulationOf({ model: { outline }, status, data }: Setup): Formulation {
  const rates = indicesWhere(status.states, ({ active }) => active).map((state) => {
    const { name } = outline.states[state];
    return data.signals.has(keyOf(`${name}dot`))
      ? { state, signal: `${name}dot`, role: 'target' as const }
      : { state, signal: name, role: 'slope' as const };
  });
  const isMatchedAsRate = (name: string) =>
    rates.some(({ state, signal }) => [outline.states[state].name, signal].map(keyOf).includes(keyOf(name)));
  const outputs = indicesWhere(status.responses, ({ name, active }) => active && !isMatchedAsRate(name));
  const step = usualStep(data.time) || 1;
  return {
    traits,
    noises: [],
    configure: () => ({
      form: { kind: 'equation-error', rates, outputs, heldDelay: status.options.hold === 'none' ? 0 : step / 2 },
    }),
    matched: (active) => [
      ...rates.map(({ state, signal, role }): ProblemResponse => {
        const { name, unit } = outline.states[state];
        const { min = 0, max = 0 } = data.signals.get(keyOf(signal)) ?? {};
        const scale = Math.max(-min, max) / (role === 'slope' ? step : 1);
        return {
          name: `${name}-rate`,
          unit: perSecond(unit),
          weight: 1,
          scale,
          spikes: active[indexOfName(active, signal)]?.spikes ?? [],
          isRate: true,
        };
      }),
      ...active.filter(({ name }) => !isMatchedAsRate(name)),
    ],
  };
}
