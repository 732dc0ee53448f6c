/** The presets, on records whose right signals are worked out here from the autopilots' conventions. */
import { describe, expect, test } from 'vitest';
import { assemble } from '../../../src-core/data/assemble.ts';
import { readUlogStreams } from '../../../src-core/data/formats/logs/ulog.ts';
import { encodeMat } from '../../../src-core/data/formats/mat/write.ts';
import { MAPPING_PRESETS } from '../../../src-core/flight/signals/presets.ts';
import { proposeMappings } from '../../../src-core/flight/signals/proposals.ts';
import { describeShared, sharedPath } from '../../support/shared.ts';
import { dataFlashOf } from './made-logs.ts';
import { AIRCRAFT, mapped, ramp, read, readFile, readingOf, recordingOf, wantedOf } from './support.ts';

const WANTED = [
  ...AIRCRAFT.filter(({ name }) => !/^d/.test(name)),
  ...wantedOf({ psi: 'deg', da: '', de: '', dr: '' }),
];
const [DEGREE, G] = [Math.PI / 180, 9.80665];
const presetNamed = (name) => MAPPING_PRESETS.find((preset) => preset.name === name);
const offered = (recording) =>
  MAPPING_PRESETS.filter((each) => each.suits(recording) && each.mappings(recording).length > 0).map(
    ({ name }) => name,
  );

function expectSignals(recording, mappings, truth) {
  const { signals, warnings } = assemble([recording], WANTED, mappings, 1);
  for (const [name, value] of Object.entries(truth)) expect(signals.get(name).mean, name).toBeCloseTo(value, 3);
  expect(warnings).toEqual([]);
}

test("ArduPlane's sweep has roll in r and pitch in p, whatever units the log claims", async () => {
  const message = (name, fields) => ({
    name,
    letters: `Q${'f'.repeat(Object.keys(fields).length)}`,
    labels: `TimeUS,${Object.keys(fields).join()}`,
    rows: ramp(10, 2e4).map((time) => [time, ...Object.values(fields)]),
  });
  const log = await read(
    dataFlashOf([
      message('SIDP', {
        DRll: 0,
        Rll: 20,
        DPit: 0,
        Pit: 4,
        rdes: 0,
        r: 11,
        pdes: 0,
        p: 7,
        Aile: 9,
        Elev: -22.5,
        aspd: 1,
        eastas: 1.1,
      }),
      message('SIDD', { Time: 0, Targ: 1, F: 1, Gx: 11, Gy: 7, Gz: 3, Ax: 0.1 * G, Ay: 0, Az: -G }),
      message('ARSP', { Airspeed: 30.48 }),
      { name: 'UNIT', letters: 'QbZ', labels: 'TimeUS,Id,Label', rows: [[0, 111, 'm/s/s']] },
      {
        name: 'FMTU',
        letters: 'QBNN',
        labels: 'TimeUS,FmtType,UnitIds,MultIds',
        rows: [[0, 1, 'soooooooooooo', 'F------------']],
      },
    ]),
  );
  const truth = { p: 11, q: 7, r: 3, phi: 20, theta: 4, da: -0.2, de: 0.5, ax: 0.1, an: 1, v: 110 };
  expectSignals(log, proposeMappings(log, WANTED), truth);
  expect(offered(log)).toEqual(['arduplane-sweep', 'arduplane']);
});

