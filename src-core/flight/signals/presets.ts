/** Mappings for the files of well-known programs. */
import type { Keyword } from '../../base/keywords.ts';
import { indexOfName, keyOf } from '../../base/names.ts';
import { parseExpression } from '../../model/expression.ts';
import { columnReference, columnsIn } from '../../data/mapping/evaluate.ts';
import type { Column, Recording } from '../../data/recording.ts';
import type { Mapping } from '../../data/time-history.ts';
import { medianOf } from '../../signal/series.ts';

export interface MappingPreset extends Keyword {
  readonly description: string;
  /** Those whose columns the recording has. */
  mappings(recording: Recording): Mapping[];
}

/**
 * For each signal, its expressions in order of preference. An autopilot's positive demand rolls right, pitches up or
 * yaws right, while a positive deflection by the usual convention does the opposite, so demands change sign.
 */
type Choices = Record<string, string | readonly string[]>;

const inUnit = (column: string, unit: string) => `unit("${column}", "${unit}")`;
const fdata = (column: number, unit: string) => `unit(fdata_${column}, "${unit}")`;

/** The narrowest matrix that holds all the channels below. */
const SIDPAC_WIDTH = 44;

/** SIDPAC calls its matrix fdata, but people save it under any name. */
export function sidpacMatrixOf(columns: readonly Column[]): string {
  const widest = columns
    .filter(({ name }) => name.endsWith(`_${SIDPAC_WIDTH}`))
    .map(({ name }) => name.replace(/_\d+$/, ''));
  return widest.length === 0 || indexOfName(columns, 'fdata_1') >= 0 ? 'fdata' : widest[0];
}

/** Whether its airspeed, angle of attack and vertical acceleration are those of an airplane in flight. */
export function looksLikeSidpac(columns: readonly Column[]): boolean {
  const matrix = sidpacMatrixOf(columns);
  const [speed, alpha, downward] = [2, 4, 13].map((channel) =>
    medianOf(columns[indexOfName(columns, `${matrix}_${channel}`)]?.values() ?? []),
  );
  return (
    keyOf(matrix) === 'fdata' ||
    (speed > 10 && speed < 5000 && Math.abs(alpha) < 90 && downward > -4 && downward < -0.3)
  );
}

/** SIDPAC keeps the aircraft's constants in these channels of its data array. */
export const SIDPAC_CONSTANTS = new Map([
  ['mass', [48, 'slug']],
  ['ix', [49, 'slug ft^2']],
  ['iy', [50, 'slug ft^2']],
  ['iz', [51, 'slug ft^2']],
  ['ixz', [52, 'slug ft^2']],
  ['area', [77, 'ft^2']],
  ['span', [78, 'ft']],
  ['chord', [79, 'ft']],
] as [string, [number, string]][]);

const SIDPAC: Choices = {
  v: fdata(2, 'ft/s'),
  beta: fdata(3, 'deg'),
  alpha: fdata(4, 'deg'),
  p: fdata(5, 'deg/s'),
  q: fdata(6, 'deg/s'),
  r: fdata(7, 'deg/s'),
  phi: fdata(8, 'deg'),
  theta: fdata(9, 'deg'),
  psi: fdata(10, 'deg'),
  ax: fdata(11, 'g'),
  ay: fdata(12, 'g'),
  az: fdata(13, 'g'),
  an: `-${fdata(13, 'g')}`,
  de: fdata(14, 'deg'),
  da: fdata(15, 'deg'),
  dr: fdata(16, 'deg'),
  qbar: fdata(27, 'psf'),
  mach: 'fdata_28',
  alt: fdata(30, 'ft'),
  pdot: fdata(42, 'deg/s^2'),
  qdot: fdata(43, 'deg/s^2'),
  rdot: fdata(44, 'deg/s^2'),
};

const property = (path: string) => `"/fdm/jsbsim/${path}"`;

/** What an accelerometer at the center of gravity reads. The file's own total is not this sum in every version. */
const specificForce = (axis: string) =>
  `unit(("F_{Aero ${axis}}" + "F_{Prop ${axis}}" + "F_{Gear ${axis}}")/Mass, "ft/s^2")`;

