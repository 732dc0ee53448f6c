import { expect, it } from 'vitest';
import { freeStrip, inShownUnits } from '../../../src-core/charts/strips.ts';
import { parseModel } from '../../../src-core/model/parse.ts';
import { unitsOfTerms } from '../../../src-core/model/terms.ts';
import { textInShownUnits } from '../../../src-core/status/quantities.ts';
import { MODEL_UNITS, shownUnit } from '../../../src-core/status/shown-units.ts';
import { openExample } from '../../support/case.ts';

const SI = { units: 'SI', derivatives: 'per-radian' };
const US = { units: 'US', derivatives: 'per-degree' };

// A foot is 0.3048 m, a pound of force 4.448222 N, a slug 14.5939 kg, and a radian 57.29578 degrees.
it.each([
  ['1/deg^2', SI, '1/rad^2', 3282.806],
  ['1/deg/rad', SI, '1/rad^2', 57.29578],
  ['1/deg/rad', US, '1/deg^2', 0.01745329],
  ['slug ft^2', SI, 'kg m^2', 1.355818],
  ['psf', SI, 'Pa', 47.88026],
  ['rad/s/m', US, 'rad/s/ft', 0.3048],
  ['N m s/rad', US, 'lbf ft s/rad', 0.7375621],
  ['deg/s', SI, 'deg/s', 1],
  ['kg/m s', US, 'kg/m s', 1],
  ['', SI, '', 1],
])('%s is shown in other units', (unit, choice, shown, factor) => {
  expect(shownUnit(unit, choice).unit).toBe(shown);
  expect(shownUnit(unit, choice).factor / factor).toBeCloseTo(1, 5);
});

it.each([
  ['fixed at 0 1/deg, but at -0.01 1/deg.', 'fixed at 0 1/rad, but at -0.573 1/rad.'],
  ['it has max=1e-5 1/deg; lift that', 'it has max=0.000573 1/rad; lift that'],
  ['by 10 ft/s rms in window 2 for 3 s', 'by 3.05 m/s rms in window 2 for 3 s'],
  ['1000 slug ft^2 seems small', '1356 kg m^2 seems small'],
  ['"12 ft" is no x2 ft, nor 3 ftx', '"12 ft" is no x2 ft, nor 3 ftx'],
])('converts the quantities of: %s', (text, shown) => {
  expect(textInShownUnits(text, SI)).toBe(shown);
  expect(textInShownUnits(text, MODEL_UNITS)).toBe(text);
});

it('each trace of a mixed chart is converted by its own unit', () => {
  const traceIn = (unit) => ({ name: unit, unit, values: Float64Array.of(100) });
  const [{ unit, series }] = inShownUnits([freeStrip(['ft/s', 'deg', 'm/s'].map(traceIn))], SI);
  expect([unit, ...series.map(({ values }) => values[0].toFixed(2))]).toEqual([
    'm/s, deg',
    '30.48',
    '100.00',
    '100.00',
  ]);
});

it('a finding advises its value in the units that are shown', async () => {
  const flight = await openExample('longitudinal');
  await flight.run('iterate 50');
  const perRadian = 57.29578 * flight.param('cNormde').value;
  await flight.run('param cNormde 0 +off', 'iterate 50', 'review');
  await flight.run('set derivatives per-radian', 'report');
  const text = flight.read('report.html');
  expect(/cNormde .*put it at (\S+) 1\/rad/.exec(text)[1] / perRadian).toBeCloseTo(1, 1.7);
});

it('the coefficient of a term has the unit of its equation over that of the term', async () => {
  const { model } = (await openExample('longitudinal')).session.workspace;
  const terms = ['attack^2', 'attack*qHat', 'elevator*mach', 'speed', 'speedRise', '(attack-4)^2', '(2*attack)'];
  expect(unitsOfTerms(model, 'pitchMoment', terms)).toEqual([
    '1/deg^2',
    '1/deg/rad',
    '1/deg',
    's/ft',
    '',
    '1/deg^2',
    '',
  ]);
  expect(unitsOfTerms(model, 'der(q)', ['alpha'])).toEqual(['1/s^2']);
  const bare = parseModel('param a\ninput u\nstate x\nder(x) = a*x + u\noutput y = x', 'bare');
  expect(unitsOfTerms(bare, 'x', ['x*u'])).toEqual(['']);
});
