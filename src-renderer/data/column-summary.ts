import { extremes } from '../../src-core/charts/decimate.ts';

export const SKETCH_WIDTH = 96;
export const SKETCH_HEIGHT = 16;

/** What the preview keeps of a column, so that the samples themselves can be let go. */
export interface ColumnSummary {
  readonly min: number;
  readonly max: number;
  readonly missingCount: number;
  /** An SVG path through the extremes of each pixel's samples. */
  readonly sketch: string;
}

export function summarize(values: Float64Array): ColumnSummary {
  const { min, max } = extremes(values, { first: 0, last: values.length - 1 });
  const yOf = (value: number) => (1 + (SKETCH_HEIGHT - 2) * (max > min ? (max - value) / (max - min) : 0.5)).toFixed(1);
  const points: string[] = [];
  for (let x = 0; x < SKETCH_WIDTH; x++) {
    const [first, end] = [x, x + 1].map((edge) => Math.floor((edge * values.length) / SKETCH_WIDTH));
    const part = extremes(values, { first, last: end - 1 });
    if (part.min <= part.max) points.push(`${x} ${yOf(part.min)}V${yOf(part.max)}`);
  }
  const missingCount = values.reduce((count, value) => count + Number(!Number.isFinite(value)), 0);
  return { min, max, missingCount, sketch: points.length > 0 ? `M${points.join('L')}` : '' };
}
