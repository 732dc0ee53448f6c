/** What the readers have in common. */
import { replaceControls } from '../../base/characters.ts';
import { isBadInput, UserError } from '../../base/errors.ts';
import { LIMITS } from '../../base/limits.ts';
import { keyOf } from '../../base/names.ts';
import type { Progress } from '../../base/progress.ts';
import { listed } from '../../base/wording.ts';
import { tabulate } from '../../signal/series.ts';
import { readCommand } from '../maneuvers.ts';
import type { ByteSource, Column, Recording } from '../recording.ts';
import type { Settings } from './options.ts';

/** 4 GB in memory. A small compressed file could otherwise ask for any amount. */
const MOST_VALUES = 500_000_000;

const MOST_NAMED_FAULTS = 5;

/** A table that says nothing of time. */
export class NoTime extends UserError {}

export interface Midnight {
  /** Days since 1970, by either order of day and month. NaN if there is no such date, or none is given. */
  readonly dmy: number;
  readonly mdy: number;
  /** Seconds ahead of UTC, if the stamps say. */
  readonly zone: number | undefined;
}

/** One file being read: its bytes, what the user said of it, and the way back to the user. */
export class Reading {
  /** Found along with the time. */
  isFrequencyTable = false;
  readonly source: ByteSource;
  readonly settings: Settings;
  readonly progress: Progress;
  readonly warnings: string[] = [];
  /** The faults of the parts that were skipped. */
  readonly faults: string[] = [];
  /** Where the times are stamps: the midnight from which they count. */
  midnight: Midnight | undefined;
  /** Whether the time is a bare number, which was taken for seconds. */
  isTimeUnitAssumed = false;

  constructor(source: ByteSource, settings: Settings, progress: Progress) {
    this.source = source;
    this.settings = settings;
    this.progress = progress;
  }

  wholeFile(): Uint8Array {
    return this.source.read(0, this.source.size);
  }

  /** The command that reads this file with an option. */
  command(option: string): string {
    return readCommand(this.source.name, option);
  }

  warn(message: string, line?: number): void {
    this.warnings.push(this.placed(message, line));
  }

  fail(message: string, line?: number): never {
    throw new UserError(this.placed(message, line));
  }

  checkSize(samples: number, signals: number): void {
    if (samples > LIMITS.samples) this.failTooManySamples();
    if (signals > LIMITS.signals) this.fail(`more signals than the limit of ${LIMITS.signals}; export fewer.`);
    if (samples * signals > MOST_VALUES) this.fail(`more values than the limit of ${MOST_VALUES}; export fewer.`);
  }

  /** For a table of so many signals. */
  mostSamples(signals: number): number {
    return Math.min(LIMITS.samples, MOST_VALUES / signals);
  }

  failTooManySamples(): never {
    return this.fail(`more samples than the limit of ${LIMITS.samples}; split the file.`);
  }

  /** Work on one part of a file. If that part is faulty it is named and skipped, and the result is undefined. */
  async skippingFaults<Result>(name: string, work: () => Promise<Result>): Promise<Result | undefined> {
    try {
      return await work();
    } catch (error) {
      if (!isBadInput(error)) throw error;

      const part = replaceControls(name, '?').slice(0, 80);
      const reason = error.message.slice(this.source.name.length + 2).replace('the file is damaged', 'it is damaged');
      this.faults.push(`${part}: ${reason}`);
      if (this.faults.length <= MOST_NAMED_FAULTS) this.warn(`skipped ${part}: ${reason}`);
      return undefined;
    }
  }

  /** Says that a file ends inside a record. What comes before is read. */
  warnCutShort(): void {
    this.warn('the file is cut short, and is read up to the cut.');
  }

  private placed(message: string, line?: number): string {
    return `${this.source.name}${line === undefined ? '' : `, line ${line}`}: ${message}`;
  }
}

/** What a reader finds. Times may still be missing, and names need not be unique. */
export type Contents = Pick<Recording, 'time' | 'columns'> &
  Partial<Pick<Recording, 'locate' | 'parts' | 'partNames' | 'isResampled'>> & {
    readonly sideBySide?: (reading: Reading) => Contents;
  };
export type Reader = (reading: Reading) => Contents | Promise<Contents>;

/** The same column with its values changed, on first use. */
export function changedColumn(column: Column, change: (values: Float64Array) => Float64Array): Column {
  const { name, unit, filteredValues } = column;
  return {
    ...column,
    ...lazyColumn(name, unit, () => change(column.values())),
    filteredValues: filteredValues && lazyColumn(name, unit, () => change(filteredValues())).values,
  };
}

/** The same column at other samples. */
export function pickedColumn(column: Column, chosen: ArrayLike<number>): Column {
  const { realSamples } = column;
  const picked = (all: Uint8Array) => Uint8Array.from(chosen, (sample) => all[sample]);
  return {
    ...changedColumn(column, (all) => tabulate(chosen.length, (sample) => all[chosen[sample]])),
    realSamples: realSamples && (() => picked(realSamples())),
  };
}

export function lazyColumn(name: string, unit: string, make: () => Float64Array): Column {
  let values: Float64Array | undefined;
  return { name, unit, values: () => (values ??= make()) };
}

/** Gives every column a name of its own that a mapping can quote. A repeated name gets _2, _3 and so on. */
export function nameColumns(columns: readonly Column[], reading: Reading): Column[] {
  const clean = (text: string) => replaceControls(text, ' ').replace(/\s+/g, ' ').replaceAll('"', "'").trim();
  const names = columns.map((column, index) => clean(column.name) || `column${index + 1}`);
  const taken = new Set(names.map(keyOf));
  const uses = new Map<string, number>();
  const renamed: string[] = [];
  const named = columns.map((column, index) => {
    let name = names[index];
    const key = keyOf(name);
    let use = (uses.get(key) ?? 0) + 1;
    if (use > 1) {
      while (taken.has(`${key}_${use}`)) use++;
      renamed.push((name = `${name}_${use}`));
    }
    uses.set(key, use);
    return { ...column, name, unit: clean(column.unit) };
  });
  if (renamed.length > 0) {
    reading.warn(`columns share a name, so the first keeps it and the later became ${listed(renamed, 'and', 6)}.`);
  }
  return named;
}

/** Bytes as characters, one each: for the keywords and names of binary formats. */
export function byteText(bytes: Uint8Array, start = 0, length = bytes.length): string {
  let text = '';
  for (const byte of bytes.subarray(start, start + length)) text += String.fromCharCode(byte);
  return text;
}
