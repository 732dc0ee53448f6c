/** The 1976 US Standard Atmosphere up to 47 km, in SI units. */
import { STANDARD_GRAVITY } from '../units.ts';

const GAS_CONSTANT = 287.05287;
const SEA_LEVEL = { temperature: 288.15, pressure: 101325 };
const LAYERS = [
  { top: 11_000, lapse: -0.0065 },
  { top: 20_000, lapse: 0 },
  { top: 32_000, lapse: 0.001 },
  { top: 47_000, lapse: 0.0028 },
];

/** At a pressure altitude; NaN above the last layer. */
export function airDensity(altitude: number): number {
  let { temperature, pressure } = SEA_LEVEL;
  let base = 0;
  for (const { top, lapse } of LAYERS) {
    const rise = Math.min(altitude, top) - base;
    const heights = lapse === 0 ? rise / temperature : Math.log1p((lapse * rise) / temperature) / lapse;
    pressure *= Math.exp((-STANDARD_GRAVITY / GAS_CONSTANT) * heights);
    temperature += lapse * rise;
    if (altitude <= top) return pressure / (GAS_CONSTANT * temperature);
    base = top;
  }
  return NaN;
}
