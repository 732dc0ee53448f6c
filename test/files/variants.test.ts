/** One simulated flight, saved in many ways, must always give the clean file's cost. */
import { expect, test } from 'vitest';
import { encodeMat } from '../../src-core/data/formats/mat/write.ts';
import { dataFlashOf, ulogOf } from '../core/data/made-logs.ts';
import { caseWith, expectRelative, FLIGHT, run, START_COST, tableOf } from './support.ts';

const { time, ...SIGNALS } = FLIGHT;
const CLEAN = tableOf(FLIGHT);
const [HEADER] = CLEAN.split('\n');
const BODY = CLEAN.slice(HEADER.length);
const comma = (value) => String(value).replace('.', ',');
const iso = (seconds) => new Date(Date.UTC(2024, 2, 1) + Math.round(1000 * seconds)).toISOString();
const withTime = (name, spell) => tableOf({ [name]: time.map(spell), ...SIGNALS });

const RADIAN = Math.PI / 180;
/** Each signal's SI unit, and its size in the model's unit. */
const SI = Object.fromEntries(
  [
    ['time', 's', 1],
    ['v', 'm/s', 0.3048],
    ['alpha beta theta phi de', 'rad', RADIAN],
    ['p q r', 'rad/s', RADIAN],
    ['ax ay an', 'm/s²', 9.80665],
    ['qbar', 'Pa', 47.88025898033584],
  ].flatMap(([names, unit, factor]) => names.split(' ').map((name) => [name, { unit, factor }])),
);
const inSi = (name) => FLIGHT[name].map((value) => value * SI[name].factor);
const siColumns = (heading) =>
  Object.fromEntries(Object.keys(FLIGHT).map((name) => [heading(name, SI[name].unit), inSi(name)]));
const SI_TABLE = tableOf(siColumns((name) => name));
const UNIT_ROW = Object.keys(FLIGHT)
  .map((name) => SI[name].unit)
  .join();
const vector = (values) => ({ rows: values.length, columns: 1, values });

test.each(
  Object.entries({
    clean: CLEAN,
    'a German spreadsheet': Buffer.from(
      `Flug 12 Höhenruder;;\r\n;;\r\n${tableOf(
        siColumns((name, unit) => `${name} [${unit}]`),
        { separator: ';', cell: comma, lineEnd: ';\r\n' },
      )};;;\r\n`,
      'latin1',
    ),
    'Unicode text from a spreadsheet': Buffer.from(
      `\ufeff${tableOf(FLIGHT, { separator: '\t', lineEnd: '\r\n' })}`,
      'utf16le',
    ),
    'a byte-order mark and quotes': `\ufeff${CLEAN.replace(/[^,\n]+/g, '"$&"')}`,
    'Fortran output': `# run 12\n# ${tableOf(FLIGHT, { separator: ' ', cell: (value) => value.toExponential(12).replace('e', 'D').padStart(20) })}`,
    'bars and old Mac line ends': tableOf(FLIGHT, { separator: ' | ', lineEnd: '\r' }),
    'padded capitals': HEADER.toUpperCase().replaceAll(',', ' ,  ') + BODY,
    'units in round brackets': tableOf(siColumns((name, unit) => `${name.toUpperCase()} (${unit})`)),
    'a unit row below': SI_TABLE.replace('\n', `\n${UNIT_ROW}\n`),
    'a unit row above': `${UNIT_ROW}\n${SI_TABLE}`,
    'a text column, and time last': tableOf({ note: time.map(() => '"gear up, calm"'), ...SIGNALS, time }),
    'a MAT-file': encodeMat(Object.fromEntries(Object.entries(FLIGHT).map(([name, values]) => [name, vector(values)]))),
    milliseconds: withTime('time_ms', (now) => Math.round(now * 1e3)),
    microseconds: withTime('TimeUS', (now) => Math.round(now * 1e6)),
    'clock time': withTime('Time', (now) => iso(now).slice(11, -1)),
    'ISO stamps': withTime('timestamp', iso),
    'date and time apart': withTime('Date,Time', (now) => `01.03.2024,${iso(now).slice(11, -1)}`),
    'Unix time': withTime('time', (now) => (1709251200 + now).toFixed(3)),
  }),
)('%s', (_, measured) => {
  const { cost, text } = run(caseWith({ measured }), 'iterate 0');
  expectRelative(cost, START_COST, 1e-7);
  expect(text).not.toContain('Warning: measured');
});

const columnMappings = Object.keys(SIGNALS).map((name, index) => `map ${name} = column${index + 2}`);

