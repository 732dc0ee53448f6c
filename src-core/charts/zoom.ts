import type { Interval } from './scale.ts';
import type { TimeAxis } from './time-axis.ts';

const FEWEST_SAMPLES = 2;

/** The range moved and sized to lie on the axis. Null means the whole axis. */
export function confined(axis: TimeAxis, wanted: Interval): Interval | null {
  const whole = axis.max - axis.min;
  const width = Math.max(wanted.max - wanted.min, (FEWEST_SAMPLES * whole) / axis.positions.length);
  if (width >= whole) return null;
  const min = Math.min(Math.max((wanted.min + wanted.max - width) / 2, axis.min), axis.max - width);
  return { min, max: min + width };
}

/** `factor` times as wide, with the position `about` staying where it is on the screen. */
export const zoomed = ({ min, max }: Interval, factor: number, about = (min + max) / 2): Interval => ({
  min: about + (min - about) * factor,
  max: about + (max - about) * factor,
});

/** Moved later by a share of its own width. */
export const panned = ({ min, max }: Interval, share: number): Interval => ({
  min: min + share * (max - min),
  max: max + share * (max - min),
});
