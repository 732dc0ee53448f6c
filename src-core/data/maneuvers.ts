import { formatNumber } from '../base/numbers.ts';
import { counted } from '../base/wording.ts';
import { quoteWord } from '../base/words.ts';
import { type SampleRange, splitAt, usualStep } from '../signal/series.ts';
import type { Recording } from './recording.ts';

/** `read FILE key=value`, as the user would type it. */
export const readCommand = (file: string, option: string): string => `read ${quoteWord(file)} ${option}`;

/** A maneuver starts where time does not rise, or rises by more than `gap` and its rounding. */
export function splitManeuvers({ time, parts = [], hasReplicates }: Recording, gap: number): SampleRange[] {
  const namedStarts = new Set(parts.map(({ first }) => first));
  return splitAt(time.length, (sample) => {
    const step = time[sample] - time[sample - 1];
    if (namedStarts.has(sample)) return true;
    return !(
      (step > 0 || (hasReplicates && step === 0)) &&
      step <= gap * (1 + 1e-6) + 4 * Number.EPSILON * Math.abs(time[sample])
    );
  });
}

/** Samples whose time is out of line, while the samples on either side agree with each other. */
export function findWildTimes(time: Float64Array): number[] {
  const step = usualStep(time);
  const last = time.length - 1;
  const follows = (a: number, b: number) => time[b] > time[a] && time[b] - time[a] <= 5 * step * (b - a);
  const isFar = (a: number, b: number) => time[b] < time[a] || time[b] - time[a] > 1000 * step;
  const wild: number[] = [];
  if (last < 3) return wild;
  if (isFar(0, 1) && follows(1, 2)) wild.push(0);
  for (let sample = 1; sample < last; sample++) {
    const isOutOfLine = time[sample] < time[sample - 1] || time[sample] > time[sample + 1];
    if (isOutOfLine && wild.at(-1) !== sample - 1 && follows(sample - 1, sample + 1)) wild.push(sample);
  }
  if (isFar(last - 1, last) && follows(last - 2, last - 1)) wild.push(last);
  return wild;
}

/** Avionics stamp a steady stream with a clock of whole seconds, which then repeats one or skips one. */
function rateBehindWholeSeconds(time: Float64Array): number | undefined {
  let [seconds, steps] = [0, 0];
  for (let sample = 1; sample < time.length; sample++) {
    const step = time[sample] - time[sample - 1];
    if (step >= 0 && step <= 3 && Math.abs(step - Math.round(step)) < 1e-6)
      [seconds, steps] = [seconds + step, steps + 1];
  }
  return steps > 0.98 * (time.length - 1) && seconds >= FEWEST_SAMPLES
    ? Math.max(Math.round(steps / seconds), 1)
    : undefined;
}

/** Maneuvers that average fewer samples than this are more likely a fault of the time column. */
const FEWEST_SAMPLES = 10;
const MOST_LIKELY_MANEUVERS = 50;

/** Reports the splits that look like faults, each kind once, with its first place and its remedy. */
export function reportSplits(recording: Recording, maneuvers: readonly SampleRange[], gap: number): string[] {
  if (maneuvers.length < 2) return [];
  const { file, time } = recording;
  const starts = maneuvers
    .slice(1)
    .map(({ first }) => first)
    .filter((first) => !recording.parts?.some((part) => part.first === first));
  const allWild = findWildTimes(time);
  const nearWild = new Set(allWild.flatMap((sample) => [sample, sample + 1]));
  const startSet = new Set(starts);
  const wild = allWild.filter((sample) => startSet.has(sample) || startSet.has(sample + 1));
  const others = starts.filter((sample) => !nearWild.has(sample));
  const repeats = others.filter((sample) => time[sample] === time[sample - 1]);
  const jumps = others.filter((sample) => time[sample] > time[sample - 1]);
  const reversals = others.filter((sample) => time[sample] < time[sample - 1]);
  const areMany = ({ length }: number[]) =>
    length >= MOST_LIKELY_MANEUVERS || (length > 1 && time.length / length < FEWEST_SAMPLES);

  const warnings: string[] = [];
  const report = (samples: number[], fault: string, remedy: string) => {
    const [first] = samples;
    const more = samples.length > 1 ? ` (and ${counted(samples.length - 1, 'more time')})` : '';
    const result = `the file falls into ${maneuvers.length} maneuvers`;
    const place = `${file}, ${recording.locate(first)}`;
    warnings.push(`${place}: time ${formatNumber(time[first], 12)} ${fault}${more}, so ${result}; ${remedy}.`);
  };
  const use = (option: string) => `use ${readCommand(file, option)}`;
  const rate = repeats.length > 0 ? rateBehindWholeSeconds(time) : undefined;
  if (rate !== undefined) {
    const replicates = rate > 1 ? '; if they are several measurements of one moment, use repeats=replicates' : '';
    report(
      repeats,
      'is repeated',
      `it is stamped in whole seconds, so ${use(`rate=${rate}`)} to count time anew${replicates}`,
    );
    return warnings;
  }
  if (repeats.length > 0)
    report(
      repeats,
      'is repeated',
      `${use('repeats=drop')}, or repeats=replicates to keep them all, or rate=HZ to count time anew`,
    );
  if (wild.length > 0) report(wild, 'is out of line with its neighbors', `correct it, or ${use('wild=drop')}`);
  if (areMany(jumps)) {
    const step = formatNumber(time[jumps[0]] - time[jumps[0] - 1]);
    const remedy = `for a slow process use set gap SECONDS, and if time is not in seconds ${use('timeunit=ms')}`;
    report(jumps, `comes ${step} s after the last, over the gap of ${formatNumber(gap)} s`, remedy);
  }
  if (areMany(reversals)) report(reversals, 'runs backward', `${use('order=time')} to sort the rows, or time=COLUMN`);
  return warnings;
}
