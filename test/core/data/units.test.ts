import { expect, test } from 'vitest';
import { decodeText } from '../../../src-core/data/text-encoding.ts';
import { convertValue } from '../../../src-core/data/units.ts';
import { UserError } from '../../../src-core/base/errors.ts';

// Factors are those of NIST Special Publication 811, to its seven digits.
test.each([
  [['slug', 'SLUGS'], 'kg', 14.5939],
  [['lb', 'lbs', 'lbm'], 'kg', 0.4535924],
  [['lb', 'lbs', 'lbf'], 'N', 4.448222],
  [['g'], 'kg', 0.001],
  [['g', 'G', "g's"], 'm/s^2', 9.80665],
  [['kg m^2', 'kg*m^2', 'kgm2', 'kg-m2', 'kg·m²', 'kg.m**2'], 'slug ft^2', 1 / 1.355818],
  [['slug-ft2', 'slugft^2'], 'kg m^2', 1.355818],
  [['lb in^2'], 'kg m^2', 2.926397e-4],
  [['ft^2', 'sq ft', 'ft2'], 'm^2', 0.09290304],
  [['in'], 'ft', 1 / 12],
  [['kt', 'KTS', 'knots'], 'm/s', 0.5144444],
  [['km/h', 'kph'], 'm s-1', 0.2777778],
  [['ft/sec', 'fps', 'feet per second'], 'M/S', 0.3048],
  [['M/S2', 'm/s/s', 'm/s²', 'm s^-2', 'ms-2', 'm/(s^2)', 'm/sec**2'], 'ft/s^2', 1 / 0.3048],
  [['RAD/S', 'rad/sec', 'rad s⁻¹', 'rad_s'], 'deg/s', 57.29578],
  [['°/s', 'º/s', 'dps', 'degrees/second'], 'rad/s', 0.01745329],
  [['rpm'], 'rad/s', 0.1047198],
  [['psf', 'lbf/ft2', 'lb/ft^2'], 'Pa', 47.88026],
  [['hPa', 'mbar'], 'N/m^2', 100],
  [['ft-lbs', 'lbf ft'], 'Nm', 1.355818],
  [['1/rad', '/rad'], '1/deg', 0.01745329],
  [['kg/(m s)'], 'Pa s', 1],
  [['furlong'], 'furlong', 1],
])('%j to %s', (spellings, to, factor) => {
  for (const from of spellings) expect(convertValue(2, from, to) / factor, from).toBeCloseTo(2, 5);
});

test.each([
  ['furlong', 'ft', 'Unknown unit "furlong"; give the value in ft.'],
  ['kg', 'ft', 'Cannot convert "kg" to "ft"; give the value in ft.'],
  ['rad', 'deg/s', 'Cannot convert "rad" to "deg/s"; give the value in deg/s.'],
  ['kg', '', 'Cannot convert "kg" to a value that has no unit; give the bare number.'],
])('%s to "%s" is refused', (from, to, message) => {
  expect(() => convertValue(1, from, to)).toThrow(new UserError(message));
});

const TEXT = 'title Flügel 20°';
test.each([
  ['UTF-8', Buffer.from(TEXT)],
  ['UTF-8 with a mark', Buffer.from(`\ufeff${TEXT}`)],
  ['UTF-16', Buffer.from(TEXT, 'utf16le')],
  ['UTF-16 with a mark', Buffer.from(`\ufeff${TEXT}`, 'utf16le')],
  ['big-endian UTF-16', Buffer.from(TEXT, 'utf16le').swap16()],
  ['a Windows code page', Buffer.from(TEXT, 'latin1')],
])('text in %s is decoded', (_, bytes) => expect(decodeText(bytes)).toBe(TEXT));

test('a code page is recognised by a last letter alone', () => {
  expect(decodeText(Buffer.from('title café', 'latin1'))).toBe('title café');
});
