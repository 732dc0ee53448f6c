/** Simulated frequency sweeps, by small steps of a method that the program does not use. */
import { seeded } from './random.ts';

const SUB_STEPS = 10;

/** From `low` to `high` rad/s, with two seconds of trim at each end. */
function sweepOf(seconds, low, high) {
  const growth = Math.log(high / low) / (seconds - 4);
  return (t) => (t < 2 || t > seconds - 2 ? 0 : Math.sin((low * Math.expm1(growth * (t - 2))) / growth));
}

function advanced(state, ratesAt, t, step) {
  for (let k = 0, h = step / SUB_STEPS; k < SUB_STEPS; k++) {
    const middle = ratesAt(t + k * h, state).map((rate, i) => state[i] + (h / 2) * rate);
    state = ratesAt(t + (k + 0.5) * h, middle).map((rate, i) => state[i] + h * rate);
  }
  return state;
}

/** y/u = frequency^2 exp(-delay s) / (s^2 + 2 damping frequency s + frequency^2) */
export function resonanceSweep({ frequency, damping, delay = 0, noise, seed, seconds = 80, rate = 50 }) {
  const [random, input, columns] = [seeded(seed), sweepOf(seconds, 0.5, 25), { time: [], u: [], y: [] }];
  const ratesAt = (t, [x, v]) => [v, frequency ** 2 * (input(t - delay) - x) - 2 * damping * frequency * v];
  for (let i = 0, state = [0, 0]; i < seconds * rate; state = advanced(state, ratesAt, i++ / rate, 1 / rate)) {
    columns.time.push(i / rate);
    columns.u.push(input(i / rate));
    columns.y.push(state[0] + noise * random.normal());
  }
  return columns;
}

/** Any system of up to four states that starts at rest. Its noise is a hundredth of its response's rms. */
export function linearSweep({ rates, output, delay, seed, seconds = 60, rate = 100 }) {
  const [random, input] = [seeded(seed), sweepOf(seconds, 0.5, 40)];
  const time = Array.from({ length: seconds * rate }, (_, i) => i / rate);
  let state = rates([0, 0, 0, 0], 0);
  const clean = time.map((t) => {
    const value = output(state);
    state = advanced(state, (at, x) => rates(x, input(at - delay)), t, 1 / rate);
    return value;
  });
  const noise = (0.01 * Math.hypot(...clean)) / Math.sqrt(clean.length);
  return { time, u: time.map(input), y: clean.map((value) => value + noise * random.normal()) };
}

/** Its exact gain in dB, and phase in degrees. */
export function resonanceAt({ frequency, damping, delay = 0 }, omega) {
  const [re, im] = [1 - (omega / frequency) ** 2, (2 * damping * omega) / frequency];
  return { gain: -20 * Math.log10(Math.hypot(re, im)), phase: (-(Math.atan2(im, re) + omega * delay) * 180) / Math.PI };
}

export const HOVER = { Lv: -3.6, Lp: -1.5, Llat: 120, motorLag: 0.025 };

/** An unstable roll axis under a controller that feeds back a noisy gyro, in gusts. */
export function hoverSweep({ seed, seconds = 60, rate = 100 }) {
  const [random, sweep, columns] = [seeded(seed), sweepOf(seconds, 0.8, 35), { time: [], sweep: [], lat: [], p: [] }];
  for (let i = 0, state = [0, 0, 0, 0], gust = 0; i < seconds * rate; i++) {
    const [injected, gyro] = [0.04 * sweep(i / rate), state[0] + 0.05 * random.normal()];
    const command = injected - 0.1 * gyro - 0.5 * state[1];
    const ratesAt = (_, [p, phi, v, motor]) => [
      HOVER.Lp * p + HOVER.Lv * (v - gust) + HOVER.Llat * motor,
      p,
      9.80665 * phi,
      (command - motor) / HOVER.motorLag,
    ];
    Object.values(columns).forEach((column, k) =>
      column.push([i / rate, injected, command, (gyro * 180) / Math.PI][k]),
    );
    state = advanced(state, ratesAt, 0, 1 / rate);
    gust += -gust / rate + 0.01 * random.normal();
  }
  return columns;
}

export const HOVER_COMMANDS = [
  'model hover',
  'preset roll',
  'param delay +off',
  'set hold all',
  'set estimator frequency',
  'set reference sweep',
];
