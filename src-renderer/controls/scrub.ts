const SHARE_PER_PIXEL = 0.005;

/**
 * The value after a drag of so many pixels: 200 of them change it by `scale`. It is rounded to what one pixel can
 * set, so that the echoed command is short.
 */
export function scrubbed(start: number, pixels: number, scale: number): number {
  const step = SHARE_PER_PIXEL * scale;
  const grain = 10 ** Math.floor(Math.log10(step / 10));
  return Number((Math.round((start + pixels * step) / grain) * grain).toPrecision(12));
}
