/** Every method on every problem, against closed forms and published solutions. */
import { describe, expect, it } from 'vitest';
import { Integrator } from '../../../src-core/integrate/integrator.ts';
import { METHODS } from '../../../src-core/integrate/methods.ts';
import { linearizeByDifferences } from '../../../src-core/integrate/ode.ts';
import { StepControl } from '../../../src-core/integrate/step-control.ts';
import { grossErrorOf, timeAt } from '../../../src-core/integrate/step-plan.ts';

/** Each has one parameter p. `slopes` gives df/dx row by row, and then df/dp. */
const SMOOTH = {
  decay: {
    start: [1],
    rates: (t, [x], p) => [-p * x],
    slopes: (t, [x], p) => [[-p], [-x]],
    exact: (t, p) => [Math.exp(-p * t)],
  },
  oscillator: {
    start: [1, 0],
    rates: (t, [x, v], p) => [v, -p * p * x],
    slopes: (t, [x], p) => [
      [0, 1, -p * p, 0],
      [0, -2 * p * x],
    ],
    exact: (t, p) => [Math.cos(p * t), -p * Math.sin(p * t)],
  },
  logistic: {
    start: [0.1],
    rates: (t, [x], p) => [p * x * (1 - x)],
    slopes: (t, [x], p) => [[p * (1 - 2 * x)], [x * (1 - x)]],
    exact: (t, p) => [1 / (1 + 9 * Math.exp(-p * t))],
  },
  'a rate that varies with time': {
    start: [1],
    rates: (t, [x], p) => [p * Math.cos(t) * x],
    slopes: (t, [x], p) => [[p * Math.cos(t)], [Math.cos(t) * x]],
    exact: (t, p) => [Math.exp(p * Math.sin(t))],
  },
};

function solve(method, { start, rates, slopes }, p, steps) {
  const ode = {
    size: start.length,
    width: 1,
    rates: (t, x, into) => into.set(rates(t, x, p)),
    linearize(t, x, into) {
      const [byState, byVariable] = slopes(t, x, p);
      into.rates.set(rates(t, x, p));
      into.byState.set(byState);
      into.byVariable.set(byVariable);
    },
  };
  const solution = { state: Float64Array.from(start), sensitivities: new Float64Array(start.length) };
  const integrator = new Integrator(ode, method);
  for (let i = 0; i < steps; i++) integrator.step((2 * i) / steps, (2 * i + 2) / steps, solution);
  return solution;
}

describe.each(Object.entries(METHODS))('%s', (name, { order }) => {
  it.each(Object.entries(SMOOTH))(`is of order ${order} on %s`, (_, problem) => {
    const errorWith = (steps) =>
      Math.hypot(...solve(METHODS[name], problem, 1.3, steps).state.map((x, i) => x - problem.exact(2, 1.3)[i]));
    expect(Math.abs(Math.log2(errorWith(64) / errorWith(128)) - order)).toBeLessThan(0.15);
  });

  it.each(Object.entries(SMOOTH))('has the exact sensitivities of its own coarse steps on %s', (_, problem) => {
    const [at, above, below] = [1.3, 1.3 + 1e-6, 1.3 - 1e-6].map((p) => solve(METHODS[name], problem, p, 4));
    at.sensitivities.forEach((slope, i) => expect(slope).toBeCloseTo((above.state[i] - below.state[i]) / 2e-6, 7));
  });
});

/** The solutions are those of Hairer and Wanner, Solving ODEs II, and of the Bari test set for IVP solvers. */
const STIFF = {
  Robertson: {
    start: [1, 0, 0],
    end: 40,
    exact: [0.7158270687, 9.185534765e-6, 0.2841637457],
    rates: (t, [a, b, c]) => [-0.04 * a + 1e4 * b * c, 0.04 * a - 1e4 * b * c - 3e7 * b * b, 3e7 * b * b],
  },
  'van der Pol': {
    start: [2, 0],
    end: 2,
    exact: [1.706167732170483, -0.8928097010247975],
    rates: (t, [x, v]) => [v, ((1 - x * x) * v - x) / 1e-6],
  },
  HIRES: {
    start: [1, 0, 0, 0, 0, 0, 0, 0.0057],
    end: 321.8122,
    exact: [
      7.371312573e-4, 1.442485726e-4, 5.888729741e-5, 1.175651343e-3, 2.386356199e-3, 6.238968253e-3, 2.849998395e-3,
      2.850001605e-3,
    ],
    rates: (t, [a, b, c, d, e, f, g, h]) => [
      -1.71 * a + 0.43 * b + 8.32 * c + 0.0007,
      1.71 * a - 8.75 * b,
      -10.03 * c + 0.43 * d + 0.035 * e,
      8.32 * b + 1.71 * c - 1.12 * d,
      -1.745 * e + 0.43 * f + 0.43 * g,
      -280 * f * h + 0.69 * d + 1.71 * e - 0.43 * f + 0.69 * g,
      280 * f * h - 1.81 * g,
      -280 * f * h + 1.81 * g,
    ],
  },
  'Prothero and Robinson': {
    start: [0],
    end: 10,
    exact: [Math.sin(10)],
    rates: (t, [x]) => [-1e6 * (x - Math.sin(t)) + Math.cos(t)],
  },
};

function integratorFor(method, { start, rates: formula }) {
  const rates = (t, x, into) => into.set(formula(t, x));
  return new Integrator(
    { size: start.length, width: 0, rates, linearize: (...at) => linearizeByDifferences(rates, ...at) },
    METHODS[method],
  );
}

describe.each(Object.entries(STIFF))('%s', (_, problem) => {
  it('is solved by the stiff method in few steps, and more closely as they are halved', () => {
    const integrator = integratorFor('stiff', problem);
    const ends = new StepControl(2000).cross(integrator, 0, problem.end, Float64Array.from(problem.start));
    const errorWith = (splits) => {
      const solution = { state: Float64Array.from(problem.start), sensitivities: null };
      ends.forEach((end, i) => {
        const at = (k) => problem.end * timeAt(ends[i - 1] ?? 0, end, k / splits);
        for (let k = 0; k < splits; k++) integrator.step(at(k), at(k + 1), solution, grossErrorOf({ splits }));
      });
      return Math.max(...solution.state.map((x, i) => Math.abs(x / problem.exact[i] - 1)));
    };
    expect(errorWith(2)).toBeLessThan(2e-2);
    expect(errorWith(32)).toBeLessThan(1e-4);
  });

  it('makes Runge-Kutta give up', () => {
    const control = new StepControl(2000);
    control.cross(integratorFor('runge-kutta', problem), 0, problem.end, Float64Array.from(problem.start));
    expect(control.hasGivenUp).toBe(true);
  });
});