test.each([
  ['across midnight', withTime('Time', (now) => iso(now - time[200]).slice(11, -1)), ['read flight']],
  ['with no time', tableOf(SIGNALS), ['read flight rate=50']],
  ['with no header', BODY, ['read flight time=column1', ...columnMappings]],
  ['with a second alpha', tableOf({ ...FLIGHT, ALPHA: FLIGHT.beta }), ['read flight']],
  [
    'in reverse order',
    HEADER + BODY.split('\n').reverse().join('\n').replace(/\n+$/, '\n'),
    ['read flight order=time'],
  ],
])('%s, after read', (_, flight, commands) => {
  expectRelative(run(caseWith({ measured: CLEAN, flight }), ...commands, 'iterate 0').cost, START_COST, 1e-7);
});

const rowsOf = (...columns) => time.map((now, sample) => [now, ...columns.map((values) => values[sample])]);
const negated = (values) => values.map((value) => -value);
const inMicroseconds = (rows) => rows.map(([now, ...values]) => [now * 1e6, ...values]);
const GYROS = ['p', 'q', 'r'].map(inSi);
const FORCES = [inSi('ax'), inSi('ay'), negated(inSi('an'))];
const EQUIVALENT_AIRSPEED = inSi('qbar').map((pressure) => Math.sqrt((2 * pressure) / 1.225));
/** For a full travel of 20 degrees, nose up positive. */
const PITCH_DEMAND = FLIGHT.de.map((angle) => -angle / 20);

test('as a PX4 log, through the preset', () => {
  const quaternion = [0, 1, 2, 3].map((part) =>
    time.map((_, sample) => {
      const [pitch, roll] = [FLIGHT.theta, FLIGHT.phi].map((angles) => (angles[sample] * RADIAN) / 2);
      const [cp, sp, cr, sr] = [Math.cos(pitch), Math.sin(pitch), Math.cos(roll), Math.sin(roll)];
      return [cp * cr, cp * sr, sp * cr, -sp * sr][part];
    }),
  );
  const zero = time.map(() => 0);
  const flight = ulogOf([
    {
      name: 'sensor_combined',
      fields: 'float[3] gyro_rad;float[3] accelerometer_m_s2',
      rows: rowsOf(...GYROS, ...FORCES),
    },
    { name: 'vehicle_attitude', fields: 'float[4] q', rows: rowsOf(...quaternion) },
    { name: 'vehicle_torque_setpoint', fields: 'float[3] xyz', rows: rowsOf(zero, PITCH_DEMAND, zero) },
    {
      name: 'airspeed_validated',
      fields: 'float true_airspeed_m_s;float calibrated_airspeed_m_s',
      rows: rowsOf(inSi('v'), EQUIVALENT_AIRSPEED),
    },
    { name: 'vanes', fields: 'float alpha_rad;float beta_rad', rows: rowsOf(inSi('alpha'), inSi('beta')) },
  ]);
  const { cost } = run(
    caseWith({ measured: CLEAN, flight }),
    'read flight',
    'map +preset px4',
    'map de = -20*"vehicle_torque_setpoint.xyz[1]"',
    'map alpha = "vanes.alpha_rad"',
    'map beta = "vanes.beta_rad"',
    'iterate 0',
  );
  expectRelative(cost, START_COST, 1e-5);
});

test('as an ArduPlane log, through the preset', () => {
  const message = (name, labels, ...columns) => ({
    name,
    letters: `Q${'f'.repeat(columns.length)}`,
    labels: `TimeUS,${labels}`,
    rows: inMicroseconds(rowsOf(...columns)),
  });
  const flight = dataFlashOf([
    message('IMU', 'GyrX,GyrY,GyrZ,AccX,AccY,AccZ', ...GYROS, ...FORCES),
    message('ATT', 'Roll,Pitch', FLIGHT.phi, FLIGHT.theta),
    message('AOA', 'AOA,SSA', FLIGHT.alpha, FLIGHT.beta),
    message(
      'CTUN',
      'As,E2T',
      EQUIVALENT_AIRSPEED,
      inSi('v').map((speed, sample) => speed / EQUIVALENT_AIRSPEED[sample]),
    ),
    message(
      'AETR',
      'Elev',
      PITCH_DEMAND.map((demand) => 4500 * demand),
    ),
  ]);
  const folder = caseWith({ measured: CLEAN, flight });
  const [, advice] = /use (map de = .*)\.$/m.exec(run(folder, 'read flight', 'map +auto').text);
  expectRelative(run(folder, 'read flight', 'map +auto', advice, 'iterate 0').cost, START_COST, 1e-5);
});