describe('a PX4 tailsitter', () => {
  const product = ([a, b, c, d], [e, f, g, h]) => [
    a * e - b * f - c * g - d * h,
    a * f + b * e + c * h - d * g,
    a * g - b * h + c * e + d * f,
    a * h + b * g - c * f + d * e,
  ];
  const turn = (axis, degrees) =>
    [Math.cos((degrees * DEGREE) / 2), 0, 0, 0].with(axis, Math.sin((degrees * DEGREE) / 2));
  /** From the wing's axes to the hover's, where the nose is up and the belly ahead. */
  const inHover = ([x, y, z]) => [z, y, -x];
  const fields = (name, values) => Object.fromEntries(values.map((value, i) => [`${name}[${i}]`, [value]]));
  const SENSORS = {
    ...fields('vehicle_attitude.q', [turn(3, 50), turn(2, 6), turn(1, 25), turn(2, -90)].reduce(product)),
    ...fields('sensor_combined.gyro_rad', inHover([11 * DEGREE, 7 * DEGREE, 3 * DEGREE])),
    ...fields('sensor_combined.accelerometer_m_s2', inHover([0.1 * G, 0.05 * G, -1.2 * G])),
  };
  const TRUTH = {
    psi: 50,
    theta: 6,
    phi: 25,
    p: 11,
    q: 7,
    r: 3,
    ax: 0.1,
    ay: 0.05,
    an: 1.2,
    da: -0.1,
    de: -0.2,
    dr: -0.3,
  };

  test('is turned to the wing’s axes where the log says what it is', () => {
    const log = recordingOf([0], {
      ...SENSORS,
      ...fields('vehicle_torque_setpoint[1].xyz', inHover([0.1, 0.2, 0.3])),
      'vehicle_status.is_vtol_tailsitter': [1],
    });
    expectSignals(log, proposeMappings(log, WANTED), TRUTH);
    expectSignals(log, presetNamed('px4').mappings(log), TRUTH);
  });

  test('with an older log is turned only on request', () => {
    const log = recordingOf([0], { ...SENSORS, ...fields('actuator_controls_1.control', [0.1, 0.2, 0.3]) });
    expectSignals(log, presetNamed('px4-tailsitter').mappings(log), TRUTH);
    expectSignals(log, proposeMappings(log, WANTED), { p: 3, r: -11 });
  });
});

describe('a matrix', () => {
  const matrixOf = (width, valueAt) => ({
    rows: 50,
    columns: width,
    values: Float64Array.from({ length: 50 * width }, (_, i) =>
      i % width === 0 ? (0.02 * i) / width : valueAt((i % width) + 1),
    ),
  });
  const vector = { rows: 50, columns: 1, values: Float64Array.from(ramp(50, 0.02)) };
  const numbered = matrixOf(6, (column) => column);
  const fileOf = (variables, name) => read(encodeMat(variables), {}, name);

  test.each([
    ['alone', { other: numbered }],
    ['beside its time', { other: numbered, t: vector }],
    ['named after its file, beside other signals', { run_13: numbered, time: vector, flap: vector }],
  ])('that is %s serves the mappings of another flight', async (_, variables) => {
    const file = await fileOf(variables, 'flights/run-13.mat');
    expect([mapped(file, 'run12_5')[0], mapped(file, 'run12(4)')[0]]).toEqual([5, 4]);
  });

  test.each([
    ['one of two', { run13: numbered, more: numbered, time: vector }],
    ['one signal of several', { gyro: numbered, time: vector, flap: vector }],
    ['only vectors with numbers in their names', { time: vector, flap_1: vector, flap_2: vector }],
  ])('that is %s does not stand in for a missing column', async (_, variables) => {
    const file = await fileOf(variables, 'run13.mat');
    expect(() => mapped(file, 'elevator_2')).toThrow(/elevator_2/);
  });

  const flying = (column) => ({ 2: 200, 4: 3, 13: -1 })[column] ?? 0.5;
  test.each([
    ['run7', 60, flying, ['sidpac']],
    ['fdata', 60, (column) => (column === 13 ? 0 : flying(column)), ['sidpac']],
    ['run7', 60, (column) => column, []],
    ['fdata', 60, (column) => column, []],
    ['fdata', 8, flying, []],
  ])(
    '%s, %i wide, is offered SIDPAC’s preset only if it holds a flight (%#)',
    async (name, width, valueAt, presets) => {
      const file = await fileOf({ [name]: matrixOf(width, valueAt), t: vector });
      expect([offered(file), proposeMappings(file, AIRCRAFT).length > 0]).toEqual([presets, presets.length > 0]);
    },
  );
});

describeShared('an older PX4 log', () => {
  test('gives its rates from the attitude, where it has no others', async () => {
    const path = sharedPath('formats/ulog/sample_appended_multiple.ulg');
    const whole = await readFile(path);
    const log = { ...whole, columns: whole.columns.filter(({ name }) => name.startsWith('vehicle_attitude.')) };
    const { signals } = assemble([log], WANTED, proposeMappings(log, WANTED), 1);
    const { columns } = readUlogStreams(readingOf(path)).find(({ name }) => name === 'vehicle_attitude');
    for (const [signal, field] of Object.entries({ p: 'rollspeed', q: 'pitchspeed', r: 'yawspeed' })) {
      const logged = columns.find(({ name }) => name.endsWith(field)).values();
      expect(signals.get(signal).values[0]).toBeCloseTo(logged[0] / DEGREE, 3);
    }
  });
});
