/**
 * A rigid airplane in body axes, through Dryden turbulence (MIL-F-8785C). It shares no equation with the estimator,
 * which works in wind axes and knows no gusts. Feet, slugs and seconds; derivatives as the standard aircraft has them.
 */
import { seeded } from './random.ts';

const [G, DEGREES] = [32.174, 180 / Math.PI];
const GUST_LENGTH = 1750;
const STEPS_PER_SAMPLE = 5;

export const AIRPLANES = {
  trainer: {
    constants: { mass: 330, ix: 6100, iy: 21000, iz: 25500, ixz: 480, area: 205, span: 32, chord: 6.6 },
    condition: { speed: 420, density: 0.0018 },
    derivatives: {
      cNorm0: 0.11,
      cNorma: 0.078,
      cNormde: 0.0075,
      cm0: 0.018,
      cma: -0.0105,
      cmq: -13,
      cmde: -0.0195,
      cyb: -0.0135,
      cydr: 0.0032,
      clb: -0.0014,
      clp: -0.42,
      clr: 0.11,
      clda: 0.0021,
      cldr: 0.0003,
      cnb: 0.0025,
      cnp: -0.04,
      cnr: -0.24,
      cnda: -0.0001,
      cndr: -0.0014,
    },
  },
  commuter: {
    constants: { mass: 360, ix: 19000, iy: 26000, iz: 41000, ixz: 1300, area: 400, span: 61, chord: 6.7 },
    condition: { speed: 250, density: 0.002 },
    derivatives: {
      cNorm0: 0.3,
      cNorma: 0.098,
      cNormde: 0.0095,
      cm0: 0.03,
      cma: -0.021,
      cmq: -29,
      cmde: -0.028,
      cyb: -0.011,
      cydr: 0.0028,
      clb: -0.0017,
      clp: -0.52,
      clr: 0.15,
      clda: 0.0024,
      cldr: 0.0002,
      cnb: 0.0019,
      cnp: -0.06,
      cnr: -0.17,
      cnda: -0.0002,
      cndr: -0.0017,
    },
  },
  light: {
    constants: { mass: 72, ix: 950, iy: 1350, iz: 1970, ixz: 20, area: 174, span: 36, chord: 4.9 },
    condition: { speed: 175, density: 0.0021 },
    derivatives: {
      cNorm0: 0.25,
      cNorma: 0.085,
      cNormde: 0.007,
      cm0: 0.025,
      cma: -0.0145,
      cmq: -17,
      cmde: -0.021,
      cyb: -0.0058,
      cydr: 0.0031,
      clb: -0.0015,
      clp: -0.47,
      clr: 0.095,
      clda: 0.003,
      cldr: 0.00025,
      cnb: 0.0012,
      cnp: -0.03,
      cnr: -0.1,
      cnda: -0.0003,
      cndr: -0.0011,
    },
  },
};

const SENSOR_NOISE = {
  v: 0.5,
  alpha: 0.05,
  beta: 0.05,
  p: 0.15,
  q: 0.08,
  r: 0.08,
  theta: 0.05,
  phi: 0.1,
  ax: 0.003,
  ay: 0.003,
  an: 0.006,
  qbar: 0.1,
};

/** Steps of the given lengths and alternating sign, with edges as a servo would round them. */
export function multistep(start, lengths, size) {
  const edges = lengths.reduce((times, length) => [...times, times.at(-1) + length], [start]);
  const rise = (t) => (1 + Math.tanh(t / 0.06)) / 2;
  return (t) =>
    lengths.reduce((sum, _, i) => sum + (-1) ** i * size * (rise(t - edges[i]) - rise(t - edges[i + 1])), 0);
}

export const MANEUVERS = {
  pitch: { seconds: 10, controls: { de: multistep(1, [1.2, 0.8, 0.4, 0.4], 1.5) } },
  lateral: { seconds: 12, controls: { dr: multistep(1, [1, 1], 3), da: multistep(6, [0.8, 0.8], 3) } },
};

