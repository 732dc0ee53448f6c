/** Faults for which the review has no check. `record` spoils the columns; `actuate` and `plant` change what really happened. */
import { between, delayed, ofControl, ofResponse, responsesOf, travelOf } from './faults.ts';

const eitherWay = (random, low, high) => random.pick([-1, 1]) * between(random, low, high);
const about = (values, change) => values.map((value, i) => values[0] + change(value - values[0], i / values.length));

/** A filter with a state, run over a fine grid beforehand. */
const dynamic = (next) => (control) => {
  const [step, values] = [0.002, [control(0)]];
  for (let i = 1; i < 30_000; i++) values.push(next(values[i - 1], control(i * step), step));
  return (t) =>
    values[Math.floor(t / step)] + ((t / step) % 1) * (values[Math.floor(t / step) + 1] - values[Math.floor(t / step)]);
};

const inRecord = (record) => () => ({ record });

export const UNKNOWN_FAULTS = {
  'sensor: drift': inRecord(
    ofResponse((values, random) => {
      const size = eitherWay(random, 0.05, 0.2) * travelOf(values);
      return about(values, (value, share) => value + size * share);
    }),
  ),
  'sensor: jump': inRecord(
    ofResponse((values, random) => {
      const [size, from] = [eitherWay(random, 0.05, 0.2) * travelOf(values), between(random, 0.2, 0.7)];
      return about(values, (value, share) => value + (share > from ? size : 0));
    }),
  ),
  'sensor: curved': inRecord(
    ofResponse((values, random) => {
      const curve = eitherWay(random, 0.2, 0.5) / travelOf(values);
      return about(values, (value) => value + curve * value * value);
    }),
  ),
  'sensor: sluggish': inRecord(
    ofResponse((values, random) => {
      const share = 1 / between(random, 3, 8);
      let state = values[0];
      return values.map((value) => (state += share * (value - state)));
    }),
  ),
  'sensor: sticky': inRecord(
    ofResponse((values, random) => {
      const [play, noise] = [between(random, 0.02, 0.06) * travelOf(values), 0.004 * travelOf(values)];
      let state = values[0];
      return values.map(
        (value) => (state = Math.min(Math.max(state, value - play), value + play)) + noise * random.normal(),
      );
    }),
  ),
  'sensor: hum': inRecord(
    ofResponse((values, random) => {
      const [size, cycles] = [between(random, 0.03, 0.1) * travelOf(values), between(random, 3, 25)];
      return about(values, (value, share) => value + size * Math.sin(2 * Math.PI * cycles * share));
    }),
  ),
  'sensor: cross-talk': inRecord((columns, random, axis) => {
    const name = random.pick(responsesOf(axis));
    const other = columns[random.pick(responsesOf(axis).filter((each) => each !== name))] ?? columns[name].toReversed();
    const share = (eitherWay(random, 0.05, 0.2) * travelOf(columns[name])) / travelOf(other);
    return { [name]: columns[name].map((value, i) => value + share * (other[i] - other[0])) };
  }),
  'clock: runs apart': inRecord(
    ofResponse((values, random) => {
      const samples = eitherWay(random, 4, 12);
      return values.map(
        (_, i) => delayed(values.slice(Math.max(i - 20, 0), i + 20), (samples * i) / values.length)[Math.min(i, 20)],
      );
    }),
  ),
  'clock: slips': inRecord(
    ofControl((values, random) => {
      const [late, from] = [delayed(values, eitherWay(random, 2, 5)), between(random, 0.15, 0.3) * values.length];
      return values.map((value, i) => (i > from ? late[i] : value));
    }),
  ),
  'actuator: lag': (random) => {
    const seconds = between(random, 0.04, 0.15);
    return { actuate: dynamic((state, command, step) => state + (step * (command - state)) / seconds) };
  },
  'actuator: rate limit': (random) => {
    const most = between(random, 8, 16);
    return {
      actuate: dynamic(
        (state, command, step) => state + Math.min(Math.max(command - state, -most * step), most * step),
      ),
    };
  },
  'actuator: backlash': (random) => {
    const play = between(random, 0.1, 0.3);
    return { actuate: dynamic((state, command) => Math.min(Math.max(state, command - play), command + play)) };
  },
  'actuator: lopsided': (random) => {
    const share = between(random, 0.6, 0.85);
    return { actuate: (control) => (t) => (control(t) > 0 ? share : 1) * control(t) };
  },
  'plant: stiffens': (random) => {
    const size = eitherWay(random, 0.15, 0.4);
    return { plant: (_, motion) => size * motion * Math.min(motion * motion, 1.5) };
  },
  'plant: changes': (random) => {
    const size = eitherWay(random, 0.15, 0.4);
    return { plant: (share, motion) => (share > 0.25 ? size * motion : 0) };
  },
  'plant: unrecorded input': (random) => {
    const [size, at] = [eitherWay(random, 0.1, 0.4), between(random, 0.15, 0.6)];
    return { plant: (share) => size * Math.exp(-(((share - at) / 0.06) ** 2)) };
  },
};
