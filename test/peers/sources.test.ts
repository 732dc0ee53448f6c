/** Exported source, run by Python, Octave and gcc, against the program's own integration. */
import { readdirSync } from 'node:fs';
import { it } from 'vitest';
import { BUILT_IN_NAMES, builtInModel } from '../../src-core/model/built-in.ts';
import { measuredSignalsOf } from '../../src-core/model/model.ts';
import { open, openExample, openModel } from '../support/case.ts';
import { projectPath, scratchFolder } from '../support/scratch.ts';
import { csvOf, times } from '../support/tables.ts';
import { expectOwnOutputs } from './own-outputs.ts';
import { randomModel } from './random-model.ts';

function waves(names, count = 41) {
  const time = times(count, 0.05);
  return {
    time,
    ...Object.fromEntries(names.map((name, k) => [name, time.map((t) => 0.3 + Math.sin((1.3 + k) * t + k))])),
  };
}

const SET_UP = {
  airplane: ['envelope', 'set window man 1 time 1 6'],
  sortie: ['preset sixAxis'],
  unstable: ['param gAlpha,gQ 0 +off'],
};

// The recorder's file has no set-up, and its model is the standard aircraft.
const EXAMPLES = readdirSync(projectPath('resources/examples')).filter(
  (name) => !['index.json', 'recorder'].includes(name),
);

it.each(EXAMPLES)('the example %s', async (name) => {
  const flight = await openExample(name);
  await flight.run(...(SET_UP[name] ?? []));
  await expectOwnOutputs(flight);
});

it('the standard aircraft with every state, response, flag, skew and sensor position', async () => {
  const flight = await openExample('lateral');
  const given = flight.status.parameters.filter(({ name, value }) => value === 0 && !/^g/.test(name));
  const valueOf = (name, i) => (/Tau$/.test(name) ? 0.1 : /^c/.test(name) ? 1e-5 : 0.003) * (1 + (i % 7));
  await flight.run(...given.map(({ name }, i) => `param ${name} ${valueOf(name, i)}`));
  await flight.run('state all +on', 'response all +on', 'const ixy=40 iyz=-30', 'set window time 1 3');
  await flight.run('flag exact_kinematics,qbar_follows_v,use_thrust +on');
  await expectOwnOutputs(flight);
});

it.each(BUILT_IN_NAMES)('the built-in model %s', async (name) => {
  const columns = waves(measuredSignalsOf(builtInModel(name).outline).map((each) => each.name));
  if (columns.v) columns.v = columns.v.map((value) => 300 + value);
  const flight = await open(scratchFolder({ 'measured.csv': csvOf(columns) }));
  await flight.run(`model ${name}`, 'state all +on', 'response all +on');
  await flight.run(
    ...flight.status.parameters.map(({ name, value }, i) => `param ${name} ${value + 0.013 * (1 + (i % 5))}`),
  );
  await expectOwnOutputs(flight);
});

it.each(Array.from({ length: Number(process.env.PEST_RANDOM_MODELS ?? 12) }, (_, i) => i + 1))(
  'random model %i',
  async (seed) => {
    const { text, signals } = randomModel(seed);
    const flight = await openModel(text, waves(signals));
    await flight.run(`param ${flight.status.parameters[1].name} +off`);
    await expectOwnOutputs(flight);
  },
);

const nested = (depth) => `${'(u > -9) - 0.9*sin('.repeat(depth)}u${')'.repeat(depth)}`;

it.each(
  Object.entries({
    'no states and no parameters': 'output y = u^2',
    'nothing that varies': 'output y = 3',
    'whole numbers': 'output y = 1/2 + (u > 0)/((u > -9) + (u < 9)) + 1e21/1e20',
    'a NaN or an infinity that reaches no result': `let root = sqrt(u) + log(u) + u^0.5 + asin(u) + acos(u)
      let angle = atan2(root, 1) + sin(1/time) + sin(time)/time
      output y = (if(u > 0 and u < 1 and time > 0, angle, 0) + (sqrt(u) >= 0) + 1/(1 + exp(2000*u)) + atan(1/time)
        + exp(log(time)) + tanh(sinh(2000*u)) + 1/cosh(2000*u) + min(time^-1, 3) + max((-1e200*abs(u))^5, -1))`,
    'brackets as deep as they may be': `output y = ${nested(199)}`,
    'a sum of 4000 terms': `output y = ${Array.from({ length: 4000 }, (_, i) => `${i + 1}*u`).join(' - ')}`,
    'breakpoints that are parameters': 'param knee = 0.4\noutput y = table(u, [-0.5, knee, 1], [0, 2*knee, -1])',
    'a state that is limited after each sample': 'state x\nder(x) = u\nupdate(x) = min(x, 0.5)\noutput y = x',
    'one signal at three delays': 'param d = 0.07\noutput y = u + delay(u, d) - delay(u, -2*d) + delay(u, d)^2',
  }),
)('a model with %s', async (_, equations) => {
  await expectOwnOutputs(await openModel(`input u\n${equations}\n`, waves(['u', 'y'])));
});
