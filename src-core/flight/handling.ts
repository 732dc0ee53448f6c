/**
 * Figures of an airplane in trim, as MIL-F-8785C and the textbooks define them:
 *
 *   static margin = -(dCm/dalpha)/(dCL/dalpha), in chords      n/alpha = qbar S (dCL/dalpha)/(m g), in g/rad
 *   control anticipation = (short period's frequency)^2/(n/alpha)      |phi/beta| in the Dutch roll's eigenvector
 */
import { indexOfName } from '../base/names.ts';
import { type Point, PointEquations, type Quantity } from '../dynamics/point-equations.ts';
import { slopesOf } from '../least-squares/root.ts';
import { solveInPlace } from '../linalg/lu.ts';
import type { Model } from '../model/model.ts';
import type { Handling } from '../protocol/airplane.ts';
import type { Mode } from '../protocol/results.ts';
import type { Status } from '../status/status.ts';

const QUANTITIES = ['pitchMoment', 'lift', 'load'].map((name): Quantity => ({ kind: 'let', name }));

/** Null for a model that lacks the standard aircraft's names, or has no lift. */
export function staticFigures(
  model: Model,
  status: Status,
  point: Point,
): { staticMargin: number; loadPerAlpha: number } | null {
  // The angle of attack is held at each value, so a term in its rate has no part.
  const equations = new PointEquations(model, status, ['attackRate']);
  if (!QUANTITIES.every((quantity) => equations.has(quantity))) return null;
  const valuesAt = equations.functionOf(QUANTITIES);
  const [[moment, lift]] = slopesOf(
    ([alpha]) => valuesAt(new Map(point).set('alpha', alpha)),
    [point.get('alpha') ?? 0],
  );
  const load = valuesAt(point)[2];
  return Math.abs(lift) > 0 ? { staticMargin: -moment / lift, loadPerAlpha: (load * lift * 180) / Math.PI } : null;
}

export function handlingOf(
  loadPerAlpha: number | undefined,
  modes: readonly Mode[],
  A: readonly (readonly number[])[],
  states: readonly string[],
): Handling {
  const [shortPeriod, dutchRoll] = ['short period', 'Dutch roll'].map((name) =>
    modes.find((mode) => mode.name === name),
  );
  const [phi, beta] = ['phi', 'beta'].map((name) =>
    indexOfName(
      states.map((each) => ({ name: each })),
      name,
    ),
  );
  const sizes = dutchRoll && phi >= 0 && eigenvectorSizes(A, dutchRoll, beta);
  return {
    loadPerAlpha: loadPerAlpha ?? null,
    controlAnticipation: shortPeriod && loadPerAlpha ? shortPeriod.naturalFrequency ** 2 / loadPerAlpha : null,
    bankToSideslip: sizes ? sizes[phi] / sizes[beta] : null,
  };
}

/** One step of inverse iteration from a unit vector, with the real and imaginary parts stacked. */
function eigenvectorSizes(A: readonly (readonly number[])[], { real, imaginary }: Mode, from: number): number[] {
  const size = A.length;
  const shift = real + 1e-9 * imaginary;
  const matrix = new Float64Array(4 * size * size).map((_, k) => {
    const [row, column] = [Math.floor(k / (2 * size)), k % (2 * size)];
    const [i, j] = [row % size, column % size];
    if (row < size === column < size) return A[i][j] - (i === j ? shift : 0);
    return i === j ? (row < size ? imaginary : -imaginary) : 0;
  });
  const vector = new Float64Array(2 * size).fill(1, from, from + 1);
  solveInPlace(matrix, 2 * size, vector, 1);
  return A.map((_, i) => Math.hypot(vector[i], vector[size + i]));
}
