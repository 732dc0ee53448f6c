/** Simulated systems to review: three airplanes in two axes, and others. Each makes a case with a known truth. */
import { AIRPLANES, constantsCommand, fly, MANEUVERS, multistep } from './flight-simulator.ts';
import { seeded } from './random.ts';
import { csvOf, times } from './tables.ts';

const AXES = {
  longitudinal: { maneuver: MANEUVERS.pitch, main: ['cNorma', 'cma', 'cmq', 'cmde'] },
  lateral: { maneuver: MANEUVERS.lateral, main: ['cyb', 'clb', 'clp', 'clda', 'cnb', 'cnr', 'cndr'] },
};
const ROUGH = ['set estimator filter-error'];

/** `plant` gives a further restoring term, from the share of the record that has passed and the motion, both about 1 in size. */
const airplane =
  (name, axis) =>
  ({ seed, isRough, actuate, plant, record }) => {
    const [{ maneuver, main }, { derivatives, condition }] = [AXES[axis], AIRPLANES[name]];
    const extraMoments =
      plant &&
      ((t, { alpha, beta }) =>
        axis === 'lateral'
          ? [0, 0, 2.5 * derivatives.cnb * plant(t / maneuver.seconds, beta / 2.5)]
          : [0, 2.5 * derivatives.cma * plant(t / maneuver.seconds, alpha / 2.5), 0]);
    const gust = isRough ? condition.speed * (0.002 + 0.01 * seeded(seed).uniform()) : 0;
    const columns = fly({ airplane: AIRPLANES[name], maneuver, seed, gust, actuate, extraMoments });
    return {
      files: { 'measured.csv': csvOf({ ...columns, ...record?.(columns, seeded(seed + 1), axis) }) },
      commands: [constantsCommand(AIRPLANES[name]), `preset ${axis}`, ...(isRough ? ROUGH : [])],
      truth: Object.fromEntries(main.map((each) => [each, derivatives[each]])),
    };
  };

/** By the midpoint rule in fine steps, with white noise on the last state's rate in rough conditions. */
const system =
  ({ model, truth, rates, outputs, noises, control, feedback, disturbance, isAlwaysRough = false }) =>
  ({ seed, isRough, actuate = (each) => each, plant = () => 0, record }) => {
    const [random, time, step] = [seeded(seed), times(500, 0.02), 0.004];
    const surface = control && actuate(control);
    const columns = Object.fromEntries(
      ['time', ...(control ? ['u'] : []), ...Object.keys(noises)].map((name) => [name, []]),
    );
    let state = rates.size.map(() => 0);
    for (const t of time) {
      const measured = outputs(state).map((value, i) => value + Object.values(noises)[i] * random.normal());
      const fedBack = feedback?.(measured) ?? 0;
      [t, ...(control ? [control(t) + fedBack] : []), ...measured].forEach((value, i) =>
        Object.values(columns)[i].push(value),
      );
      for (let k = 0; k < 5; k++) {
        const now = t + k * step;
        const white = ((isRough || isAlwaysRough ? disturbance : 0) * random.normal()) / Math.sqrt(step);
        const ratesAt = (at, x) =>
          rates.of(x, (surface?.(at) ?? 0) + fedBack, plant(at / 10, x[0] / rates.size[0]) * rates.size[0], white);
        const middle = ratesAt(now, state).map((rate, i) => state[i] + (step / 2) * rate);
        state = ratesAt(now + step / 2, middle).map((rate, i) => state[i] + step * rate);
      }
    }
    const signals = { responses: Object.keys(noises), controls: control ? ['u'] : Object.keys(noises) };
    return {
      files: {
        'own.model': model,
        'measured.csv': csvOf({ ...columns, ...record?.(columns, seeded(seed + 1), signals) }),
      },
      commands: [...(isRough || isAlwaysRough ? ROUGH : []), ...(feedback ? ['set hold u'] : [])],
      truth,
    };
  };

const STEPS = (t) => multistep(1, [1.2, 0.8, 0.4, 0.4], 1.5)(t) + multistep(6, [0.7, 0.7], 1.5)(t);

export const SYSTEMS = {
  ...Object.fromEntries(
    Object.keys(AIRPLANES).flatMap((name) =>
      Object.keys(AXES).map((axis) => [`${name}, ${axis}`, airplane(name, axis)]),
    ),
  ),
  'mass and spring': system({
    model:
      'param k = 7\nparam c = 1\nparam b = 5\ninput u\nstate x\nstate speed\nder(x) = speed\nder(speed) = b*u - k*x - c*speed\ninit(x) = 0\noutput x = x\n',
    truth: { k: 9, c: 1.5, b: 6 },
    rates: {
      size: [1.5, 4],
      of: ([x, speed], u, extra, white) => [speed, 6 * u - 9 * (x + extra) - 1.5 * speed + white],
    },
    outputs: ([x]) => [x],
    noises: { x: 0.02 },
    control: STEPS,
    disturbance: 0.6,
  }),
  'motor and winding': system({
    model:
      'param r = 6\nparam ke = 2\nparam kt = 3\nparam drag = 1\nparam g = 8\ninput u\nstate speed\nstate current\nder(current) = g*u - r*current - ke*speed\nder(speed) = kt*current - drag*speed\noutput speed = speed\noutput current = current\n',
    truth: { r: 8, ke: 3, kt: 4, drag: 0.8, g: 10 },
    rates: {
      size: [2.5, 2],
      of: ([speed, current], u, extra, white) => [
        4 * current - 0.8 * (speed + extra),
        10 * u - 8 * current - 3 * speed + white,
      ],
    },
    outputs: (state) => state,
    noises: { speed: 0.03, current: 0.03 },
    control: STEPS,
    disturbance: 0.8,
  }),
  'inverted pendulum': system({
    model:
      'param k = 5\nparam c = 1\nparam b = 3\ninput u\nstate angle\nstate rate\nder(angle) = rate\nder(rate) = k*sin(angle) - c*rate + b*u\noutput angle = angle\noutput rate = rate\n',
    truth: { k: 6, c: 0.8, b: 4 },
    rates: {
      size: [0.5, 1],
      of: ([angle, rate], u, extra, white) => [rate, 6 * (Math.sin(angle) + extra) - 0.8 * rate + 4 * u + white],
    },
    outputs: (state) => state,
    noises: { angle: 0.004, rate: 0.01 },
    control: (t) => STEPS(Math.floor(t / 0.02 + 1e-6) * 0.02),
    feedback: ([angle, rate]) => -5 * angle - 1.2 * rate,
    disturbance: 0.05,
    isAlwaysRough: true,
  }),
  'noise-driven resonance': system({
    model:
      'param k = 300\nparam c = 5\nstate x\nstate speed\nder(x) = speed\nder(speed) = -k*x - c*speed\noutput x = x\n',
    truth: { k: 400, c: 4 },
    rates: { size: [0.3, 6], of: ([x, speed], _, extra, white) => [speed, -400 * (x + extra) - 4 * speed + white] },
    outputs: ([x]) => [x],
    noises: { x: 0.02 },
    disturbance: 15,
    isAlwaysRough: true,
  }),
};
