/**
 * Runge-Kutta methods, as Butcher's tables. Over a step of length h from state x at time t, stage i finds the rates
 *
 *   k[i] = f(t + reach h, x + h sum(coupling[j] k[j]) + h implicitness k[i])
 *
 * and the step ends at x + h sum(weight k).
 */

export interface Stage {
  readonly reach: number;
  /** One for each earlier stage. */
  readonly coupling: readonly number[];
  readonly weight: number;
}

export interface Method {
  readonly order: number;
  /** The diagonal of the table; 0 for an explicit method. */
  readonly implicitness: number;
  readonly stages: readonly Stage[];
  /** Weights that give a result of one order less, from which a step knows its own error. */
  readonly embedded?: readonly number[];
}

export const METHODS = {
  euler: { order: 1, implicitness: 0, stages: [{ reach: 0, coupling: [], weight: 1 }] },
  /** The classical method (Kutta, 1901). */
  'runge-kutta': {
    order: 4,
    implicitness: 0,
    stages: [
      { reach: 0, coupling: [], weight: 1 / 6 },
      { reach: 0.5, coupling: [0.5], weight: 1 / 3 },
      { reach: 0.5, coupling: [0, 0.5], weight: 1 / 3 },
      { reach: 1, coupling: [0, 0, 1], weight: 1 / 6 },
    ],
  },
  /** SDIRK4, which is L-stable and stiffly accurate (Hairer and Wanner, Solving ODEs II, table IV.6.5). */
  stiff: {
    order: 4,
    implicitness: 1 / 4,
    embedded: [59 / 48, -17 / 96, 225 / 32, -85 / 12, 0],
    stages: [
      { reach: 1 / 4, coupling: [], weight: 25 / 24 },
      { reach: 3 / 4, coupling: [1 / 2], weight: -49 / 48 },
      { reach: 11 / 20, coupling: [17 / 50, -1 / 25], weight: 125 / 16 },
      { reach: 1 / 2, coupling: [371 / 1360, -137 / 2720, 15 / 544], weight: -85 / 12 },
      { reach: 1, coupling: [25 / 24, -49 / 48, 125 / 16, -85 / 12], weight: 1 / 4 },
    ],
  },
} satisfies Record<string, Method>;

export type MethodName = keyof typeof METHODS;