const JSBSIM: Choices = {
  v: ['"V_{Total}"', property('velocities/vt-fps')],
  alpha: [property('aero/alpha-deg'), property('aero/alpha-rad')],
  beta: [property('aero/beta-deg'), property('aero/beta-rad')],
  p: property('velocities/p-rad_sec'),
  q: property('velocities/q-rad_sec'),
  r: property('velocities/r-rad_sec'),
  phi: property('attitude/phi-rad'),
  theta: property('attitude/theta-rad'),
  pdot: ['"P dot"', property('accelerations/pdot-rad_sec2')],
  qdot: ['"Q dot"', property('accelerations/qdot-rad_sec2')],
  rdot: ['"R dot"', property('accelerations/rdot-rad_sec2')],
  ax: specificForce('x'),
  ay: specificForce('y'),
  an: `-${specificForce('z')}`,
  de: ['"Elevator Position"', property('fcs/elevator-pos-rad')],
  da: '("Right Aileron Position" - "Left Aileron Position")/2',
  dr: ['"Rudder Position"', property('fcs/rudder-pos-rad')],
  qbar: ['"q bar"', property('aero/qbar-psf')],
  mach: property('velocities/mach'),
  alt: ['"Altitude ASL"', property('position/h-sl-ft')],
};

/** sensor_combined comes first, since the autopilot's filters have not delayed it. */
const px4Rate = (axis: number) =>
  [`sensor_combined.gyro_rad[${axis}]`, `vehicle_angular_velocity.xyz[${axis}]`].map((name) => inUnit(name, 'rad/s'));
const px4Force = (axis: number) =>
  [`sensor_combined.accelerometer_m_s2[${axis}]`, `vehicle_acceleration.xyz[${axis}]`].map((name) =>
    inUnit(name, 'm/s^2'),
  );
const px4Airspeed = (...fields: string[]) =>
  ['airspeed_validated', 'airspeed'].flatMap((topic) => fields.map((field) => `"${topic}.${field}_airspeed_m_s"`));
/** A VTOL logs its fixed-wing controller as the second of each. */
const px4Demand = (axis: number) =>
  [
    `vehicle_torque_setpoint[1].xyz[${axis}]`,
    `vehicle_torque_setpoint.xyz[${axis}]`,
    `actuator_controls_1.control[${axis}]`,
    `actuator_controls_0.control[${axis}]`,
  ].map((name) => `-${inUnit(name, 'norm')}`);
const px4Velocity = (axis: string, direction: string) =>
  [`vehicle_local_position.${axis}`, `vehicle_gps_position.vel_${direction}_m_s`].map((name) => inUnit(name, 'm/s'));
const PX4_QUATERNION = [0, 1, 2, 3].map((part) => `"vehicle_attitude.q[${part}]"`).join(', ');

const PX4: Choices = {
  v: px4Airspeed('true'),
  p: px4Rate(0),
  q: px4Rate(1),
  r: px4Rate(2),
  phi: `roll(${PX4_QUATERNION})`,
  theta: `pitch(${PX4_QUATERNION})`,
  psi: `yaw(${PX4_QUATERNION})`,
  vn: px4Velocity('vx', 'n'),
  ve: px4Velocity('vy', 'e'),
  vd: px4Velocity('vz', 'd'),
  ax: px4Force(0),
  ay: px4Force(1),
  an: px4Force(2).map((force) => `-${force}`),
  da: px4Demand(0),
  de: px4Demand(1),
  dr: px4Demand(2),
  qbar: px4Airspeed('calibrated', 'indicated').map((speed) => `qbar(${speed}, 0)`),
  alt: ['"vehicle_air_data.baro_alt_meter"', '"sensor_combined.baro_alt_meter"'],
};

const arduPlaneDemand = (surface: string) => `-unit("AETR.${surface}"/4500, "norm")`;
/** From the third, second or first generation of its navigation filter. */
const arduPlaneVelocity = (field: string) =>
  ['XKF1', 'NKF1', 'EKF1'].map((message) => inUnit(`${message}.${field}`, 'm/s'));
