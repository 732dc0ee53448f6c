/** A simulated sortie with an input on each control in turn, and faulty sensors. */
import { fly, multistep } from './flight-simulator.ts';

export const SORTIE_PERIOD = 80;
export const SORTIE_INPUTS = { de: 8, dr: 32, da: 58 };

const [pitch, yaw, roll] = [
  multistep(SORTIE_INPUTS.de, [1.2, 0.8, 0.4, 0.4], 2),
  multistep(SORTIE_INPUTS.dr, [1, 1], 4),
  multistep(SORTIE_INPUTS.da, [0.8, 0.8], 3),
];

export const soundSortie = (settings) =>
  fly({
    maneuver: { seconds: SORTIE_PERIOD, controls: { de: pitch, dr: yaw, da: roll } },
    rate: 25,
    gust: 1,
    ...settings,
  });

export const withFaultySensors = (columns) => ({
  ...columns,
  q: columns.q.map((rate) => (rate * Math.PI) / 180),
  r: columns.r.map((rate) => -rate),
  alpha: columns.alpha.map((_, i) => columns.alpha[Math.max(i - 2, 0)]),
});

/** A gap parts each sortie from the next, since it starts from trim again. */
export function repeatedSortie(repeats, sortieOf) {
  const parts = Array.from({ length: repeats }, (_, i) => sortieOf(i + 1));
  const columns = Object.fromEntries(Object.keys(parts[0]).map((name) => [name, parts.flatMap((part) => part[name])]));
  return { ...columns, time: parts.flatMap(({ time }, i) => time.map((t) => t + i * (SORTIE_PERIOD + 5))) };
}
