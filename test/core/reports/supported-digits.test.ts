import { expect, it } from 'vitest';
import { supportedDigits } from '../../../src-core/base/supported-digits.ts';

it.each([
  [-23.44519, 2.3, '-23.4'],
  [-23.44519, 4, '-23'],
  [-0.0106012, 0.00011, '-0.01060'],
  [12345.6, 410, '12300'],
  [0.99996, 0.005, '1.000'],
  [-0.004, 0.5, '0.0'],
  [1.23456e-9, 2e-11, '1.235e-9'],
  [6.02214e23, 5e20, '6.022e23'],
  [Math.PI, 1e-15, '3.141593'],
  [Math.PI, null, '3.1416'],
  [NaN, 1, '-'],
])('writes %s, with a bound of %s, as %s', (value, bound, text) => expect(supportedDigits(value, bound)).toBe(text));
