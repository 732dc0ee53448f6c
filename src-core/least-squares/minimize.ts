/** The iteration loop, and the rules for ending it. Not converging is an outcome, not an error. */
import { Stopped } from '../base/errors.ts';
import { distanceToMinimum } from './limited-step.ts';
import type { Minimizer, SearchTrial, Step } from './minimizer.ts';
import type { Point, Surface } from './surface.ts';

export interface IterationRecord<Detail = unknown> extends Step<Detail> {
  readonly iteration: number;
  readonly previous: Point<Detail>;
  readonly percentChange: number;
}

export interface Watcher<Detail> {
  onTrial?(trial: SearchTrial): void;
  onIteration?(record: IterationRecord<Detail>): void;
}

type Ending = 'cost settled' | 'no lower step' | 'no effect' | 'out of iterations' | 'stopped';

export interface Minimum<Detail = unknown> {
  readonly point: Point<Detail>;
  /** Null if no step was taken. */
  readonly last: IterationRecord<Detail> | null;
  readonly iterations: number;
  readonly ending: Ending;
  /** How far the minimum still seems to lie, in standard deviations. */
  readonly distance: number;
  /** The cost stopped falling, and the minimum is within one standard deviation. A method that stalls further off has not converged. */
  readonly converged: boolean;
}

export function minimize<Detail>(
  surface: Surface<Detail>,
  minimizer: Minimizer,
  start: Point<Detail>,
  mostIterations: number,
  watcher: Watcher<Detail> = {},
): Minimum<Detail> {
  const beginAfresh = () => minimizer(surface, (trial) => watcher.onTrial?.(trial));
  let iterate = beginAfresh();
  let point = start;
  let last: IterationRecord<Detail> | null = null;
  let iterations = 0;

  function takeStep(): Ending | undefined {
    const step = iterate(point);
    iterations++;
    if (!step) return point.system.diagonal.every((entry) => entry === 0) ? 'no effect' : 'no lower step';
    const percentChange = (100 * Math.abs(point.merit - step.point.merit)) / point.magnitude || 0;
    last = { ...step, iteration: iterations, previous: point, percentChange };
    point = step.point;
    watcher.onIteration?.(last);
    return percentChange < surface.threshold ? 'cost settled' : undefined;
  }

  function reviseSurface(isLast: boolean): boolean {
    const revised = surface.revise?.(point, isLast);
    if (revised) [point, iterate] = [revised, beginAfresh()];
    return Boolean(revised);
  }

  function ended(ending: Ending): Minimum<Detail> {
    const distance = distanceToMinimum(surface.limits, point);
    const converged = (ending === 'cost settled' || ending === 'no lower step') && distance <= 1;
    return { point, last, iterations, ending, distance, converged };
  }

  try {
    while (iterations < mostIterations) {
      const ending = takeStep();
      const hasChanged = reviseSurface(ending !== undefined || iterations === mostIterations);
      if (ending && !hasChanged) return ended(ending);
    }
    return ended('out of iterations');
  } catch (error) {
    if (error instanceof Stopped) return ended('stopped');
    throw error;
  }
}
