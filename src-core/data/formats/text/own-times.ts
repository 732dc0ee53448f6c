/** Tables in which each group of signals follows a time column of its own, as in `time, alpha, time, q`. */
import { keyOf } from '../../../base/names.ts';
import { tabulate } from '../../../signal/series.ts';
import type { Column } from '../../recording.ts';
import { lazyColumn, type Reading } from '../reader.ts';
import type { Stream } from '../streams.ts';
import { inSeconds } from '../time-column.ts';

/** The groups, if the name of the first column comes again over other times; else none. */
export function streamsWithOwnTimes(columns: readonly Column[], reading: Reading): Stream[] {
  const starts = [...columns.keys()].filter((index) => keyOf(columns[index].name) === keyOf(columns[0].name));
  const first = columns[0].values();
  const differs = (index: number) => columns[index].values().some((now, row) => !Object.is(now, first[row]));
  if (!starts.slice(1).some(differs)) return [];
  return starts.map((start, group) => {
    const time = inSeconds(columns[start], reading);
    // A group with fewer samples leaves its cells empty.
    const rows = Uint32Array.from(time.keys()).filter((row) => !Number.isNaN(time[row]));
    const timed = (values: Float64Array) => tabulate(rows.length, (sample) => values[rows[sample]]);
    return {
      name: `the time in column ${start + 1}`,
      time: timed(time),
      columns: columns
        .slice(start + 1, starts[group + 1])
        .map((column) => lazyColumn(column.name, column.unit, () => timed(column.values()))),
    };
  });
}
