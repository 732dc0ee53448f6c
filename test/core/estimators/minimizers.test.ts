/** The minimizers, through the commands. The answers are known in closed form, or are what the data were made from. */
import { describe, expect, it } from 'vitest';
import { MINIMIZERS } from '../../../src-core/status/options.ts';
import { open, openExample, openModel } from '../../support/case.ts';
import { scratchExample } from '../../support/scratch.ts';
import { times } from '../../support/tables.ts';

const time = times(60, 0.05);
const line = [
  'param slope\nparam offset\ninput x\noutput y = slope*x + offset',
  { time: [0, 1, 2, 3], x: [-3, -1, 1, 3], y: [0, 3, 4, 9] },
];
const decay = [
  'param k = 6\nparam a = 1\nstate x\nder(x) = -k*x\ninit(x) = a\noutput x = x\ndefault states on limit = 5',
  { time, x: time.map((t) => 2 * Math.exp(-0.7 * t)) },
];

const PROBLEMS = [
  ['a straight line', line, [], { slope: 1.4, offset: 4 }],
  ['a line whose slope meets a limit', line, ['param slope max=1'], { slope: 1, offset: 4 }],
  [
    'a line that starts on its limits',
    line,
    ['param slope min=0 max=9', 'param offset min=0'],
    { slope: 1.4, offset: 4 },
  ],
  // (sum(x y) + 3/0.25) / (sum(x^2) + 1/0.25)
  ['a line with a prior', line, ['param slope predicted=3 prior=0.5'], { slope: 40 / 24, offset: 4 }],
  ['a decay whose first full step cannot be integrated', decay, [], { k: 0.7, a: 2 }],
];

describe.each(MINIMIZERS)('%s', (method) => {
  describe.each(['exact', 'single-sided', 'double-sided'])('with %s gradients', (gradient) => {
    it.each(PROBLEMS)('solves %s, and never raises the cost', async (_, [model, data], commands, expected) => {
      const flight = await openModel(model, data);
      await flight.run(
        ...commands,
        'set integMeth runge-kutta',
        `set gradMeth ${gradient}`,
        'set gradDelta 1e-5',
        'set bound 1e-9',
        `iterate 500 ${method}`,
      );
      for (const [name, value] of Object.entries(expected))
        expect(flight.param(name).value, name).toBeCloseTo(value, 3);
      const { costs, converged } = flight.session.workspace.lastFit.outcome;
      expect(converged).toBe(true);
      costs.slice(1).forEach((cost, i) => expect(cost).toBeLessThanOrEqual(costs[i] * (1 + 1e-12) + 1e-24));
    });
  });

  it('gives the bounds and correlation of linear regression', async () => {
    const flight = await openModel(line[0], { ...line[1], x: [0, 2, 4, 6] });
    const printed = await flight.run(
      'response y weight=7',
      'set bound 1e-12',
      `iterate 500 ${method}`,
      'show correlations',
    );
    // The residuals are 0.2, 0.4, -1.4 and 0.8, so the variance is 2.8 / 2. X'X is [56 12; 12 4].
    expect(flight.param('slope').bound).toBeCloseTo(Math.sqrt((1.4 * 4) / 80), 6);
    expect(flight.param('offset').bound).toBeCloseTo(Math.sqrt((1.4 * 56) / 80), 6);
    expect(printed).toMatch(/offset +-0\.80 +1\.00/);
  });

  it('lowers the cost of an aircraft fit at every iteration', async () => {
    const flight = await openExample('lateral');
    await flight.run(`iterate 25 ${method}`);
    const { costs } = flight.session.workspace.lastFit.outcome;
    expect(costs).toEqual(costs.toSorted((a, b) => b - a));
    expect(costs.at(-1)).toBeLessThan(costs[0] / 5);
  });
});

it("takes the gradient's first step in Davidon-Fletcher-Powell too", async () => {
  const [gradient, dfp] = await Promise.all(
    ['gradient', 'dfp'].map(async (method) => {
      const flight = await openExample('longitudinal');
      await flight.run(`iterate 1 ${method}`);
      return flight.result().cost;
    }),
  );
  expect(dfp).toBeCloseTo(gradient, 6);
});

it('keeps the progress when it is stopped', async () => {
  let iterations = 0;
  const emit = ({ lines = [] }) => (iterations += lines.filter(({ text }) => /^iteration/.test(text)).length);
  const flight = await open(scratchExample('lateral'), { emit, shouldStop: () => iterations > 2 });
  await flight.run('set bound 0', 'iterate 100000 gradient');
  const { costs, converged, message } = flight.session.workspace.lastFit.outcome;
  iterations = 0;
  expect([converged, message]).toEqual([false, expect.stringMatching(/^Stopped after/)]);
  expect(flight.result().cost).toBeCloseTo(costs.at(-1), 9);
  expect(costs.at(-1)).toBeLessThan(costs[0]);
});
