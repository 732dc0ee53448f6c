/**
 * A simulated light airplane that climbs, slows and stalls: body axes, a standard atmosphere, first-order gusts and a wing
 * leveller. It shares no code with the program. Feet, slugs, seconds and degrees.
 */
import { multistep } from './flight-simulator.ts';
import { seeded } from './random.ts';

const [G, DEGREES, GUST_LENGTH, STEPS_PER_SAMPLE] = [32.174, 180 / Math.PI, 1750, 3];

export const CONSTANTS = { mass: 72, ix: 950, iy: 1350, iz: 1970, ixz: 20, area: 174, span: 36, chord: 4.9 };
export const constCommand = () =>
  `const ${Object.entries(CONSTANTS)
    .map((pair) => pair.join('='))
    .join(' ')}`;

const pastStall = (alpha) => Math.log1p(Math.exp(1.2 * (alpha - 11))) / 1.2;

/** Of alpha, beta and the controls in degrees, and of the rates without dimension. */
export function coefficientsAt({ alpha, beta = 0, p = 0, q = 0, r = 0, de = 0, da = 0, dr = 0 }, stalls = true) {
  const past = stalls ? pastStall(alpha) : 0;
  return {
    normalForce: 0.25 + 0.085 * alpha + 0.007 * de - 0.095 * past,
    axialForce: 0.036 - 0.004 * alpha + (stalls ? 0.02 * past - 0.0007 * alpha ** 2 : 0),
    pitchMoment: 0.04 - 0.0145 * alpha - 17 * q - 0.021 * de - 0.012 * past,
    sideForce: -0.0058 * beta + 0.0031 * dr,
    rollMoment: -0.0015 * beta - 0.47 * p + 0.095 * r + 0.003 * da + 0.00025 * dr,
    yawMoment: 0.0012 * beta - 0.03 * p - 0.1 * r - 0.0003 * da - 0.0011 * dr,
  };
}

const densityAt = (height) => 0.0023769 * (1 - 6.8756e-6 * height) ** 4.2559;
const fullThrust = (speed, height) => (densityAt(height) / 0.0023769) * (800 - 1.2 * speed);

export function trimAt(speed, height, stalls = true, mass = CONSTANTS.mass) {
  const force = 0.5 * densityAt(height) * speed ** 2 * CONSTANTS.area;
  let [alpha, de] = [0, 0];
  for (let i = 0; i < 300; i++) {
    const { normalForce, pitchMoment } = coefficientsAt({ alpha, de }, stalls);
    alpha += ((mass * G * Math.cos(alpha / DEGREES)) / force - normalForce) / 0.17;
    de += pitchMoment / 0.021;
  }
  return {
    alpha,
    de,
    thrust: force * coefficientsAt({ alpha, de }, stalls).axialForce + mass * G * Math.sin(alpha / DEGREES),
  };
}

const hump = (start, length, size) => (t) =>
  t > start && t < start + length ? size * Math.sin((Math.PI * (t - start)) / length) ** 2 : 0;
const together =
  (...parts) =>
  (t) =>
    parts.reduce((sum, part) => sum + part(t), 0);

/** One minute with an input on every control. `pull` is the elevator that takes it slowly to a higher angle of attack. */
export const survey = (pull) => ({
  seconds: 60,
  controls: {
    de: together(multistep(2, [1.2, 0.8, 0.4, 0.4], 2), hump(32, 16, -pull), multistep(53, [0.6, 0.6], 2)),
    dr: multistep(9, [1.2, 1.2], 3),
    da: multistep(17, [1, 1], 3),
    power: multistep(23, [7], -0.5),
  },
});

export const CHECKS = {
  'short-period': { seconds: 8, controls: { de: multistep(2, [0.7, 0.7], 2) } },
  phugoid: { seconds: 70, controls: { de: multistep(2, [3], -1) } },
  roll: { seconds: 8, controls: { da: multistep(2, [1, 1], 2.5) } },
  'dutch-roll': { seconds: 15, controls: { dr: multistep(2, [1.2, 1.2], 2.5) } },
};

const NOISE = {
  v: 0.4,
  alpha: 0.05,
  beta: 0.05,
  p: 0.12,
  q: 0.08,
  r: 0.08,
  theta: 0.05,
  phi: 0.08,
  ax: 0.002,
  ay: 0.002,
  an: 0.005,
  qbar: 0.05,
  alt: 1.5,
};

/**
 * Returns columns by name. `burn` is in slugs a second, and `xcg` is how far aft the center of gravity is. `buffet` is the size of a pitching
 * moment that nothing measures, which a pilot resists.
 */
