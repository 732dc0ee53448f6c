/** Which steps to take between samples. A plan stays fixed while the parameters move, so that the cost is smooth. */
import type { MethodName } from './methods.ts';

/** By the sample that it follows, where each step of an interval ends, as fractions. Any other interval is one step. */
export type Mesh = Map<number, readonly number[]>;

export interface StepPlan {
  readonly method: MethodName;
  readonly endsAtSwitches: boolean;
  /** By the first sample of the window. */
  readonly meshes: ReadonlyMap<number, Mesh> | null;
  /** Each step of the mesh is cut into this many. */
  readonly splits: number;
}

const WHOLE = [1];

export const isOneStepEach = ({ meshes, splits }: StepPlan): boolean => meshes === null && splits === 1;

export const halved = (plan: StepPlan): StepPlan => ({ ...plan, splits: 2 * plan.splits });

/**
 * Well above the error that a plan's steps were chosen for. A stiff solution can jump at a moment that moves with the
 * parameters, and a step that meets such a jump unprepared must be cut up, whatever the plan says.
 */
export const grossErrorOf = ({ splits }: StepPlan): number => Math.max(2e-3 * (2 / splits) ** 4, 1e-10);

/** For a window: where the steps after each sample end, as fractions of the way to the next. */
export function stepEndsIn({ meshes, splits }: StepPlan, firstSample: number): (sample: number) => readonly number[] {
  const mesh = meshes?.get(firstSample);
  function split(ends: readonly number[]): number[] {
    const finer: number[] = [];
    for (let i = 0; i < ends.length; i++)
      for (let k = 1; k <= splits; k++) finer.push(timeAt(i === 0 ? 0 : ends[i - 1], ends[i], k / splits));
    return finer;
  }
  const even = split(WHOLE);
  return (sample) => {
    const ends = mesh?.get(sample);
    return ends ? split(ends) : even;
  };
}

export function countSteps({ meshes, splits }: StepPlan, intervalCount: number): number {
  let count = intervalCount;
  for (const mesh of meshes?.values() ?? []) for (const ends of mesh.values()) count += ends.length - 1;
  return count * splits;
}

/** Exactly `to` at a fraction of 1. */
export const timeAt = (from: number, to: number, fraction: number): number =>
  fraction === 1 ? to : from + fraction * (to - from);
