/** Faults to seed into a simulated flight. Each takes the columns and a source of random numbers, and returns what it changes. */
const RESPONSES = { longitudinal: ['alpha', 'q', 'an'], lateral: ['beta', 'p', 'r', 'phi', 'ay'] };
const CONTROLS = { longitudinal: ['de'], lateral: ['da', 'dr'] };
/** `axis` names one of an airplane, or gives a system's own signals. */
export const responsesOf = (axis) => axis.responses ?? RESPONSES[axis];
const controlsOf = (axis) => axis.controls ?? CONTROLS[axis];
export const between = (random, low, high) => low + (high - low) * random.uniform();
export const travelOf = (values) => Math.max(...values) - Math.min(...values);

export const delayed = (values, samples) =>
  values.map((_, i) => {
    const [whole, part] = [Math.floor(i - samples), (((i - samples) % 1) + 1) % 1];
    const at = (k) => values[Math.min(Math.max(k, 0), values.length - 1)];
    return at(whole) + part * (at(whole + 1) - at(whole));
  });

export const ofResponse = (spoil) => (columns, random, axis) => {
  const name = random.pick(responsesOf(axis));
  return { [name]: spoil(columns[name], random) };
};

export const ofControl = (spoil) => (columns, random, axis) => {
  const name = random.pick(controlsOf(axis));
  return { [name]: spoil(columns[name], random) };
};

export const FAULTS = {
  lag: ofResponse((values, random) => delayed(values, 1 + random.below(5))),
  controlLag: ofControl((values, random) => delayed(values, between(random, -3, 3))),
  spikes: ofResponse((values, random) => {
    const size = between(random, 0.3, 20) * travelOf(values);
    return values.map((value) => (random.uniform() < 0.008 ? value + size * random.normal() : value));
  }),
  clipping: ofResponse((values, random) => {
    const limit = Math.max(...values) - between(random, 0.05, 0.3) * travelOf(values);
    return values.map((value) => Math.min(value, limit));
  }),
  stale: ofResponse((values, random) => {
    const every = 2 + random.below(6);
    return values.map((_, i) => values[i - (i % every)]);
  }),
  frozen: ofResponse((values, random) => {
    const [start, length] = [50 + random.below(200), 15 + random.below(60)];
    return values.map((value, i) => (i > start && i < start + length ? values[start] : value));
  }),
  sign: ofResponse((values) => values.map((value) => -value)),
  radians: (columns, random, axis) => {
    const name = random.pick([...responsesOf(axis).filter((name) => !/^a[ny]$/.test(name)), ...controlsOf(axis)]);
    return { [name]: columns[name].map((value) => (value * Math.PI) / 180) };
  },
  noisyControl: ofControl((values, random) => {
    const size = between(random, 0.01, 0.08) * travelOf(values);
    return values.map((value) => value + size * random.normal());
  }),
  vaneFactor: (columns, random, axis) => {
    const [name, factor] = [responsesOf(axis)[0], between(random, 0.8, 1.3)];
    return { [name]: columns[name].map((value) => factor * value) };
  },
  drift: ofResponse((values, random) => {
    const size = between(random, -0.15, 0.15) * travelOf(values);
    return values.map((value, i) => value + (size * i) / values.length);
  }),
};
