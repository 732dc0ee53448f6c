/** Sets several files side by side: by their times, or row by row where they have none or the same. */
import { isBadInput, UserError } from '../../base/errors.ts';
import { nameOf, stemOf } from '../../base/file-names.ts';
import { LIMITS } from '../../base/limits.ts';
import { keyOf } from '../../base/names.ts';
import type { Progress } from '../../base/progress.ts';
import { counted, listed, quoted } from '../../base/wording.ts';
import { quoteWord } from '../../base/words.ts';
import type { ByteSource, Column, ReadOptions, Recording } from '../recording.ts';
import { readContents, recordingFrom } from './index.ts';
import { checkClocks, type Clock, onClockOf } from './join-clocks.ts';
import { checkOptions, type Settings } from './options.ts';
import { byteText, type Contents, nameColumns, NoTime, Reading } from './reader.ts';
import { mergeStreams } from './streams.ts';
import { timeRank } from './time-column.ts';

interface Part extends Contents, Clock {
  readonly isTimed: boolean;
  /** Whether ulog2csv wrote it. */
  readonly isTopic: boolean;
}

export async function readJoined(
  sources: readonly ByteSource[],
  options: ReadOptions,
  progress: Progress,
): Promise<Recording> {
  const settings = checkOptions(options);
  const reading = new Reading(sources[0], settings, progress);
  if (sources.reduce((sum, { size }) => sum + size, 0) > LIMITS.dataFileBytes)
    reading.fail('together the files are larger than the limit of 2 GiB.');
  const parts: Part[] = [];
  const notes = new Map<string, string>();
  for (const [index, source] of sources.entries()) {
    const { part, warnings } = await readPart(source, settings, (fraction) =>
      progress((index + fraction) / sources.length),
    );
    const first = parts.find(({ midnight }) => midnight);
    parts.push(first ? { ...part, time: onClockOf(first, part, settings) } : part);
    // Files of one set mostly have the same faults, so each kind of warning is given once.
    for (const warning of warnings) {
      const kind = warning.replaceAll(source.name, '').replace(/[\d.]+/g, '');
      if (!notes.has(kind)) notes.set(kind, warning);
    }
  }
  reading.warnings.push(...notes.values());
  return recordingFrom(joined(withOwnNames(parts), reading), 'joined', reading);
}

async function readPart(source: ByteSource, settings: Settings, progress: Progress) {
  // ulog2csv counts microseconds, also in a topic that is too slow or short to show it.
  const isTopic = TOPIC_FILE.test(source.name) && byteText(source.read(0, 10)) === 'timestamp,';
  const read = async (own: Settings, isTimed: boolean) => {
    const reading = new Reading(source, own, progress);
    const { contents } = await readContents(reading);
    if (reading.isFrequencyTable) reading.fail('it is a frequency response, which has no time to join by.');
    const { midnight, isTimeUnitAssumed, warnings } = reading;
    const part: Part = { ...contents, file: source.name, isTimed, isTopic, midnight, isTimeUnitAssumed };
    return { part, warnings };
  };
  const timed = { ...settings, rate: undefined, timeunit: settings.timeunit ?? (isTopic ? 1e-6 : undefined) };
  try {
    return await read(timed, true);
  } catch (error) {
    const lacksNamedTime = isBadInput(error) && settings.time !== undefined && error.message.includes('time column');
    if (!(error instanceof NoTime || lacksNamedTime)) throw error;
  }
  const untimed = await read({ ...settings, time: undefined, rate: 1 }, false);
  return isTimeChannel(untimed.part, settings) ? read({ ...timed, time: '1' }, true) : untimed;
}

/** A file of one column goes by its own name, so `time.txt` is the time whatever its heading. */
function isTimeChannel({ file, columns }: Part, { time }: Settings): boolean {
  if (columns.length !== 1) return false;
  const name = stemOf(nameOf(file));
  if (time !== undefined) return [name, nameOf(file)].some((each) => keyOf(each) === keyOf(time));
  return timeRank({ name, unit: columns[0].unit }) < Infinity && rises(columns[0]);
}

function rises(column: Column): boolean {
  const values = column.values();
  return values.length > 2 && values.every((value, sample) => !(value <= values[sample - 1]));
}

