import type { SampleRange } from '../signal/series.ts';
import type { Stretch } from './time-axis.ts';

export interface Series {
  readonly label: string;
  /** `wild` is drawn as marks, which do not stretch the scale: one beyond it stands at the edge. A `band` is two series: its top, then its foot. */
  readonly role: 'measured' | 'computed' | 'other' | 'wild' | 'band';
  /** One for each sample; NaN leaves a gap. */
  readonly values: Float64Array;
  /** Where the series of one strip may differ in it. The strip's unit then lists them. */
  readonly unit?: string;
}

/** One chart of a stack that shares a time axis. */
export interface Strip {
  readonly label: string;
  readonly unit: string;
  readonly series: readonly Series[];
}

export interface Figure {
  readonly title: string;
  readonly time: Float64Array;
  readonly maneuvers: readonly Stretch[];
  /** What the stretches in `maneuvers` are called, if they are something else. */
  readonly spanName?: string;
  readonly windows: readonly SampleRange[];
  readonly strips: readonly Strip[];
}

export interface Palette {
  readonly measured: string;
  readonly computed: string;
  readonly wild: string;
  readonly others: readonly string[];
}

/** From Okabe and Ito's colours, which people with any common colour blindness can tell apart. */
export const PAPER_PALETTE: Palette = {
  measured: '#0072b2',
  computed: '#d55e00',
  wild: '#c1121f',
  others: ['#4b5563', '#009e73', '#b8609a', '#c98a00', '#3aa0d8'],
};

/** One item for each series, reordered so that the computed trace lies on the measured one, and that on the rest. */
export function inDrawingOrder<Item>(items: readonly Item[], series: readonly Pick<Series, 'role'>[]): Item[] {
  return ['band', 'other', 'measured', 'computed', 'wild'].flatMap((role) =>
    items.filter((_, index) => series[index].role === role),
  );
}

/** In hexadecimal, after a colour's six digits. */
const BAND_OPACITY = '40';

/** A colour for each series of a strip. The second with the same role takes one of the other colours. */
export function seriesColors(series: readonly Pick<Series, 'role'>[], palette: Palette): string[] {
  let othersUsed = 0;
  return series.map(({ role }, index) =>
    role === 'band'
      ? `${palette.computed}${BAND_OPACITY}`
      : role !== 'other' && series.findIndex((other) => other.role === role) === index
        ? palette[role]
        : palette.others[othersUsed++ % palette.others.length],
  );
}
