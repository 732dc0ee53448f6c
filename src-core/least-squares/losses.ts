/**
 * A loss puts rho(s) in the place of each squared residual s, which is in units of the noise's variance. Its slope
 * rho'(s) is the weight of that row, and no minimizer knows more of it than that.
 */

export interface Loss {
  value(square: number): number;
  weight(square: number): number;
}

/** For 95% efficiency on normal noise (Holland and Welsch, 1977). */
const CAUCHY = 2.385 ** 2;
/** Residuals count in full up to 2.5 standard deviations, and not at all from 5. */
const [FULL, NONE] = [2.5 ** 2, 5 ** 2];

const remainder = (square: number): number => Math.min(Math.max((NONE - square) / (NONE - FULL), 0), 1);

export const LOSSES = {
  /** rho = c log(1 + s/c). No weight is ever zero, so that even a maneuver that is badly missed still pulls. */
  cauchy: {
    value: (square) => CAUCHY * Math.log1p(square / CAUCHY),
    weight: (square) => 1 / (1 + square / CAUCHY),
  },
  /** Tukey's biweight with a flat top: rho' = t^2, where t falls from 1 to 0 between FULL and NONE. */
  biweight: {
    value: (square) => Math.min(square, FULL) + ((NONE - FULL) * (1 - remainder(square) ** 3)) / 3,
    weight: (square) => remainder(square) ** 2,
  },
} satisfies Record<string, Loss>;

/**
 * A residual is wild beyond this many standard deviations. Only 7 normal samples in a million go so far, and their
 * weight there is under a tenth.
 */
export const WILD = 4.5;
