import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { parseModel } from '../../../src-core/model/parse.ts';
import { open, openExample, openModel } from '../../support/case.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { columnsOf, csvOf, times } from '../../support/tables.ts';

async function computed(model, columns, ...commands) {
  const flight = await openModel(model, columns);
  await flight.run(...commands, 'write');
  return columnsOf(flight.read('computed'));
}

describe('expressions', () => {
  it.each([
    ['-2^2', -4],
    ['2^3^2', 512],
    ['2^-1', 0.5],
    ['8/4/2', 1],
    ['1 - 2 - 3', -4],
    ['1 + 2*3 < 8', 1],
    ['not 1 > 2 and 0 or 1', 1],
    ['(1 +\n 2) # a comment', 3],
    ['SQRT(16) + Pi - PI', 4],
    ['if(1, 2, log(-1))', 2],
    ['table(9, [0, 1], [5, 7]) + table(-9, [0, 1], [5, 7]) + table(0.25, [0, 1], [5, 7])', 17.5],
    ['1.5e1 + .5', 15.5],
  ])('%s is %d', async (expression, value) => {
    expect((await computed(`output y = ${expression}`, { time: [0, 1], y: [0, 0] }))['y-hat'][0]).toBeCloseTo(
      value,
      12,
    );
  });

  it("counts time from the window's start, and holds a delayed signal at the maneuver's ends", async () => {
    const data = { time: [10, 11, 12, 13], u: [1, 2, 4, 8], y: [0, 0, 0, 0], z: [0, 0, 0, 0], w: [0, 0, 0, 0] };
    const result = await computed(
      'input u\noutput y = time\noutput z = delay(u, 1.5)\noutput w = delay(u, -1)',
      data,
      'set window time 1 3',
    );
    expect(['y-hat', 'z-hat', 'w-hat'].map((name) => result[name].slice(1))).toEqual([
      [0, 1, 2],
      [1, 1.5, 3],
      [4, 8, 8],
    ]);
  });
});

describe('statements', () => {
  const decay = 'output x = x\nder(X) = -rate*x\nlet rate = 2*k\nstate x\nparam k = 1';
  const time = times(101, 0.01);
  const data = { time, x: time.map((t) => 3 * Math.exp(-2 * t)) };

  it('may come in any order and case, and a state starts as measured', async () => {
    expect((await computed(decay, data))['x-hat'][100]).toBeCloseTo(3 * Math.exp(-2), 8);
  });

  it('integrates by Euler when asked', async () => {
    expect((await computed(decay, data, 'set integMeth euler'))['x-hat'][100]).toBeCloseTo(3 * 0.98 ** 100, 10);
  });

  it('reads an inactive state as its measurement', async () => {
    expect(
      (await computed(decay, data, 'param k 9', 'state x +off'))['x-res'].every((residual) => residual === 0),
    ).toBe(true);
  });

  it('resets a mean on every read, and checks requirements before integrating', async () => {
    const model =
      'input u\nconst level = mean(u)\nconst size\nparam k\nrequire size > 0 "Give the size."\noutput y = k*size*(u - level)';
    const flight = await openModel(
      model,
      { time: [0, 1], u: [1, 3], y: [0, 1] },
      { 'next.csv': csvOf({ time: [0, 1], u: [5, 7], y: [0, 1] }) },
    );
    expect(flight.constant('level').value).toBe(2);
    await flight.run('read next.csv');
    expect(flight.constant('level').value).toBe(6);
    expect(await flight.errorOf('iterate 1')).toBe('Give the size.');
  });

  it('takes names that mean something to JavaScript', async () => {
    const flight = await openModel(
      'param __proto__ = 1\nparam constructor\ninput toString\noutput y = __proto__*toString + constructor',
      { time: [0, 1, 2], toString: [1, 2, 4], y: [5, 8, 14] },
    );
    await flight.run('iterate 9', 'save', 'restore');
    expect(Object.entries(flight.result().parameters).map(([name, { value }]) => [name, value])).toEqual([
      ['__proto__', expect.closeTo(3, 12)],
      ['constructor', expect.closeTo(2, 12)],
    ]);
  });
});

