import { formatNumber } from '../../base/numbers.ts';
import { counted } from '../../base/wording.ts';
import { tabulate } from '../../signal/series.ts';
import { findWildTimes } from '../maneuvers.ts';
import { changedColumn, type Contents, pickedColumn, type Reading } from './reader.ts';

type Samples = Contents & Required<Pick<Contents, 'locate'>>;

/** Makes missing the number that the user says stands for no value. */
export function withoutFillValue(contents: Contents, { settings: { missing } }: Reading): Contents {
  if (missing === undefined) return contents;
  const isFill = (value: number) => value === missing || value === Math.fround(missing);
  const columns = contents.columns.map((column) =>
    changedColumn(column, (values) => values.map((value) => (isFill(value) ? NaN : value))),
  );
  return { ...contents, columns };
}

/** Leaves out the samples that have no time, and then sorts, drops and crops as the read options ask. */
export function mendTime(contents: Contents, reading: Reading): Samples {
  const { order, wild, repeats, from = -Infinity, to = Infinity } = reading.settings;
  let samples: Samples = { locate: (sample) => `sample ${sample + 1}`, ...contents };

  const untimed = samples.time.findIndex((time) => !Number.isFinite(time));
  if (untimed >= 0) {
    const timed = keep(samples, (time) => Number.isFinite(time));
    const count = counted(samples.time.length - timed.time.length, 'sample');
    reading.warn(`left out ${count} with no time, the first at ${samples.locate(untimed)}.`);
    samples = timed;
  }
  if (samples.time.length === 0) reading.fail('there are no samples in it.');

  if (wild === 'drop') {
    const outOfLine = new Set(findWildTimes(samples.time));
    samples = keep(samples, (_, sample) => !outOfLine.has(sample));
  }
  if (order === 'time' && !samples.parts) {
    const { time } = samples;
    const sorted = Uint32Array.from(time.keys()).sort((a, b) => time[a] - time[b] || a - b);
    samples = select(samples, sorted);
  }
  const { time } = samples;
  if (repeats !== 'drop' && from === -Infinity && to === Infinity) return samples;
  samples = keep(
    samples,
    (now, sample) => now >= from && now <= to && !(repeats === 'drop' && now === time[sample - 1]),
  );
  if (samples.time.length > 0) return samples;
  const span = `${formatNumber(time[0], 10)} to ${formatNumber(time[time.length - 1], 10)} s`;
  return reading.fail(`no sample lies between from= and to=; its times run from ${span}.`);
}

function keep(samples: Samples, isKept: (time: number, sample: number) => boolean): Samples {
  const kept = Uint32Array.from(samples.time.keys()).filter((sample) => isKept(samples.time[sample], sample));
  return kept.length === samples.time.length ? samples : select(samples, kept);
}

function select(samples: Samples, chosen: Uint32Array): Samples {
  const { time, columns, locate, parts } = samples;
  return {
    ...samples,
    time: tabulate(chosen.length, (sample) => time[chosen[sample]]),
    columns: columns.map((column) => pickedColumn(column, chosen)),
    locate: (sample) => locate(chosen[sample]),
    parts: parts?.map(({ name, first }) => ({ name, first: chosen.findIndex((sample) => sample >= first) })),
  };
}
