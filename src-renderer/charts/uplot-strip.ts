/** The one place that knows uPlot. It draws decimated points; zoom, cursor and the time axis belong to the stack. */
import uPlot from 'uplot';
import 'uplot/dist/uPlot.min.css';
import { inDrawingOrder, type Series } from '../../src-core/charts/figure.ts';
import { heightShare, roundTicks, tickLabels, type Interval } from '../../src-core/charts/scale.ts';

/** Pixels left and right of the plotting area. */
export const AXIS_WIDTH = 50;
export const RIGHT_MARGIN = 14;
const TICK_SPACING = 21;

export interface StripStyle {
  readonly pens: readonly { readonly color: string; readonly role: Series['role'] }[];
  readonly grid: string;
  readonly text: string;
}

export interface StripFrame {
  readonly width: number;
  readonly height: number;
  readonly visible: Interval;
  readonly timeTicks: number[];
  readonly range: Interval;
  readonly positions: Float64Array;
  readonly points: readonly Float64Array[];
}

/** uPlot wants null for a gap: a NaN breaks the chart. */
function withGaps(points: Float64Array, range: Interval): (number | null)[] {
  const held = (value: number) => range.max - heightShare(value, range) * (range.max - range.min);
  return Array.from(points, (value) => (Number.isNaN(value) ? null : held(value)));
}

/** A sample between two gaps has no line, so it needs a dot. */
function loneSamples({ data }: uPlot, series: number): number[] | null {
  const values = data[series];
  const lone: number[] = [];
  for (let index = 0; index < values.length; index++) {
    if (values[index] !== null && (values[index - 1] ?? values[index + 1] ?? null) === null) lone.push(index);
  }
  return lone.length > 0 ? lone : null;
}

export class StripCanvas {
  private readonly plot: uPlot;
  private readonly pens: StripStyle['pens'];
  private frame: StripFrame;

  constructor(parent: HTMLElement, { pens, grid, text }: StripStyle, frame: StripFrame) {
    this.pens = pens;
    this.frame = frame;
    const lines = { stroke: grid, width: 1 };
    const options: uPlot.Options = {
      width: frame.width,
      height: frame.height,
      padding: [4, RIGHT_MARGIN, 4, 0],
      legend: { show: false },
      cursor: { show: false },
      scales: {
        x: { time: false, range: () => [this.frame.visible.min, this.frame.visible.max] },
        y: { range: () => [this.frame.range.min, this.frame.range.max] },
      },
      axes: [
        { size: 0, grid: lines, ticks: { show: false }, splits: () => this.frame.timeTicks, values: () => [] },
        {
          size: AXIS_WIDTH,
          gap: 5,
          stroke: text,
          font: `10.5px ${getComputedStyle(parent).fontFamily}`,
          grid: lines,
          ticks: { show: false },
          splits: () => roundTicks(this.frame.range, Math.min(8, this.frame.height / TICK_SPACING)),
          values: (_plot, ticks) => tickLabels(ticks),
        },
      ],
      series: [
        {},
        ...inDrawingOrder(pens, pens).map(({ color, role }) => ({
          stroke: color,
          width: role === 'computed' ? 1.5 : 1.25,
          pxAlign: 0,
          dash: role === 'computed' ? [6 * devicePixelRatio, 3 * devicePixelRatio] : undefined,
          points: { show: false, filter: loneSamples, size: 3, width: 0, fill: color },
        })),
      ],
    };
    this.plot = new uPlot(options, this.data(), parent);
  }

  draw(frame: StripFrame): void {
    this.frame = frame;
    if (frame.width !== this.plot.width || frame.height !== this.plot.height) this.plot.setSize(frame);
    this.plot.setData(this.data());
  }

  destroy(): void {
    this.plot.destroy();
  }

  private data(): uPlot.AlignedData {
    const { positions, points, range } = this.frame;
    return [positions, ...inDrawingOrder(points, this.pens).map((values) => withGaps(values, range))];
  }
}