describe('a faulty model', () => {
  it.each([
    ['param gain\noutput y = gian', /^m:2:12: .*gian.*gain/],
    ['output y = sine(1)', /^m:1:12: .*sin\b/],
    ['parm k\noutput y = 1', /^m:1:1: .*param/],
    ['let a = b\nlet b = a\noutput y = a', /cycle: a uses b uses a/],
    ['param k\nconst K\noutput y = k', /^m:2:7: K is already declared on line 1/],
    ['state x\noutput y = x', /^m:1:7: The state x has no equation/],
    ['output y = (1 + 2', /^m:1:12: This "\(" is never closed/],
    ['output y = atan2(1)', /atan2 takes 2 arguments, not 1/],
    ['output y = table(1, [2, 1], [0, 0])', /Breakpoints must rise/],
    ['param k', /no response/],
    [`output y = ${'('.repeat(201)}1${')'.repeat(201)}`, /more than 200 levels/],
  ])('%j is refused with its place', (text, message) => {
    expect(() => parseModel(text, 'm')).toThrow(message);
  });

  it('is only past the limit: 200 levels of brackets and a sum of 20,000 terms work', async () => {
    const model = `input u\noutput y = ${'(u + '.repeat(200)}1${')'.repeat(200)}\noutput z = u${' + u'.repeat(20_000)}`;
    const result = await computed(model, { time: [0, 1], u: [1, 2], y: [0, 0], z: [0, 0] });
    expect([result['y-hat'], result['z-hat']]).toEqual([
      [201, 401],
      [20_001, 40_002],
    ]);
  });

  it('names the statement and the time where it has no value', async () => {
    const flight = await openModel('input u\nparam k = 1\nlet root = sqrt(u)\noutput y = k*root', {
      time: [0, 0.5, 1],
      u: [1, -1, 1],
      y: [1, 1, 1],
    });
    expect(await flight.errorOf('iterate 1')).toMatch(/at .*0\.5 s.*root.*own\.model:3/);
  });
});

describe('switching models', () => {
  it('is remembered by the status, and keeps settings across a reload', async () => {
    const flight = await openExample('longitudinal');
    await flight.run('param cmq -3', 'model +copy mine', 'save');
    const again = await open(flight.folder);
    expect([again.status.modelFile, again.param('cmq').value]).toEqual(['mine.model', -3]);
    await again.run('model standard', 'save');
    expect((await open(flight.folder)).status.modelFile).toBeNull();
  });

  it('starts afresh where the same file now holds another system', async () => {
    const flight = await openExample('longitudinal');
    await flight.run('model +copy mine');
    writeFileSync(join(flight.folder, 'mine.model'), 'param k\nstate v\nder(v) = k\noutput v = v');
    await flight.run('model mine.model');
    expect([flight.state('v').active, flight.response('v').active]).toEqual([true, true]);
  });

  it('asks which, where a case has two', async () => {
    const flight = await open(
      scratchFolder({ 'a.model': 'output y = 1', 'b.model': 'output y = 2', 'measured.csv': 'time,y\n0,2\n1,2\n' }),
    );
    expect(await flight.errorOf('iterate')).toMatch(/a\.model and b\.model; choose one/);
    await flight.run('model b.model', 'iterate');
    expect(flight.result().cost).toBe(0);
  });
});

it.each([
  ['default flags on', 'Expected params, states or outputs, but found "flags"'],
  ['preset p (consts(k))', 'Expected params, states, outputs, filterParams, flags or controls, but found "consts"'],
])('%s is refused with the lists that the statement does take', (line, message) => {
  expect(() => parseModel(`param k = 1\noutput y = k\n${line}`, 'own.model')).toThrow(message);
});
