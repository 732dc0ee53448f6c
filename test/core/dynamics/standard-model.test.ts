import { describe, expect, it } from 'vitest';
import { estimator as outputError } from '../../../src-core/estimators/output-error/estimator.ts';
import { sumPass } from '../../../src-core/estimators/passes/sums.ts';
import { standardModel } from '../../../src-core/model/standard.ts';
import { open } from '../../support/case.ts';
import { seeded } from '../../support/random.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { csvOf } from '../../support/tables.ts';
import { centralDifferences, largest, rowsOf } from './support.ts';

const { outline } = standardModel();
const UNUSED = ['xv', 'yv', 'zv', 'za', 'yb'];

it('declares what the manual lists, and what the phugoid, calibration and servos need', () => {
  const counts = Object.fromEntries(
    ['states', 'responses', 'controls', 'extras', 'constants', 'flags'].map((list) => [list, outline[list].length]),
  );
  expect(counts).toEqual({ states: 8 + 5, responses: 14, controls: 7 + 1, extras: 3 + 4, constants: 20, flags: 8 + 2 });
  expect(outline.parameters.filter(({ name }) => !name.endsWith('Lag'))).toHaveLength(92 + 2 + 6);
  expect(outline.parameters.filter(({ name }) => name.endsWith('Lag'))).toHaveLength(7 + 14);
  expect(outline.parameters.filter(({ value }) => value !== 0).map(({ name, value }) => [name, value])).toEqual([
    ['ka', 1],
    ['kb', 1],
  ]);
});

/** Every signal moves, the sampling is uneven, and no parameter or constant is zero. */
async function everythingActive(commands) {
  const random = seeded(3);
  const time = Array.from({ length: 150 }, (_, i) => 0.02 * i + 0.004 * random.uniform());
  const levels = { v: 400, qbar: 150, an: 1, alpha: 4 };
  const wave = (name, phase = 6 * random.uniform()) =>
    time.map((t) => (levels[name] ?? 0) + 2 * Math.sin((1 + phase / 2) * t + phase));
  const signals = [...outline.responses, ...outline.controls, ...outline.extras].map(({ name }) => [name, wave(name)]);
  const flight = await open(scratchFolder({ 'measured.csv': csvOf({ time, ...Object.fromEntries(signals) }) }));
  const typical = ({ name, unit }) =>
    /^k[ab]$/.test(name)
      ? 1.1
      : ({ '1/deg': 0.001, '1/rad': -0.3, ft: 2, s: 0.013 }[unit] ?? (name.startsWith('c') ? 0.002 : 0.2));
  await flight.run(
    ...outline.parameters.map(
      (parameter) => `param ${parameter.name} ${typical(parameter) * (0.8 + 0.4 * random.uniform())} +on`,
    ),
    'const mass=300 ix=6000 iy=14000 iz=19000 ixy=200 ixz=600 iyz=100 area=200 span=30 chord=7 xcg=0.3 ycg=0.1 zcg=-0.2',
    'response all +on weight=1',
    ...commands,
  );
  return flight.session.evaluation().problem;
}

describe.each([
  ['every state integrated', ['state all +on', 'flag qbar_follows_v,use_thrust +on', 'set integMeth rk'], []],
  ['exact kinematics, by Euler', ['state all +on', 'flag exact_kinematics +on', 'set integMeth euler'], ['cav', 'cmv']],
  [
    'measured flow angles and airspeed',
    ['state p,q,r,theta,phi +on', 'set integMeth rk'],
    [
      'cav',
      'cmv',
      'v0',
      'alpha0',
      'beta0',
      'gAlpha',
      'gBeta',
      'cmad',
      'deTau',
      'daTau',
      'drTau',
      'alphaTau',
      'betaTau',
    ],
  ],
])('exact sensitivities with %s', (_, commands, idle) => {
  it('agree with central differences for every parameter', async () => {
    const problem = await everythingActive(commands);
    const rows = rowsOf(problem, problem.start, true);
    expect(problem.unknowns).toHaveLength(121);
    problem.unknowns.forEach(({ name }, i) => {
      // A small step for a skew, since interpolation has a corner at every sample.
      const differences = centralDifferences(
        problem,
        i,
        (name.endsWith('Lag') ? 1e-6 : 1e-4) * Math.abs(problem.start[i]),
      );
      // The row of a response's own skew is smoothed on purpose; the gradient below covers it.
      const isSmoothed = (row) => name === `${outline.responses[row % 14].name}Lag`;
      const error = largest(
        differences.map((difference, row) => (isSmoothed(row) ? 0 : difference - rows[row].slopes[i])),
      );
      expect(largest(differences) > 0, `whether ${name} has an effect`).toBe(![...UNUSED, ...idle].includes(name));
      expect(error, name).toBeLessThanOrEqual(2e-5 * largest(differences));
    });
  });

  it("give the cost's gradient", async () => {
    const problem = await everythingActive(commands);
    const objective = outputError.objective(problem, { sum: sumPass, progress() {} });
    const {
      system: { descent },
      merit,
    } = objective.pointAt(problem.start);
    problem.start.forEach((value, i) => {
      const step = 1e-5 * Math.abs(value);
      const [above, below] = [step, -step].map(
        (shift) => objective.trialAt(problem.start.with(i, value + shift)).merit,
      );
      const error = Math.abs(above - below + 4 * step * descent[i]);
      expect(error, problem.unknowns[i].name).toBeLessThanOrEqual(1e-5 * Math.abs(above - below) + 1e-13 * merit);
    });
  });
});
