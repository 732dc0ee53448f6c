/** What programs may rely on. A change here is a broken promise. */
import { readdirSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import * as library from '../../dist/library.js';
import { pest } from '../support/pest.ts';
import { scratchExample, scratchFolder } from '../support/scratch.ts';
import { csvOf, times } from '../support/tables.ts';

const { openCase, PestError } = library;

it('exports little', async () => {
  expect(Object.keys(library).sort()).toEqual(['PestError', 'openCase']);
  expect(Object.keys(await openCase(scratchExample('pendulum')))).toEqual(['run', 'result', 'signal']);
});

it('gives the JSON of the command line, with these keys, and changes no file', async () => {
  const folder = scratchExample('longitudinal');
  const printed = JSON.parse(pest(['run', folder, '-c', 'iterate 20', '--json']).stdout);
  const flight = await openCase(folder);
  expect(await flight.run('iterate 20')).toMatch(/Converged/);
  expect({ ...flight.result(), fitMs: 0 }).toEqual({ ...printed, fitMs: 0 });
  expect(Object.keys(printed)).toEqual([
    'cost',
    'estimator',
    'merit',
    'converged',
    'iterations',
    'fitMs',
    'parameters',
    'responses',
    'states',
    'warnings',
    'integration',
    'windows',
    'verdict',
    'findings',
    'tests',
    'untried',
    'fits',
  ]);
  expect(Object.keys(printed.parameters.cma)).toEqual([
    'value',
    'active',
    'bound',
    'correctedBound',
    'interval',
    'grade',
    'dependsOn',
  ]);
  expect(printed.responses.qdot).toEqual({ active: false, weight: 1, rms: null, rSquared: null, theil: null });
  expect(readdirSync(folder)).toEqual(['current', 'measured.csv']);
});

it('gives copies of the signals, and rejects a faulty command', async () => {
  const flight = await openCase(scratchExample('longitudinal'));
  flight.signal('q').fill(0);
  const [time, measured, computed, residual] = ['time', 'q', 'q-hat', 'q-res'].map((name) => flight.signal(name));
  expect([time.length, measured[99] === 0, residual[99]]).toEqual([500, false, measured[99] - computed[99]]);
  await expect(flight.run('param cmx 1')).rejects.toThrow(PestError);
  await expect(flight.run('system echo')).rejects.toThrow(/not allowed/);
  await expect(openCase(`${scratchFolder()}/nowhere`)).rejects.toThrow(PestError);
});

describe('a model as functions', () => {
  const time = times(101, 0.02);
  const files = {
    'measured.csv': csvOf({ time, u: time.map(() => 1), y: time.map((t) => 1.5 * (1 - Math.exp(-2 * t))) }),
  };
  const source = `{
    parameters: { rate: 1, gain: 0 }, inputs: ['u'], states: ['x'], outputs: ['y'],
    derivatives: ({ parameters: p, states, inputs }) => ({ x: p.gain * inputs.u - p.rate * states.x }),
    responses: ({ states }) => ({ y: states.x }),
  }`;
  const expected = { rate: { value: expect.closeTo(2, 5) }, gain: { value: expect.closeTo(3, 5) } };

  it('is fitted through the library', async () => {
    const { default: model } = await import(`data:text/javascript,${encodeURIComponent(`export default ${source}`)}`);
    const flight = await openCase(scratchFolder(files), { model });
    for (const command of ['iterate 50', 'save', 'restore']) await flight.run(command);
    expect(flight.result().parameters).toMatchObject(expected);
  });

  it.each(['lag.js', 'lag.mjs', 'lag.ts'])(
    'runs from %s on the model command, and never because a status names it',
    (file) => {
      const folder = scratchFolder({ ...files, [file]: `console.error('it ran');\nexport default ${source};` });
      const fit = pest(['run', folder, '-c', `model ${file}`, '-c', 'iterate 50', '-c', 'save', '--json']);
      expect(JSON.parse(fit.stdout).parameters).toMatchObject(expected);
      const reopened = pest(['run', folder, '-c', 'restore']);
      expect([fit.stderr.includes('it ran'), reopened.stderr.includes('it ran'), reopened.status]).toEqual([
        true,
        false,
        1,
      ]);
      expect(
        JSON.parse(pest(['run', folder, '-c', `model ${file}`, '-c', 'restore', '--json']).stdout).parameters,
      ).toMatchObject(expected);
    },
  );
});
