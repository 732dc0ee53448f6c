/** Every minimizer on every problem, with no model, data or command in between. */
import { describe, expect, it } from 'vitest';
import { linearSystem } from '../../../src-core/least-squares/linear-system.ts';
import { LOSSES } from '../../../src-core/least-squares/losses.ts';
import { minimize } from '../../../src-core/least-squares/minimize.ts';
import { MINIMIZER_TABLE } from '../../../src-core/least-squares/table.ts';
import { addRow, emptySummary } from '../../../src-core/linalg/row-summary.ts';

const range = (count) => Array.from({ length: count }, (_, i) => i + 1);
const FREE = { min: null, max: null };

/** Most are from Moré, Garbow and Hillstrom, Testing Unconstrained Optimization Software (1981), with their minima. */
const PROBLEMS = {
  Rosenbrock: { start: [-1.2, 1], residuals: ([x, y]) => [10 * (y - x * x), 1 - x], minimum: [1, 1] },
  'Rosenbrock, against a limit': {
    start: [-1.2, 1],
    limits: [{ min: null, max: 0.5 }, FREE],
    minimum: [0.5, 0.25],
    residuals: ([x, y]) => [10 * (y - x * x), 1 - x],
  },
  Beale: {
    start: [1, 0.8],
    residuals: ([x, y]) => [1.5, 2.25, 2.625].map((c, i) => c - x * (1 - y ** (i + 1))),
    minimum: [3, 0.5],
  },
  'helical valley': {
    start: [-1, 0.01, 0],
    minimum: [1, 0, 0],
    residuals: ([x, y, z]) => [
      10 * (z - 10 * (Math.atan(y / x) / (2 * Math.PI) + (x < 0 ? 0.5 : 0))),
      10 * (Math.hypot(x, y) - 1),
      z,
    ],
  },
  'Jennrich and Sampson': {
    start: [0.3, 0.4],
    minimum: [0.2578, 0.2578],
    merit: 124.362,
    isSingular: true,
    residuals: ([x, y]) => range(10).map((i) => 2 + 2 * i - Math.exp(i * x) - Math.exp(i * y)),
  },
  'Brown, badly scaled': { start: [1, 1], residuals: ([x, y]) => [x - 1e6, y - 2e-6, x * y - 2], minimum: [1e6, 2e-6] },
  Bard: {
    start: [1, 1, 1],
    minimum: [0.08241, 1.133, 2.3437],
    merit: 8.21487e-3,
    residuals: ([a, b, c]) =>
      [0.14, 0.18, 0.22, 0.25, 0.29, 0.32, 0.35, 0.39, 0.37, 0.58, 0.73, 0.96, 1.34, 2.1, 4.39].map(
        (y, k) => y - a - (k + 1) / (b * (15 - k) + c * Math.min(k + 1, 15 - k)),
      ),
  },
  'linear, of full rank': {
    start: [1, 1, 1],
    minimum: [-1, -1, -1],
    merit: 4,
    residuals: (x) => range(7).map((i) => (x[i - 1] ?? 0) - (2 / 7) * (x[0] + x[1] + x[2]) - 1),
  },
  'a logarithm whose first full step fails': {
    start: [30],
    residuals: ([x]) => [Math.log(x), 2 * Math.log(x)],
    minimum: [1],
  },
};

function surfaceOf({ residuals, start, limits = start.map(() => FREE) }, form, threshold = 1e-10) {
  function trialAt(values) {
    const merit = residuals([...values]).reduce((sum, each) => sum + each * each, 0);
    if (!Number.isFinite(merit)) return { message: 'no value' };
    return {
      values,
      merit,
      magnitude: merit,
      misfit: merit,
      resolution: 1e-14 * merit + 1e-26,
      unitRise: merit / 10 + 1e-12,
    };
  }
  function pointAt(values) {
    const trial = trialAt(values);
    if (trial.message) return trial;
    const slopes = start.map((_, j) => {
      const step = 1e-6 * Math.max(Math.abs(values[j]), 1e-3);
      const [above, below] = [step, -step].map((shift) => residuals([...values.with(j, values[j] + shift)]));
      return above.map((each, i) => (below[i] - each) / (2 * step));
    });
    const summary = emptySummary(start.length + 1);
    residuals([...values]).forEach((residual, i) =>
      addRow(form, summary, [...slopes.map((column) => column[i]), residual], [...start.keys(), start.length]),
    );
    return { ...trial, system: linearSystem(form, summary, new Float64Array(start.length)) };
  }
  return { limits, threshold, trialAt, pointAt };
}

function run(method, problem, form, most, threshold) {
  const surface = surfaceOf(problem, form, threshold);
  const start = surface.pointAt(Float64Array.from(problem.start));
  const merits = [start.merit];
  const onIteration = ({ point }) => merits.push(point.merit);
  return { ...minimize(surface, MINIMIZER_TABLE[method].minimizer, start, most, { onIteration }), merits };
}

describe.each(Object.keys(MINIMIZER_TABLE))('%s', (method) => {
  describe.each(['products', 'triangle'])('from %s', (form) => {
    it.each(Object.entries(PROBLEMS))('solves %s, and never raises the merit', (_, problem) => {
      const { point, merits, converged } = run(method, problem, form, method === 'gradient' ? 30_000 : 500);
      merits.slice(1).forEach((merit, i) => expect(merit).toBeLessThanOrEqual(merits[i] * (1 + 1e-13) + 1e-25));
      // Undamped steps are lost where the slopes become singular at the minimum. They must then not claim it.
      if (problem.isSingular && method === 'newton-raphson') return expect(converged).toBe(false);
      if (problem.merit) expect(point.merit / problem.merit).toBeCloseTo(1, 4);
      problem.minimum.forEach((value, i) =>
        expect(Math.abs(point.values[i] - value)).toBeLessThan(2e-3 * (Math.abs(value) || 1)),
      );
    });
  });
});

it('does not call a stall in a valley converged', () => {
  const { ending, converged, distance } = run('gradient', PROBLEMS.Rosenbrock, 'products', 1000, 1);
  expect([ending, converged]).toEqual(['cost settled', false]);
  expect(distance).toBeGreaterThan(1);
});

it.each(Object.entries(LOSSES))('the weight of the %s loss is its slope', (_, { value, weight }) => {
  for (const square of [0.1, 3, 7, 15, 24, 40])
    expect((value(square + 1e-5) - value(square - 1e-5)) / 2e-5).toBeCloseTo(weight(square), 7);
});
