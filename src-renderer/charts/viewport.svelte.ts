import type { Interval } from '../../src-core/charts/scale.ts';
import { layOutTime, type TimeAxis } from '../../src-core/charts/time-axis.ts';
import { confined } from '../../src-core/charts/zoom.ts';
import type { Figure } from '../../src-core/charts/figure.ts';
import { host } from '../host/host.svelte.ts';

export type Tool = 'zoom' | 'pan' | 'window';

const MOST_NAMED = 40;
const NO_DATA = { time: new Float64Array(0), maneuvers: [] };

/** The part of a record that a stack of charts shows. */
export class Viewport {
  readonly axis: TimeAxis;
  readonly visible: Interval;
  /** A zoom holds for one axis length, so other data start whole. */
  private zoom = $state.raw<{ range: Interval | null; length: number } | null>(null);

  constructor(measured: () => Pick<Figure, 'time' | 'maneuvers'> | null | undefined) {
    const record = $derived(measured() ?? NO_DATA);
    this.axis = $derived(layOutTime(record.time, record.maneuvers));
    this.visible = $derived((this.zoom?.length === this.axis.max && this.zoom.range) || this.axis);
  }

  get isZoomed(): boolean {
    return this.visible !== this.axis;
  }

  /** Null shows everything. */
  show(range: Interval | null): void {
    this.zoom = { range: range && confined(this.axis, range), length: this.axis.max };
  }

  /** Where a position is, from 0 at the left edge to 100 at the right. */
  percent(position: number): number {
    return (100 * (position - this.visible.min)) / (this.visible.max - this.visible.min);
  }

  /** The length of about one pixel. */
  get grain(): number {
    return (this.visible.max - this.visible.min) / 1000;
  }

  /** The indices of the intervals in sight; null if they are too many to name, until the user zooms in. */
  fewInSight(intervals: readonly Interval[]): number[] | null {
    const { min, max } = this.visible;
    const indices = [...intervals.keys()].filter((index) => intervals[index].max > min && intervals[index].min < max);
    return indices.length > MOST_NAMED ? null : indices;
  }

  /** Whether an interval is about a pixel wide, or more. */
  canBeSeen({ min, max }: Interval): boolean {
    return max - min > this.grain;
  }

  /** The CSS that places an element over the visible part of an interval; null if there is none. */
  placement({ min, max }: Interval): string | null {
    const [left, right] = [Math.max(this.percent(min), 0), Math.min(this.percent(max), 100)];
    return right > left ? `left: ${left}%; width: ${right - left}%` : null;
  }

  /** The position under the pointer, in an element as wide as the plots. */
  positionAt({ clientX }: MouseEvent, element: Element): number {
    const { left, width } = element.getBoundingClientRect();
    return this.visible.min + ((clientX - left) / width) * (this.visible.max - this.visible.min);
  }
}

/** The fit and the data show the same record, and keep one zoom between them. */
export const caseViewport = new Viewport(() => host.measured);
