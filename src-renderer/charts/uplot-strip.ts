/** The one place that knows uPlot. It draws decimated points; zoom, cursor and the time axis belong to the stack. */
import './valid-language.ts';
import uPlot from 'uplot';
import 'uplot/dist/uPlot.min.css';
import { inDrawingOrder, type Series } from '../../src-core/charts/figure.ts';
import { heightShare, roundTicks, tickLabels, type Interval } from '../../src-core/charts/scale.ts';

/** Pixels left and right of the plotting area. */
export const AXIS_WIDTH = 50;
export const RIGHT_MARGIN = 14;
const TICK_SPACING = 21;
const DASH = [6, 3];
/** The length of a line, in widths of its chart, beyond which it fills an area. */
const DENSE_LENGTH = 12;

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
  const values: (number | null)[] = [];
  for (const value of points) {
    values.push(Number.isNaN(value) ? null : range.max - heightShare(value, range) * (range.max - range.min));
  }
  return values;
}

/** In a line that fills an area, neither dashes nor thickness can be seen, and both take long to paint. */
function isDense(points: Float64Array, { range, width, height }: StripFrame): boolean {
  let travel = 0;
  const shareAt = (index: number) => Math.min(Math.max(heightShare(points[index], range), 0), 1);
  for (let index = 1; index < points.length; index++) travel += Math.abs(shareAt(index) - shareAt(index - 1)) || 0;
  return travel * height > DENSE_LENGTH * width;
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

function penOptions({ color, role }: StripStyle['pens'][number]): uPlot.Series {
  if (role === 'wild')
    return { stroke: color, paths: () => null, points: { show: true, size: 7, width: 1.5, fill: 'transparent' } };
  return { stroke: color, pxAlign: 0, points: { show: false, filter: loneSamples, size: 3, width: 0, fill: color } };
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
          // A whole number, since uPlot scales only the digits next to the unit.
          font: `11px ${getComputedStyle(parent).fontFamily}`,
          grid: lines,
          ticks: { show: false },
          splits: () => roundTicks(this.frame.range, Math.min(8, this.frame.height / TICK_SPACING)),
          values: (_plot, ticks) => tickLabels(ticks),
        },
      ],
      series: [{}, ...inDrawingOrder(pens, pens).map(penOptions)],
      // A band is drawn first.
      bands: pens
        .flatMap(({ role, color }) => (role === 'band' ? { series: [1, 2] as [number, number], fill: color } : []))
        .slice(0, 1),
    };
    this.plot = new uPlot(options, [[], ...pens.map(() => [])], parent);
  }

  draw(frame: StripFrame): void {
    const { plot, pens } = this;
    const points = inDrawingOrder(frame.points, pens);
    this.frame = frame;
    inDrawingOrder(pens, pens).forEach(({ role }, index) => {
      const line = plot.series[index + 1];
      const isPlain = isDense(points[index], frame);
      line.width = isPlain || role === 'band' ? 1 / devicePixelRatio : role === 'computed' ? 1.5 : 1.25;
      line.dash = role === 'computed' && !isPlain ? DASH.map((pixels) => pixels * devicePixelRatio) : [];
    });
    if (frame.width !== plot.width || frame.height !== plot.height) plot.setSize(frame);
    plot.setData([frame.positions, ...points.map((values) => withGaps(values, frame.range))]);
  }

  destroy(): void {
    this.plot.destroy();
  }
}
