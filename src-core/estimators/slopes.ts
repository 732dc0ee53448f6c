/** The slopes of a kernel's equations at one point, by central differences. */
import type { Kernel } from '../dynamics/kernel.ts';

/** Central differences with this relative step are good to about ten digits. */
const STEP = 1e-5;

export interface OperatingPoint {
  readonly state: readonly number[];
  /** One for each of the kernel's signals. */
  readonly signals: readonly number[];
  readonly time: number;
}

/** Of each rate and then each response, by one state or signal. The kernel's variables must have been set. */
export function slopesBy(kernel: Kernel, point: OperatingPoint, list: 'state' | 'signals', index: number): number[] {
  const middle = point[list][index];
  const step = STEP * Math.max(Math.abs(middle), 0.01);
  const [above, below] = [step, -step].map((shift) => {
    const moved = { ...point, [list]: point[list].with(index, middle + shift) };
    const { rates, responses } = kernel.probe(moved.state, moved.signals, moved.time);
    return [...rates, ...responses];
  });
  return above.map((value, row) => Number(((value - below[row]) / (2 * step)).toPrecision(10)));
}