function refuseUntimed(parts: readonly Part[], reading: Reading): never {
  const { time } = reading.settings;
  const fault = time === undefined ? 'None of the files has a time' : `No file or column is named ${quoted(time)}`;
  const rising = parts.flatMap(({ file, columns }) =>
    columns.length === 1 && rises(columns[0]) ? `time=${quoteWord(stemOf(nameOf(file)))}` : [],
  );
  const choice = rising.length > 0 ? listed(rising, 'or', 4) : 'time=NAME';
  throw new UserError(`${fault}; add ${choice} if that is the time, or else give the sample rate with rate=HZ.`);
}

const TOPIC_FILE = /_\d+\.csv$/i;

/** A column keeps its name unless another file has it too. ulog2csv's are named as in the log, so that its preset fits. */
function withOwnNames(parts: readonly Part[]): Part[] {
  const stems = parts.map(({ file }) => stemOf(nameOf(file)));
  const areTopics = parts.every(({ file, isTimed }) => isTimed && TOPIC_FILE.test(file));
  let prefix = areTopics ? stems[0].replace(/_\d+$/, '') : '';
  while (prefix && !(prefix.endsWith('_') && stems.every((stem) => stem.startsWith(prefix))))
    prefix = prefix.slice(0, -1);
  const uses = new Map<string, number>();
  for (const { name } of parts.flatMap(({ columns }) => columns))
    uses.set(keyOf(name), (uses.get(keyOf(name)) ?? 0) + 1);
  return parts.map((part, index) => {
    const stem = areTopics
      ? stems[index]
          .slice(prefix.length)
          .replace(/_(\d+)$/, (_, instance: string) => (instance === '0' ? '' : `[${instance}]`))
      : stems[index];
    const renamed = (column: Column): Column => {
      const [isShared, isAlone] = [uses.get(keyOf(column.name)) !== 1, part.columns.length === 1 && !areTopics];
      if (isAlone)
        return isShared || column.name === 'column1' ? { ...column, name: stem } : { ...column, alias: stem };
      const long = `${stem}.${column.name}`;
      return isShared || areTopics
        ? { ...column, name: long, alias: isShared ? undefined : column.name }
        : { ...column, alias: long };
    };
    return { ...part, columns: part.columns.map(renamed) };
  });
}

function joined(parts: readonly Part[], reading: Reading): Contents {
  const { rate } = reading.settings;
  const timed = parts.filter(({ isTimed }) => isTimed);
  const clocks = timed.filter((part) => timed.find((other) => isSameTime(other.time, part.time)) === part);
  if (clocks.length === 0 && rate === undefined) refuseUntimed(parts, reading);
  const leaders = clocks.length > 0 ? clocks : parts.slice(0, 1);
  const leaderOf = (part: Part): Part => {
    const fitting = leaders.filter(({ time }) =>
      part.isTimed ? isSameTime(time, part.time) : time.length === part.time.length,
    );
    if (fitting.length === 1) return fitting[0];
    const others = listed(
      (fitting.length > 0 ? fitting : leaders).map(({ file, time }) => `${file} has ${time.length}`),
      'and',
      3,
    );
    const cure = fitting.length > 1 ? '; say which holds its time with time=NAME' : '';
    throw new UserError(
      `${part.file} has no time and ${counted(part.time.length, 'row')}, while ${others}, so its rows cannot be placed${cure}.`,
    );
  };
  const owners = parts.map(leaderOf);
  const streams = leaders.map((leader) => ({
    ...leader,
    name: leader.file,
    columns: parts.filter((_, i) => owners[i] === leader).flatMap(({ columns }) => columns),
  }));
  if (streams.length > 1) {
    // The topics of one log are on one clock, whenever each was written.
    if (!leaders.every(({ isTopic }) => isTopic)) checkClocks(leaders);
    return mergeStreams(streams, reading);
  }
  const [{ time, columns, locate }] = streams;
  reading.checkSize(time.length, columns.length);
  return {
    time: rate === undefined ? time : time.map((_, sample) => sample / rate),
    columns: nameColumns(columns, reading),
    ...(locate && { locate }),
  };
}

const isSameTime = (a: Float64Array, b: Float64Array): boolean =>
  a.length === b.length && a.every((now, sample) => Object.is(now, b[sample]));
