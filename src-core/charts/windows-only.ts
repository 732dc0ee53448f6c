/** A figure cut down to its windows, which then stand side by side as maneuvers do. */
import { partOf, type SampleRange } from '../signal/series.ts';
import { countSamples } from '../status/windows.ts';
import type { Figure } from './figure.ts';
import { maneuverName } from './time-axis.ts';

/** Windows that cover less than this share of the record are hard to judge on its whole axis. */
const LEAST_SHARE = 0.5;

export const areWindowsSlivers = (windows: readonly SampleRange[], sampleCount: number): boolean =>
  countSamples(windows) < LEAST_SHARE * sampleCount;

function cutToWindows(values: Float64Array, windows: readonly SampleRange[]): Float64Array {
  const cut = new Float64Array(countSamples(windows));
  placesOfWindows(windows).forEach(({ first }, i) => cut.set(partOf(values, windows[i]), first));
  return cut;
}

/** Where each window lies after the cut. */
function placesOfWindows(windows: readonly SampleRange[]): SampleRange[] {
  let first = 0;
  return windows.map((window) => ({ first, last: (first += countSamples([window])) - 1 }));
}

/** Where a sample lies after the cut; undefined if no window holds it. */
export function placeAfterCut(sample: number, windows: readonly SampleRange[]): number | undefined {
  const i = windows.findIndex(({ first, last }) => sample >= first && sample <= last);
  return i < 0 ? undefined : placesOfWindows(windows)[i].first + sample - windows[i].first;
}

export const windowsOnly = ({ title, time, maneuvers, windows, strips }: Figure): Figure => ({
  title,
  time: cutToWindows(time, windows),
  windows: [],
  spanName: 'window',
  maneuvers: placesOfWindows(windows).map((place, i) => {
    const { first } = windows[i];
    const own = maneuvers.findLastIndex((each) => each.first <= first);
    return { ...place, origin: time[first] - time[maneuvers[own]?.first ?? 0], name: maneuverName(maneuvers, own) };
  }),
  strips: strips.map((strip) => ({
    ...strip,
    series: strip.series.map((series) => ({ ...series, values: cutToWindows(series.values, windows) })),
  })),
});
