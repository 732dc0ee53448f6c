/** The tests on which `bode`'s bounds are measured. */
import { multisine, steps, sweep } from '../support/responses.ts';

const LAG = { gain: 4, poles: [-2] };
const PITCH = { gain: 6, zeros: [-1.5], poles: [[4, 0.4]], delay: 0.06 };
const RINGING = { gain: 25, poles: [[5, 0.03]] };
const HEAVE = { gain: -900, zeros: [0], poles: [-0.4, -30] };
const DUTCH_ROLL = { gain: 3, zeros: [-0.3, [0.9, 0.5]], poles: [-0.1, -3, [2.2, 0.12]] };
const WRONG_WAY = { gain: -5, zeros: [2], poles: [-1, [3, 0.7]], delay: 0.1 };
const ROLL = { gain: 480, poles: [-6, -25], delay: 0.02 };
const FLEXIBLE = { gain: 12, zeros: [[7, 0.08]], poles: [-1.5, [10, 0.06]] };
const SERVO = { gain: 144, poles: [[12, 0.6]] };
const SWITCHES = [3, 4.1, 4.7, 7.2, 7.9, 10.5, 11, 12.6, 15.9, 16.4, 18, 21.3, 22, 24.7, 25.3, 27.4, 31];
const harmonics = (period, list) => list.map((k) => (2 * Math.PI * k) / period);
const PULSES = [
  [4, 1],
  [7, -1],
  [9, 1],
  [10, -1],
  [11, 0],
];

/** Its rules were developed on these. */
export const DEVELOPED_ON = {
  sweep: { system: PITCH, input: sweep(0.5, 20, 2, 55) },
  'sweep, light damping': { system: RINGING, input: sweep(0.5, 20, 2, 58), noise: 0.02 },
  'sweep, coloured noise': { system: LAG, input: sweep(0.4, 15, 2, 55), noise: 0.1, colour: 0.8 },
  'sweep, closed loop': { system: HEAVE, input: sweep(0.6, 40, 3, 57), feedback: -0.01, noise: 0.01 },
  'sweep, gap': { system: PITCH, input: sweep(0.5, 20, 2, 55), isMissing: (t) => t > 30 && t < 36 },
  'sweep, late gap': { system: PITCH, input: sweep(0.5, 15, 2, 55), noise: 0.01, isMissing: (t) => t > 40 && t < 44 },
  'sweep, slow response': { system: PITCH, input: sweep(0.5, 20, 2, 55), isMissing: (_, i) => i % 5 > 0 },
  'sweep, held': { system: LAG, input: sweep(0.3, 20, 2, 110), seconds: 120, rate: 10, isHeld: true },
  'one sine': { system: LAG, input: multisine([1.3]) },
  multisine: { system: PITCH, input: multisine([0.7, 1.3, 2.3, 3.7, 6.1, 9.7, 15.1]) },
  'multisine, one period': {
    system: PITCH,
    input: multisine(harmonics(20, [2, 3, 4, 5, 6, 7, 8, 10, 12, 15, 19, 25]), 3, 23),
    seconds: 30,
  },
  'multisine, cut short': { system: DUTCH_ROLL, input: multisine([0.55, 1.1, 1.9, 2.4, 3.3, 5.2, 8.3]), seconds: 70 },
  'multisine, between trims': {
    system: WRONG_WAY,
    input: multisine(harmonics(20, [2, 4, 6, 9, 13, 17, 22]), 4, 44),
    seconds: 50,
    colour: 0.6,
  },
  step: { system: LAG, input: steps([[5, 1]]), seconds: 30, noise: 0.01 },
  '3-2-1-1': { system: PITCH, input: steps(PULSES), seconds: 25, noise: 0.03 },
  'two inputs': {
    system: PITCH,
    input: sweep(0.5, 20, 2, 55),
    second: { system: LAG, input: (t) => 0.5 * sweep(0.5, 20, 2, 55)(t) + sweep(0.5, 20, 2, 55)(57 - t) },
  },
  staircase: {
    system: WRONG_WAY,
    input: steps([
      [4, 1],
      [13, 2.5],
      [19, 0.5],
      [31, 1.5],
    ]),
    seconds: 45,
    noise: 0.02,
  },
  'random steps': { system: SERVO, input: steps(SWITCHES.map((at, i) => [at, i % 2 ? -1 : 1])), seconds: 33 },
  'sweep, two gaps': {
    system: DUTCH_ROLL,
    input: sweep(0.4, 12, 3, 85),
    seconds: 90,
    rate: 25,
    isMissing: (t) => (t > 38 && t < 41) || (t > 66 && t < 67.5),
  },
  'sweep, slower response': {
    system: WRONG_WAY,
    input: sweep(0.4, 10, 2, 64),
    seconds: 70,
    isMissing: (_, i) => i % 8 > 0,
  },
  'sweep, held, flexible': {
    system: FLEXIBLE,
    input: sweep(0.8, 25, 2, 70),
    seconds: 75,
    rate: 20,
    isHeld: true,
    noise: 0.03,
  },
  'sweep, unstable': {
    system: { ...ROLL, poles: [1.5, -25] },
    input: sweep(1, 30, 2, 46),
    seconds: 50,
    feedback: 0.4,
  },
  'two sweeps': {
    system: WRONG_WAY,
    input: sweep(0.5, 12, 2, 56),
    second: { system: SERVO, input: (t) => 0.4 * sweep(0.5, 12, 2, 56)(t - 0.3) + sweep(0.7, 14, 2, 56)(58 - t) },
  },
};

/** No rule was developed on these. */
export const BLIND = {
  'multisine, from rest': {
    system: FLEXIBLE,
    input: multisine([0.9, 1.7, 3.1, 4.9, 6.6, 8.5, 10.4, 13.7, 18.2]),
    seconds: 40,
  },
  'multisine, closed loop': {
    system: { gain: 20, poles: [0.8, -9] },
    input: multisine(harmonics(16, [2, 3, 5, 8, 12, 18, 27]), 3, 51),
    seconds: 56,
    feedback: 1.5,
  },
  'two multisines': {
    system: ROLL,
    input: multisine(harmonics(15, [2, 4, 6, 8, 10, 14, 20, 28])),
    second: { system: SERVO, input: multisine(harmonics(15, [3, 5, 7, 9, 12, 17, 24])) },
    seconds: 45,
  },
  'falling sweep, two modes': {
    system: {
      gain: 700,
      zeros: [-4],
      poles: [
        [3, 0.15],
        [13, 0.05],
      ],
      delay: 0.03,
    },
    input: (t) => sweep(0.7, 22, 3, 62)(65 - t),
    seconds: 65,
    rate: 40,
    colour: 0.5,
  },
  'held steps': {
    system: { gain: 9, zeros: [-0.8], poles: [[2.6, 0.3]] },
    input: steps(SWITCHES.map((at, i) => [1.4 * at, ((i * i) % 3) - (i % 2) / 2])),
    seconds: 55,
    rate: 12.5,
    isHeld: true,
    noise: 0.04,
  },
  'sweep beside steps, gap': {
    system: { gain: 14, zeros: [-1], poles: [-5, [3.5, 0.25]] },
    input: sweep(0.6, 14, 2, 66),
    second: { system: LAG, input: steps(SWITCHES.map((at, i) => [2 * at, i % 2 ? 0.3 : -0.3])) },
    seconds: 70,
    rate: 25,
    isMissing: (t) => t > 47 && t < 49,
  },
};