/** `gust` is the rms in ft/s. `extraMoment` adds to Cm, from alpha and the elevator. `actuate` turns a recorded control, as a function of time, into the surface's true motion, and `extraMoments` adds to Cl, Cm and Cn from the time and the deviations from trim. Returns columns by name. */
export function fly({
  airplane = AIRPLANES.trainer,
  maneuver,
  seed,
  gust = 0,
  rate = 50,
  noise = 1,
  extraMoment = () => 0,
  actuate = (control) => control,
  extraMoments = () => [0, 0, 0],
}) {
  const { mass, ix, iy, iz, ixz, area, span, chord } = airplane.constants;
  const { speed, density } = airplane.condition;
  const d = airplane.derivatives;
  const random = seeded(seed);
  const axialForce = (alpha) => 0.028 - 0.0012 * alpha;

  // Level flight: the normal force carries the weight, and the elevator cancels the moment.
  const loading = (0.5 * density * speed ** 2 * area) / (mass * G);
  let [trimAlpha, trimElevator] = [0, 0];
  for (let i = 0; i < 50; i++) {
    trimElevator = -(d.cm0 + d.cma * trimAlpha + extraMoment(trimAlpha, trimElevator)) / d.cmde;
    trimAlpha = (Math.cos(trimAlpha / DEGREES) / loading - d.cNorm0 - d.cNormde * trimElevator) / d.cNorma;
  }
  const thrust = loading * axialForce(trimAlpha) + Math.sin(trimAlpha / DEGREES);

  const surfaces = Object.fromEntries(
    Object.entries(maneuver.controls).map(([name, control]) => [name, actuate(control)]),
  );
  const deflections = (controls, t) =>
    ['de', 'da', 'dr'].map((name) => (controls[name]?.(t) ?? 0) + (name === 'de' ? trimElevator : 0));

  function observe(t, [u, v, w, p, q, r, phi, theta, gustU, gustV, slowV, gustW, slowW]) {
    const shaped = (fast, slow) => (gust * (Math.sqrt(3) * fast + (1 - Math.sqrt(3)) * slow)) / Math.SQRT2;
    const air = [u - gust * gustU, v - shaped(gustV, slowV), w - shaped(gustW, slowW)];
    const airspeed = Math.hypot(...air);
    const [alpha, beta] = [Math.atan2(air[2], air[0]) * DEGREES, Math.asin(air[1] / airspeed) * DEGREES];
    const [de, da, dr] = deflections(surfaces, t);
    const recorded = deflections(maneuver.controls, t);
    const extra = extraMoments(t, { alpha: alpha - trimAlpha, beta });
    const qbar = 0.5 * density * airspeed ** 2;
    const [pHat, qHat, rHat] = [p * span, q * chord, r * span].map((each) => each / (2 * airspeed));
    const perWeight = (qbar * area) / (mass * G);
    return {
      v: airspeed,
      alpha,
      beta,
      de: recorded[0],
      da: recorded[1],
      dr: recorded[2],
      qbar,
      p: p * DEGREES,
      q: q * DEGREES,
      r: r * DEGREES,
      phi: phi * DEGREES,
      theta: theta * DEGREES,
      ax: thrust - perWeight * axialForce(alpha),
      ay: perWeight * (d.cyb * beta + d.cydr * dr),
      an: perWeight * (d.cNorm0 + d.cNorma * alpha + d.cNormde * de),
      moments: [
        span * (d.clb * beta + d.clp * pHat + d.clr * rHat + d.clda * da + d.cldr * dr),
        chord * (d.cm0 + d.cma * alpha + d.cmq * qHat + d.cmde * de + extraMoment(alpha, de)),
        span * (d.cnb * beta + d.cnp * pHat + d.cnr * rHat + d.cnda * da + d.cndr * dr),
      ].map((each, i) => qbar * area * (each + [span, chord, span][i] * extra[i])),
    };
  }

  const pace = speed / GUST_LENGTH;
  function ratesAt(t, state, white) {
    const [u, v, w, p, q, r, phi, theta, gustU, gustV, slowV, gustW, slowW] = state;
    const { ax, ay, an, moments } = observe(t, state);
    const rolling = moments[0] + (iy - iz) * q * r + ixz * p * q;
    const yawing = moments[2] + (ix - iy) * p * q - ixz * q * r;
    const lagged = (value, input) => Math.sqrt(2 * pace) * input - pace * value;
    return [
      r * v - q * w + G * (ax - Math.sin(theta)),
      p * w - r * u + G * (ay + Math.cos(theta) * Math.sin(phi)),
      q * u - p * v + G * (Math.cos(theta) * Math.cos(phi) - an),
      (iz * rolling + ixz * yawing) / (ix * iz - ixz ** 2),
      (moments[1] + (iz - ix) * p * r + ixz * (r * r - p * p)) / iy,
      (ixz * rolling + ix * yawing) / (ix * iz - ixz ** 2),
      p + Math.tan(theta) * (q * Math.sin(phi) + r * Math.cos(phi)),
      q * Math.cos(phi) - r * Math.sin(phi),
      ...[
        lagged(gustU, white[0]),
        lagged(gustV, white[1]),
        pace * (gustV - slowV),
        lagged(gustW, white[2]),
        pace * (gustW - slowW),
      ],
    ];
  }

  const angle = trimAlpha / DEGREES;
  let state = [speed * Math.cos(angle), 0, speed * Math.sin(angle), 0, 0, 0, 0, angle, 0, 0, 0, 0, 0];
  const step = 1 / rate / STEPS_PER_SAMPLE;
  const columns = {};
  for (let sample = 0; sample < maneuver.seconds * rate; sample++) {
    const signals = observe(sample / rate, state);
    delete signals.moments;
    for (const [name, value] of Object.entries({ time: sample / rate, ...signals }))
      (columns[name] ??= []).push(value + noise * (SENSOR_NOISE[name] ?? 0) * random.normal());
    for (let k = 0; k < STEPS_PER_SAMPLE; k++) {
      const t = sample / rate + k * step;
      const white = [0, 1, 2].map(() => random.normal() / Math.sqrt(step));
      const middle = ratesAt(t, state, white).map((each, i) => state[i] + (step / 2) * each);
      state = ratesAt(t + step / 2, middle, white).map((each, i) => state[i] + step * each);
    }
  }
  return columns;
}

export const constantsCommand = ({ constants }) =>
  `const ${Object.entries(constants)
    .map(([name, value]) => `${name}=${value}`)
    .join(' ')}`;
