/**
 * Where PX4 and ArduPilot log each signal. An autopilot's positive demand rolls right, pitches up or yaws right, while a
 * positive deflection by the usual convention does the opposite, so demands change sign.
 */

/** For each signal, its expressions in order of preference. */
export type Choices = Record<string, string | readonly string[]>;

const inUnit = (column: string, unit: string) => `unit("${column}", "${unit}")`;
const negated = (expressions: readonly string[]) => expressions.map((expression) => `-${expression}`);

/** sensor_combined comes first, since the autopilot's filters have not delayed it. Older logs have rates in the attitude. */
const px4Rate = (axis: number) =>
  [
    `sensor_combined.gyro_rad[${axis}]`,
    `vehicle_angular_velocity.xyz[${axis}]`,
    `vehicle_attitude.${['roll', 'pitch', 'yaw'][axis]}speed`,
  ].map((name) => inUnit(name, 'rad/s'));
const px4Force = (axis: number) =>
  [`sensor_combined.accelerometer_m_s2[${axis}]`, `vehicle_acceleration.xyz[${axis}]`].map((name) =>
    inUnit(name, 'm/s^2'),
  );
const px4Airspeed = (...fields: string[]) =>
  ['airspeed_validated', 'airspeed'].flatMap((topic) => fields.map((field) => `"${topic}.${field}_airspeed_m_s"`));
const px4Torque = (topic: string, axis: number) => inUnit(`vehicle_torque_setpoint${topic}.xyz[${axis}]`, 'norm');
const px4Control = (group: number, axis: number) => inUnit(`actuator_controls_${group}.control[${axis}]`, 'norm');
/** A VTOL logs its fixed-wing controller as the second of each. */
const px4Demand = (axis: number) =>
  negated([px4Torque('[1]', axis), px4Torque('', axis), px4Control(1, axis), px4Control(0, axis)]);
const px4Velocity = (axis: string, direction: string) =>
  [`vehicle_local_position.${axis}`, `vehicle_gps_position.vel_${direction}_m_s`].map((name) => inUnit(name, 'm/s'));
const [W, X, Y, Z] = [0, 1, 2, 3].map((part) => `"vehicle_attitude.q[${part}]"`);

function eulerAngles(...quaternion: string[]): Choices {
  const parts = quaternion.join(', ');
  return { phi: `roll(${parts})`, theta: `pitch(${parts})`, psi: `yaw(${parts})` };
}

export const PX4: Choices = {
  v: px4Airspeed('true'),
  p: px4Rate(0),
  q: px4Rate(1),
  r: px4Rate(2),
  ...eulerAngles(W, X, Y, Z),
  vn: px4Velocity('vx', 'n'),
  ve: px4Velocity('vy', 'e'),
  vd: px4Velocity('vz', 'd'),
  ax: px4Force(0),
  ay: px4Force(1),
  an: negated(px4Force(2)),
  da: px4Demand(0),
  de: px4Demand(1),
  dr: px4Demand(2),
  qbar: px4Airspeed('calibrated', 'indicated').map((speed) => `qbar(${speed}, 0)`),
  alt: ['"vehicle_air_data.baro_alt_meter"', '"sensor_combined.baro_alt_meter"'],
};

/**
 * A tailsitter logs in its hover axes. In wing-borne flight x is the logged -z, and z is the logged x: a quarter turn in
 * pitch. Torque setpoints are in hover axes too, but the older actuator_controls_1 is in the wing's.
 */
export const PX4_TAILSITTER: Choices = {
  ...PX4,
  p: negated(px4Rate(2)),
  r: px4Rate(0),
  ...eulerAngles(`${W} - ${Y}`, `${X} - ${Z}`, `${Y} + ${W}`, `${Z} + ${X}`),
  ax: negated(px4Force(2)),
  an: negated(px4Force(0)),
  da: [px4Torque('[1]', 2), `-${px4Control(1, 0)}`],
  de: negated([px4Torque('[1]', 1), px4Control(1, 1)]),
  dr: negated([px4Torque('[1]', 0), px4Control(1, 2)]),
};

const arduPlaneDemand = (surface: string) => `-unit("AETR.${surface}"/4500, "norm")`;
/** From the third, second or first generation of its navigation filter. */
const arduPlaneVelocity = (field: string) =>
  ['XKF1', 'NKF1', 'EKF1'].map((message) => inUnit(`${message}.${field}`, 'm/s'));
const ARDUPLANE_AIRSPEEDS = [inUnit('ARSP.Airspeed', 'm/s'), inUnit('CTUN.As', 'm/s')];

export const ARDUPLANE: Choices = {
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

/**
 * A fixed-wing sweep logs SIDP and SIDD together, faster than the rest. SIDP's `r` is the roll rate and its `p` the pitch
 * rate. Its surfaces run to 45 at full travel, and the log labels all its fields as accelerations.
 */
const sweepDemand = (surface: string) => `-unit("SIDP.${surface}"/45, "norm")`;

export const ARDUPLANE_SWEEP: Choices = {
  ...ARDUPLANE,
  v: [...ARDUPLANE_AIRSPEEDS.map((speed) => `unit(${speed} * unit("SIDP.eastas", ""), "m/s")`), ...ARDUPLANE_AIRSPEEDS],
  p: inUnit('SIDP.r', 'deg/s'),
  q: inUnit('SIDP.p', 'deg/s'),
  r: [inUnit('SIDD.Gz', 'deg/s'), inUnit('IMU.GyrZ', 'rad/s')],
  phi: inUnit('SIDP.Rll', 'deg'),
  theta: inUnit('SIDP.Pit', 'deg'),
  ax: ['SIDD.Ax', 'IMU.AccX'].map((name) => inUnit(name, 'm/s^2')),
  ay: ['SIDD.Ay', 'IMU.AccY'].map((name) => inUnit(name, 'm/s^2')),
  an: ['SIDD.Az', 'IMU.AccZ'].map((name) => `-${inUnit(name, 'm/s^2')}`),
  da: sweepDemand('Aile'),
  de: sweepDemand('Elev'),
};

/** For the built-in model `hover`. The injected sweep is the column SIDD.Targ. */
export const ARDUCOPTER_SWEEP: Choices = {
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