export function flyAirplane({
  speed,
  height,
  maneuver,
  seed,
  rate = 20,
  gust = 0,
  stalls = true,
  burn = 0,
  xcg = 0,
  buffet = 0,
}) {
  const { ix, iy, iz, ixz, area, span, chord } = CONSTANTS;
  const random = seeded(seed);
  const trim = trimAt(speed, height, stalls);
  const moved = (name, t) => maneuver.controls[name]?.(t) ?? 0;

  function observe(t, [u, v, w, p, q, r, phi, theta, alt, ...gusts]) {
    const air = [u - gust * gusts[0], v - gust * gusts[1], w - gust * gusts[2]];
    const airspeed = Math.hypot(...air);
    const [alpha, beta] = [Math.atan2(air[2], air[0]) * DEGREES, Math.asin(air[1] / airspeed) * DEGREES];
    const controls = { de: trim.de + moved('de', t), da: moved('da', t) - 0.08 * phi * DEGREES, dr: moved('dr', t) };
    if (buffet) controls.de += 0.3 * (theta * DEGREES - trim.alpha);
    const throttle = (trim.thrust / fullThrust(speed, height)) * (1 + moved('power', t));
    const [thrust, qbar, massChange] = [
      throttle * fullThrust(airspeed, alt),
      0.5 * densityAt(alt) * airspeed ** 2,
      -burn * t,
    ];
    const rates = { p: (p * span) / (2 * airspeed), q: (q * chord) / (2 * airspeed), r: (r * span) / (2 * airspeed) };
    const c = coefficientsAt({ alpha, beta, ...rates, ...controls }, stalls);
    c.pitchMoment += buffet * gusts[0];
    const [force, weight] = [qbar * area, (CONSTANTS.mass + massChange) * G];
    return {
      v: airspeed, alpha, beta, p: p * DEGREES, q: q * DEGREES, r: r * DEGREES, phi: phi * DEGREES, theta: theta * DEGREES,
      ...controls, thrust, throttle, massChange, qbar, alt,
      ax: (thrust - force * c.axialForce) / weight, ay: (force * c.sideForce) / weight, an: (force * c.normalForce) / weight,
      moments: [span * c.rollMoment, chord * c.pitchMoment + xcg * c.normalForce, span * c.yawMoment + xcg * c.sideForce].map((each) => force * each),
    }; // prettier-ignore
  }

  const pace = speed / GUST_LENGTH;
  function ratesAt(t, state, white) {
    const [u, v, w, p, q, r, phi, theta, , ...gusts] = state;
    const { ax, ay, an, moments } = observe(t, state);
    const [rolling, yawing] = [
      moments[0] + (iy - iz) * q * r + ixz * p * q,
      moments[2] + (ix - iy) * p * q - ixz * q * r,
    ];
    const [sinPhi, cosPhi, sinTheta, cosTheta] = [Math.sin(phi), Math.cos(phi), Math.sin(theta), Math.cos(theta)];
    return [
      r * v - q * w + G * (ax - sinTheta),
      p * w - r * u + G * (ay + cosTheta * sinPhi),
      q * u - p * v + G * (cosTheta * cosPhi - an),
      (iz * rolling + ixz * yawing) / (ix * iz - ixz ** 2),
      (moments[1] + (iz - ix) * p * r + ixz * (r * r - p * p)) / iy,
      (ixz * rolling + ix * yawing) / (ix * iz - ixz ** 2),
      p + (sinTheta / cosTheta) * (q * sinPhi + r * cosPhi),
      q * cosPhi - r * sinPhi,
      u * sinTheta - cosTheta * (v * sinPhi + w * cosPhi),
      ...gusts.map((value, i) => Math.sqrt(2 * pace) * white[i] - pace * value),
    ];
  }

  const [angle, step] = [trim.alpha / DEGREES, 1 / rate / STEPS_PER_SAMPLE];
  let state = [speed * Math.cos(angle), 0, speed * Math.sin(angle), 0, 0, 0, 0, angle, height, 0, 0, 0];
  const columns = { time: [] };
  for (let sample = 0; sample <= maneuver.seconds * rate; sample++) {
    columns.time.push(sample / rate);
    for (const [name, value] of Object.entries(observe(sample / rate, state)))
      if (name !== 'moments')
        (columns[name] ??= []).push(Number((value + (NOISE[name] ?? 0) * random.normal()).toPrecision(6)));
    for (let k = 0; k < STEPS_PER_SAMPLE; k++) {
      const [t, white] = [sample / rate + k * step, [0, 1, 2].map(() => random.normal() / Math.sqrt(step))];
      const after = (slopes, share) =>
        ratesAt(
          t + share * step,
          state.map((value, i) => value + share * step * slopes[i]),
          white,
        );
      const first = ratesAt(t, state, white);
      const second = after(first, 0.5);
      const third = after(second, 0.5);
      const fourth = after(third, 1);
      state = state.map((value, i) => value + (step / 6) * (first[i] + 2 * second[i] + 2 * third[i] + fourth[i]));
    }
  }
  return columns;
}

export const CONDITIONS = [
  { speed: 112, height: 5000, maneuver: survey(5.5) },
  { speed: 145, height: 3000, maneuver: survey(2.5) },
  { speed: 190, height: 6000, maneuver: survey(1.5) },
];

export const without = (columns, ...names) =>
  Object.fromEntries(Object.entries(columns).filter(([name]) => !names.includes(name)));

/** One record, with a gap in time between the flights. */
export const joinedFlights = (flights) =>
  Object.fromEntries(
    Object.keys(flights[0]).map((name) => [
      name,
      flights.flatMap((flight, i) =>
        name === 'time' ? flight.time.map((t) => Number((t + 100 * i).toFixed(4))) : flight[name],
      ),
    ]),
  );

export const flyEnvelope = ({ seed, conditions = CONDITIONS, ...settings }) =>
  joinedFlights(conditions.map((condition, i) => flyAirplane({ ...condition, ...settings, seed: 1000 * seed + i })));

/** A vane that reads high and late, a biased gyro, and a reversed one. */
export const withFaults = (columns) => ({
  ...columns,
  alpha: columns.alpha.map(
    (value, i) => 1.1 * (columns.time[i] - columns.time[i - 2] < 1 ? columns.alpha[i - 2] : value),
  ),
  q: columns.q.map((value) => value + 0.5),
  r: columns.r.map((value) => -value),
});
