/** Simulated tests of linear systems whose frequency response is known exactly. Each mode is stepped by its own exponential. */
import { seeded } from './random.ts';

const times = ([a, b], [c, d]) => [a * c - b * d, a * d + b * c];
const over = (x, [c, d]) => times(x, [c / (c * c + d * d), -d / (c * c + d * d)]);
const plus = ([a, b], [c, d], factor = 1) => [a + factor * c, b + factor * d];
const exp = ([a, b], t) => [Math.exp(a * t) * Math.cos(b * t), Math.exp(a * t) * Math.sin(b * t)];
const productAt = (s, roots) => roots.reduce((all, root) => times(all, plus(s, root, -1)), [1, 0]);

/** A root is a real number, or [frequency, damping] for a pair. */
const rootsOf = (roots = []) =>
  roots.flatMap((root) =>
    Array.isArray(root)
      ? [1, -1].map((side) => [-root[0] * root[1], side * root[0] * Math.sqrt(1 - root[1] ** 2)])
      : [[root, 0]],
  );

/** gain (s - zeros) exp(-delay s) / (s - poles), as partial fractions. It has more poles than zeros. */
function modesOf({ gain, zeros, poles }) {
  return rootsOf(poles).map((pole, i, all) => ({
    pole,
    residue: over(times([gain, 0], productAt(pole, rootsOf(zeros))), productAt(pole, all.toSpliced(i, 1))),
  }));
}

/** What a unit input, held for this long, adds to a mode. */
const stepOf = ({ pole, residue }, seconds) => times(residue, over(plus(exp(pole, seconds), [-1, 0]), pole));

/** In dB and degrees. With `held`, the step of an input that is held between samples. */
export function responseAt(system, frequency, held = 0) {
  const s = [0, frequency];
  const sum = modesOf(system)
    .map((mode) =>
      held
        ? over(stepOf(mode, held), plus(exp(s, held), exp(mode.pole, held), -1))
        : over(mode.residue, plus(s, mode.pole, -1)),
    )
    .reduce((a, b) => plus(a, b));
  const [re, im] = times(sum, exp(s, -(system.delay ?? 0)));
  return { gain: 20 * Math.log10(Math.hypot(re, im)), phase: (Math.atan2(im, re) * 180) / Math.PI };
}

const SUB_STEPS = 10;

/** Returns a function that takes the system through one sample, and gives its response. */
function running(system, rate) {
  const h = 1 / rate / SUB_STEPS;
  const modes = modesOf(system).map((mode) => ({ state: [0, 0], decay: exp(mode.pole, h), step: stepOf(mode, h) }));
  return (input, t) => {
    for (let k = 0; k < SUB_STEPS; k++) {
      const value = input(t + (k + 0.5) * h - (system.delay ?? 0));
      for (const mode of modes) mode.state = plus(times(mode.decay, mode.state), mode.step, value);
    }
    return modes.reduce((sum, { state }) => sum + state[0], 0);
  };
}

export function sweep(low, high, from, to) {
  const growth = Math.log(high / low) / (to - from);
  const fade = (t) => Math.sin((Math.PI / 2) * Math.min(to - t, 1)) ** 2;
  return (t) => (t < from || t > to ? 0 : fade(t) * Math.sin((low * Math.expm1(growth * (t - from))) / growth));
}

export const multisine =
  (frequencies, from = -Infinity, to = Infinity) =>
  (t) =>
    t < from || t > to ? 0 : frequencies.reduce((sum, each, k) => sum + Math.sin(each * t + 0.9 * k * k), 0);

/** [time, level] for each step, which takes a tenth of a second or so, as through a servo. */
export const steps = (levels) => (t) =>
  levels.reduce(
    (sum, [at, level], i) => sum + ((level - (levels[i - 1]?.[1] ?? 0)) * (1 + Math.tanh((t - at) / 0.06))) / 2,
    0,
  );

/**
 * Returns the columns for a seed. `noise` is a share of the response's rms, and `colour` its correlation over a sample.
 * `second` is another { system, input }. `feedback` closes a loop on the noisy response, and `input` is then its reference.
 */
export function experiment({
  system,
  input,
  second = null,
  seconds = 60,
  rate = 50,
  noise = 0.05,
  colour = 0,
  isHeld = false,
  feedback = 0,
  isMissing = () => false,
}) {
  const time = Array.from({ length: Math.round(seconds * rate) }, (_, i) => i / rate);
  function run(noises) {
    const [u, y, advance, other] = [[], [], running(system, rate), second && running(second.system, rate)];
    const held = (t) => u[Math.floor(t * rate)] ?? 0;
    let clean = 0;
    time.forEach((t, i) => {
      y.push(clean + noises[i]);
      u.push(input(t) - feedback * y[i]);
      clean = advance(isHeld || feedback ? held : input, t) + (other?.(second.input, t) ?? 0);
    });
    return { u, y };
  }
  const quiet = run(time.map(() => 0));
  const size = (noise * Math.hypot(...quiet.y)) / Math.sqrt(time.length);
  return (seed) => {
    const random = seeded(seed);
    let last = size * random.normal();
    const noises = time.map(() => (last = colour * last + size * Math.sqrt(1 - colour ** 2) * random.normal()));
    const { u, y } = feedback ? run(noises) : { u: quiet.u, y: quiet.y.map((value, i) => value + noises[i]) };
    return {
      time,
      u,
      y: y.map((value, i) => (isMissing(time[i], i) ? NaN : value)),
      ...(second && { v: time.map(second.input) }),
      ...(feedback ? { injected: time.map(input) } : {}),
    };
  };
}
