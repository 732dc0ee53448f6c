import { describe, expect, it } from 'vitest';
import { parseModel } from '../../../src-core/model/parse.ts';
import { openModel } from '../../support/case.ts';
import { columnsOf } from '../../support/tables.ts';

async function valuesOf(expression, x, z = x) {
  const flight = await openModel(`input x\ninput z\noutput y = ${expression}`, { time: [...x.keys()], x, z, y: x });
  await flight.run('write');
  return columnsOf(flight.read('computed'))['y-hat'];
}

const closeTo = (values) => values.map((value) => expect.closeTo(value, 9));

describe('curve', () => {
  it('is a parabola between inner breakpoints that lie on one', async () => {
    expect(await valuesOf('curve(x, [0, 1, 3, 4], [0, 1, 9, 16])', [0, 1, 1.5, 2.7, 4])).toEqual(
      closeTo([0, 1, 2.25, 7.29, 16]),
    );
  });

  it('goes straight on past its ends, with the slope that it has there', async () => {
    // The natural spline through these points is 1.5 x - 0.5 x^3 on the first interval.
    expect(await valuesOf('curve(x, [0, 1, 2], [0, 1, 0])', [-2, 0.5, 1.5, 3])).toEqual(
      closeTo([-3, 0.6875, 0.6875, -1.5]),
    );
  });

  it.each(['table', 'curve'])('reads a %s of two variables', async (name) => {
    const product = `${name}(x, z, [0, 1, 3], [10, 20], [[0, 0], [10, 20], [30, 60]])`;
    expect(await valuesOf(product, [0.5, 2], [12, 17])).toEqual(closeTo([6, 34]));
  });
});

describe('the penalty on bends', () => {
  const x = [0, 0.25, 0.5, 0.75, 1];
  const data = { time: [...x.keys()], x, z: [0, 1, 0, 1, 0.5], y: x.map((each) => 1 + 2 * each) };
  const parameters = (names) => `input x\ninput z\n${[...names].map((name) => `param ${name}`).join('\n')}\n`;

  it.each(['table', 'curve'])('carries a %s straight on where there are no data', async (name) => {
    const flight = await openModel(`${parameters('abcd')}output y = ${name}(x, [0, 1, 2, 5], [a, b, c, d], 0.1)`, data);
    await flight.run('iterate 30');
    expect([...'abcd'].map((each) => flight.param(each).value)).toEqual(
      [1, 3, 5, 11].map((each) => expect.closeTo(each, 5)),
    );
  });

  it('acts along both variables of a table', async () => {
    const table = 'table(x, z, [0, 1, 2], [0, 1, 2], [[a, b, c], [d, e, f], [g, h, i]], 0.1)';
    const flight = await openModel(`${parameters('abcdefghi')}output y = ${table}`, data);
    await flight.run('iterate 30');
    expect([...'cfgi'].map((each) => flight.param(each).value)).toEqual(
      [1, 3, 5, 5].map((each) => expect.closeTo(each, 5)),
    );
  });

  it('weighs against the data as a prior does', async () => {
    // (b - 1)^2 + (b/0.5)^2 is least at 0.2.
    const flight = await openModel(`${parameters('b')}output y = table(x, [0, 1, 2], [0, b, 0], 0.5)`, {
      time: [0, 1],
      x: [0, 1],
      y: [0, 1],
    });
    await flight.run('iterate 30');
    expect(flight.param('b').value).toBeCloseTo(0.2, 6);
  });
});

it.each([
  ['output y = curve(x, [0, 1], [1])', /curve has 2 breakpoints and 1 value/],
  ['output y = table(x, x, [0, 1], [0, 1], [1, 2])', /Write table\(x, y,/],
  ['output y = table(x, x, [0, 1], [0, 1], [[1, 2], [3]])', /2 breakpoints and 1 value/],
  ['output y = curve(x, [0, 1, 2], [1, 2*x, 3], 1)', /each value a parameter or a number/],
  ['output y = curve(x, [0, 1, 2], [1, 2, 3], 0)', /must be positive/],
  ['output y = x\ncovered x from 2 to 1', /lower end/],
  ['output y = x\ntrim x for der(x)', /Unknown state "x"/],
])('refuses %j', (text, message) => {
  expect(() => parseModel(`input x\n${text}`, 'own.model')).toThrow(message);
});
