import { describe, expect, test } from 'vitest';
import { withDoubts } from '../../../src-core/flight/signals/sizes.ts';
import { assemble } from '../../../src-core/data/assemble.ts';
import { MAPPING_FUNCTIONS } from '../../../src-core/data/mapping/functions.ts';
import { bridgeGaps } from '../../../src-core/data/gaps.ts';
import { UserError } from '../../../src-core/base/errors.ts';
import { AIRCRAFT, expectClose, mapped, mappingsOf, ramp, recordingOf, wantedOf } from './support.ts';

const DEGREES = 180 / Math.PI;

describe('units in expressions', () => {
  const flight = recordingOf([0], {
    'a [RAD]': [0.1],
    'b [deg]': [30],
    'az [m/s^2]': [-9.80665],
    'Right Aileron [rad]': [0.3],
    'Left Aileron [rad]': [0.1],
    'u [kt]': [100],
    'w [m/s]': [5],
    'rho [kg/m^3]': [1.2],
    raw: [2],
  });
  const speed = (100 * 1852) / 3600;

  test.each([
    ['A', 'deg', 0.1 * DEGREES],
    ['"a (RAD)"', 'deg', 0.1 * DEGREES],
    ['a', '', 0.1],
    ['-az', 'g', 1],
    ['("Right Aileron" - "Left Aileron")/2', 'deg', 0.1 * DEGREES],
    ['a + b', 'deg', 0.1 * DEGREES + 30],
    ['1.05*a - 0.005', 'deg', 0.1 * DEGREES],
    ['a + unit(1, "deg")', 'deg', 0.1 * DEGREES + 1],
    ['sin(b)', '', 0.5],
    ['-az*cos(2*b)', 'g', 0.5],
    ['atan2(w, u)', 'deg', Math.atan(5 / speed) * DEGREES],
    ['w/u', 'deg', (5 / speed) * DEGREES],
    ['sqrt(u^2 + w^2)', 'm/s', Math.hypot(speed, 5)],
    ['0.5*rho*w^2', 'Pa', 15],
    ['if(b > 20, a, b)', 'deg', 0.1 * DEGREES],
    ['max(a, b, 0.2)', 'deg', 30],
    ['raw', 'deg', 2],
    ['unit(raw, "rad")', 'deg', 2 * DEGREES],
    ['unit(a, "")', 'deg', 0.1],
    ['table(raw, [0, 4, 5], [10, 20, 0])', 'deg', 15],
    ['3', 'deg', 3],
    ['time + pi', '', Math.PI],
  ])('%s in "%s"', (expression, unit, value) => expectClose(mapped(flight, expression, unit), [value]));

  test.each([
    ['a*57.2958', 'deg', 5.72958],
    ['a*180/pi', 'deg', 0.1 * DEGREES],
    ['180/pi*a - 1', 'deg', 0.1 * DEGREES - 1],
    ['57.3*("Right Aileron" - "Left Aileron")/2', 'deg', 5.73],
    ['a*57.3 + b', 'deg', 35.73],
    ['a*57.3 + a*57.3', 'deg', 11.46],
    ['-az/9.81', 'g', 9.80665 / 9.81],
    ['u*1.688', 'ft/s', 168.8],
    ['sin(b*pi/180)', '', 0.5],
    ['atan2(w, w)*180/pi', 'deg', 45],
    ['0.5*rho*w^2/47.88', 'psf', 15 / 47.88],
  ])('%s is not converted twice', (expression, unit, value) => expectClose(mapped(flight, expression, unit), [value]));

  test.each([
    ['a*60', /factor 60 may or may not.*unit\(/],
    ['az', /cannot convert "m\/s\^2" to "deg"/],
    ['a + az', /cannot convert/],
    ['rhoo', /Unknown column "rhoo"; did you mean rho\?/],
    ['"Right Aleron"', /did you mean "Right Aileron"\?/],
    ['y', /Unknown column "y"/],
    ['lowpas(a, 1)', /did you mean lowpass\?/],
    ['IMU.GyrX', /character 4.*double quotes/],
    ['a +', /character 4/],
    ['sin(a, b)', /write sin\(x\)/],
    ['delay(a, b)', /argument 2 of delay must be a number/],
    ['unit(a, "furlong")', /unknown unit "furlong"/],
    ['unwrap(raw)', /unwrap\(x, 360\)/],
    ['qbar(raw, 0)', /needs to know its units/],
    ['table(a, [1, 1], [2, 3])', /must rise/],
    ['[1, 2]', /belongs in table/],
  ])('%s is refused', (expression, message) => {
    expect(() => mapped(flight, expression, 'deg')).toThrow(UserError);
    expect(() => mapped(flight, expression, 'deg')).toThrow(message);
  });

  test('what comes of a missing or infinite value is missing', () => {
    const holed = recordingOf([0, 1, 2], { x: [NaN, 0, 2] });
    expect(mapped(holed, '1/x')).toEqual([NaN, NaN, 0.5]);
    expect(mapped(holed, 'if(x > 1, 1, 0)')).toEqual([NaN, 0, 1]);
    expect(mapped(holed, 'if(time > 0, x, 7)')).toEqual([7, 0, 2]);
  });
});

describe('functions for flight data', () => {
  const time = ramp(1000, 0.01);
  const jittered = time.map((now, sample) => now + 0.002 * Math.sin(sample ** 2));
  const wave = (hertz) => (now) => Math.sin(2 * Math.PI * hertz * now);
  const middle = (values) => values.slice(200, -200);

  test.each([
    ['even', time, 1e-3],
    ['uneven', jittered, 0.02],
  ])('lowpass keeps a slow wave in phase and removes a fast one, with %s sampling', (_, times, tolerance) => {
    const flight = recordingOf(times, { x: times.map((now) => wave(0.5)(now) + 0.3 * wave(20)(now)) });
    expectClose(middle(mapped(flight, 'lowpass(x, 3)')), middle(times.map(wave(0.5))), tolerance);
  });

  test('lowpass halves its own frequency, keeps a ramp to its ends, and needs a frequency that the data have', () => {
    const flight = recordingOf(time, { x: time.map(wave(5)) });
    expectClose(middle(mapped(flight, '2*lowpass(x, 5)')), middle(time.map(wave(5))), 1e-6);
    expectClose(mapped(flight, 'lowpass(time, 2)'), time, 1e-4);
    expect(() => mapped(flight, 'lowpass(x, 50)')).toThrow('between 0 and 50 Hz');
  });

  test('derivative is exact for a parabola, and carries the unit', () => {
    const flight = recordingOf(jittered, { 'q [rad/s]': jittered.map((now) => now ** 2) });
    expectClose(
      mapped(flight, 'derivative(q)', 'deg/s^2'),
      jittered.map((now) => 2 * now * DEGREES),
      1e-7,
    );
  });

  test.each(['lowpass(x, 2)', 'derivative(x) + x', 'delay(x, 0.3)', 'delay(x, -0.3)', 'unwrap(x, 1)'])(
    '%s reaches across neither a gap nor the end of a maneuver',
    (expression) => {
      const x = [...Array(50).fill(1), NaN, ...Array(49).fill(5), ...Array(50).fill(-3)];
      expectClose(mapped(recordingOf([...ramp(100, 0.1), ...ramp(50, 0.1)], { x }), expression), x);
    },
  );

  test('delay shifts and holds', () => {
    expect(mapped(recordingOf([0, 1, 2], { x: [0, 10, 30] }), 'delay(x, 0.5)')).toEqual([0, 5, 20]);
  });

  test('unwrap takes its period from the unit', () => {
    const flight = recordingOf([0, 1, 2], { 'psi [deg]': [350, 10, 340], 'phi [rad]': [3, -3, 3] });
    expectClose(mapped(flight, 'unwrap(psi)'), [350, 370, 340]);
    expectClose(mapped(flight, 'unwrap(phi)'), [3, 2 * Math.PI - 3, 3]);
  });

  test('Euler angles from a quaternion', () => {
    // From SciPy: Rotation.from_euler("ZYX", [120, -20, 35], degrees=True).
    const flight = recordingOf([0], { w: [0.424393], x: [0.291492], y: [0.173657], z: [0.839504] });
    const angles = ['yaw', 'pitch', 'roll'].flatMap((name) => mapped(flight, `${name}(w, x, y, z)`, 'deg'));
    expectClose(angles, [120, -20, 35], 1e-3);
  });

  test('dynamic pressure follows the standard atmosphere', () => {
    const flight = recordingOf([0, 1, 2, 3], { 'v [km/h]': [360, 360, 360, 360], 'h [km]': [0, 5, 15, 25] });
    const densities = [1.225, 0.73612, 0.19367, 0.039466];
    expectClose(
      mapped(flight, 'qbar(v, h)', 'Pa'),
      densities.map((density) => density * 5000),
      0.05,
    );
  });

  test('each function is listed under its own name', () => {
    for (const { name, usage } of MAPPING_FUNCTIONS) expect(usage.startsWith(`${name}(`)).toBe(true);
  });
});

describe('assembling', () => {
  test('a signal comes from its mapping, else from its column, else is absent', () => {
    const flight = recordingOf([0, 1, 2], {
      Alpha: [1, NaN, 5],
      'q [rad/s]': [0, 1, 2],
      de: [7, 7, 7],
      gyro: [0, 3, 6],
    });
    const { signals } = assemble([flight], AIRCRAFT, mappingsOf({ DE: '-de', P: 'gyro', pdot: 'derivative(p)' }), 1);
    expect([...signals.keys()]).toEqual(['alpha', 'p', 'q', 'pdot', 'de']);
    expect(signals.get('alpha')).toMatchObject({ mean: 3, min: 1, max: 5, missingCount: 1, source: 'Alpha' });
    expect(signals.get('alpha').values).toBe(flight.columns[0].values());
    expect(signals.get('q').source).toBe('q, converted from rad/s to deg/s');
    expectClose([signals.get('de').mean, signals.get('pdot').mean], [-7, 3]);
  });

  test('each file starts a maneuver, and what one lacks is missing there', () => {
    const files = [
      recordingOf([0, 1], { 'x [m]': [1, 2], u: [8, 9] }, 'one'),
      recordingOf([1.5], { 'X [cm]': [300] }, 'two'),
    ];
    const history = assemble(files, wantedOf({ x: 'm', y: '' }), mappingsOf({ y: 'u' }), 1);
    expect(history.maneuvers).toEqual([
      { first: 0, last: 1, file: 'one' },
      { first: 2, last: 2, file: 'two' },
    ]);
    expect([...history.signals.values()].map(({ values }) => [...values])).toEqual([
      [1, 2, 3],
      [8, 9, NaN],
    ]);
    expect(history.warnings).toEqual([expect.stringContaining('y is missing in two')]);
  });

  test.each([
    [{ alpha: [0.07, 0.1] }, /alpha may be in radians.*map alpha = unit\(alpha, "rad"\)/],
    [{ q: [-0.1, 0.2], r: [0, 0.01] }, /q and r may be in radians/],
    [{ an: [-1.1, -0.9] }, /an stays near -1.1.*map an = -an/],
    [{ an: [0.02, 0.1] }, /gravity was taken out/],
    [{ an: [9.7, 9.9] }, /unit\(an, "m\/s\^2"\)/],
    [{ 'q [psf]': [50, 51] }, /column q is in "psf".*not used/],
    [{ 'de [counts]': [50, 51] }, /"counts" of de is not known/],
    [{ 'de [norm]': [0, 0.1] }, /fraction of full travel/],
  ])('%j gets a warning', (columns, warning) => {
    expect(withDoubts(assemble([recordingOf([0, 1], columns)], AIRCRAFT, [], 1), AIRCRAFT).warnings).toEqual([
      expect.stringMatching(warning),
    ]);
  });

  test('small values get no warning where the unit is stated, and are never converted where it is not', () => {
    expect(
      withDoubts(assemble([recordingOf([0, 1], { 'alpha [deg]': [0.07, 0.1] })], AIRCRAFT, [], 1), AIRCRAFT).warnings,
    ).toEqual([]);
    expect(assemble([recordingOf([0, 1], { alpha: [0.07, 0.1] })], AIRCRAFT, [], 1).signals.get('alpha').max).toBe(0.1);
  });
});

describe('gaps', () => {
  const bridge = (time, values) => bridgeGaps(assemble([recordingOf(time, {})], [], [], 1), Float64Array.from(values));

  test("short ones are bridged in time, and held at a maneuver's ends", () => {
    const { values, gaps } = bridge([0, 1, 1.5, 2.5, 3, 10, 11], [NaN, 2, NaN, 8, NaN, NaN, 20]);
    expect([...values]).toEqual([2, 2, 4, 8, 8, 20, 20]);
    expect(gaps.map(({ first, isShort }) => [first, isShort])).toEqual([
      [0, true],
      [2, true],
      [4, true],
      [5, true],
    ]);
  });

  test.each([
    [5, 1, true],
    [6, 1, false],
    [11, 0.02, true],
    [12, 0.02, false],
  ])('%i samples, %f s apart: short is %s', (count, step, isShort) => {
    const { values, gaps } = bridge(ramp(count + 2, step), [1, ...Array(count).fill(NaN), 1]);
    expect([gaps, values[1]]).toEqual([[{ first: 1, last: count, isShort }], isShort ? 1 : NaN]);
  });

  test('a maneuver with no value stays missing', () => {
    expect([...bridge([0, 1, 5], [1, 2, NaN]).values]).toEqual([1, 2, NaN]);
  });
});
