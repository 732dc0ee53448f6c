/** A problem's loss, in the unit of one response. */
import { type Loss, LOSSES, WILD } from '../../least-squares/losses.ts';
import type { Problem } from '../problem/problem.ts';

export interface ResponseLoss extends Loss {
  /** A residual larger than this is wild. */
  readonly wildFrom: number;
}

const SQUARES: ResponseLoss = { value: (square) => square, weight: () => 1, wildFrom: Infinity };

export function lossOf({ tuning: { loss } }: Problem, response: number): ResponseLoss {
  if (!loss) return SQUARES;
  const [shape, variance] = [LOSSES[loss.shape], loss.noise[response] ** 2];
  // A square may overflow, and a wild sample may be as large as it likes.
  const scaled = (square: number) => Math.min(square / variance, 1e300);
  return {
    value: (square) => variance * shape.value(scaled(square)),
    weight: (square) => shape.weight(scaled(square)),
    wildFrom: WILD * loss.noise[response],
  };
}