const ARDUPLANE_AIRSPEEDS = [inUnit('ARSP.Airspeed', 'm/s'), inUnit('CTUN.As', 'm/s')];

const ARDUPLANE: Choices = {
  // The logged airspeed is equivalent airspeed; older logs lack the ratio that makes it true.
  v: ['unit("CTUN.As" * "CTUN.E2T", "m/s")', ...ARDUPLANE_AIRSPEEDS],
  alpha: inUnit('AOA.AOA', 'deg'),
  beta: inUnit('AOA.SSA', 'deg'),
  p: inUnit('IMU.GyrX', 'rad/s'),
  q: inUnit('IMU.GyrY', 'rad/s'),
  r: inUnit('IMU.GyrZ', 'rad/s'),
  phi: inUnit('ATT.Roll', 'deg'),
  theta: inUnit('ATT.Pitch', 'deg'),
  psi: inUnit('ATT.Yaw', 'deg'),
  vn: arduPlaneVelocity('VN'),
  ve: arduPlaneVelocity('VE'),
  vd: arduPlaneVelocity('VD'),
  ax: inUnit('IMU.AccX', 'm/s^2'),
  ay: inUnit('IMU.AccY', 'm/s^2'),
  an: `-${inUnit('IMU.AccZ', 'm/s^2')}`,
  da: arduPlaneDemand('Ail'),
  de: arduPlaneDemand('Elev'),
  dr: arduPlaneDemand('Rudd'),
  qbar: ARDUPLANE_AIRSPEEDS.map((speed) => `qbar(${speed}, 0)`),
  alt: [inUnit('POS.Alt', 'm'), inUnit('GPS.Alt', 'm')],
};

/** For the built-in model `hover`. The injected sweep is the column SIDD.Targ. */
const ARDUPILOT_SWEEP: Choices = {
  p: inUnit('SIDD.Gx', 'deg/s'),
  q: inUnit('SIDD.Gy', 'deg/s'),
  r: inUnit('SIDD.Gz', 'deg/s'),
  ax: inUnit('SIDD.Ax', 'm/s^2'),
  ay: inUnit('SIDD.Ay', 'm/s^2'),
  az: inUnit('SIDD.Az', 'm/s^2'),
  lat: inUnit('RATE.ROut', ''),
  lon: inUnit('RATE.POut', ''),
  ped: inUnit('RATE.YOut', ''),
  col: inUnit('RATE.AOut', ''),
};

export const MAPPING_PRESETS: readonly MappingPreset[] = [
  preset('sidpac', "SIDPAC's standard flight data matrix, fdata", SIDPAC),
  preset('jsbsim', 'The CSV output of JSBSim', JSBSIM),
  preset('px4', 'A PX4 ULog. The controls are demands, as fractions of full travel', PX4),
  preset('arduplane', 'An ArduPlane DataFlash log. The controls are demands, as fractions of full travel', ARDUPLANE),
  { ...preset('sysid', "ArduCopter's system-identification mode, for the model hover", ARDUPILOT_SWEEP), since: 2 },
];

function preset(name: string, description: string, choices: Choices): MappingPreset {
  const mappings = (recording: Recording) => {
    const matrix = sidpacMatrixOf(recording.columns);
    const renamed = (text: string) =>
      text.replace(/fdata_(\d+)/, (_, channel: string) => columnReference(`${matrix}_${channel}`));
    const columns = new Map(recording.columns.map((column) => [keyOf(column.name), column]));
    const isSupplied = (text: string) =>
      columnsIn(parseExpression(text, name)).every((each) => holdsData(columns.get(keyOf(each)), matrix));
    return Object.entries(choices).flatMap(([signal, expressions]) => {
      const expression = [expressions].flat().map(renamed).find(isSupplied);
      return expression === undefined ? [] : [{ signal, expression }];
    });
  };
  return { name, description, mappings };
}

/** What a flight lacks, PX4 fills with NaN and SIDPAC with zeros. */
function holdsData(column: Column | undefined, matrix: string): boolean {
  const filler = column?.name.startsWith(`${matrix}_`) ? 0 : NaN;
  return column?.values().some((value) => !Number.isNaN(value) && value !== filler) ?? false;
}
