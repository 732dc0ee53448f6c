/** In radians. */
export const DEGREE = Math.PI / 180;

/** In ft/s^2, as the built-in models have it. */
export const GRAVITY = 32.174;
