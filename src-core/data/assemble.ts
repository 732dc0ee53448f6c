import { UserError } from '../base/errors.ts';
import { LIMITS } from '../base/limits.ts';
import { keyOf } from '../base/names.ts';
import { listed } from '../base/wording.ts';
import { missingValues, statisticsOf } from '../signal/series.ts';
import { frequencyTableOf } from './frequency-table.ts';
import { reportSplits, splitManeuvers } from './maneuvers.ts';
import { type Supplied, Supplier } from './mapping/supply.ts';
import type { Recording } from './recording.ts';
import type { Maneuver, Mapping, Signal, TimeHistory, WantedSignal } from './time-history.ts';

interface Part {
  readonly recording: Recording;
  /** Where its first sample stands in the whole. */
  readonly offset: number;
  readonly supplier: Supplier;
}

/**
 * The signals that a model wants, in its units, from one or more files. A signal comes from its mapping, else from the
 * column of its name, else is absent. `gap` is the longest step in time, in seconds, within a maneuver.
 */
export function assemble(
  recordings: readonly Recording[],
  wanted: readonly WantedSignal[],
  mappings: readonly Mapping[],
  gap: number,
): TimeHistory {
  const count = recordings.reduce((sum, { time }) => sum + time.length, 0);
  if (count > LIMITS.samples) {
    throw new UserError(`Together the files have ${count} samples, over the limit of ${LIMITS.samples}; read fewer.`);
  }
  const warnings: string[] = [];
  const maneuvers: Maneuver[] = [];
  const parts: Part[] = [];
  let offset = 0;
  for (const recording of recordings) {
    const ranges = splitManeuvers(recording, gap);
    warnings.push(...recording.warnings, ...reportSplits(recording, ranges, gap));
    for (const { first, last } of ranges) {
      const name = recording.parts?.findLast((part) => part.first >= 0 && part.first <= first)?.name;
      maneuvers.push({ first: first + offset, last: last + offset, file: recording.file, ...(name && { name }) });
    }
    parts.push({ recording, offset, supplier: new Supplier(recording, ranges, mappings, wanted) });
    offset += recording.time.length;
  }

  const found = wanted.flatMap((signal) => gather(signal, parts, count, warnings) ?? []);
  warnings.push(...parts.flatMap(({ supplier }) => supplier.warnings));
  const frequencyTable = frequencyTableOf(recordings);
  return {
    ...(frequencyTable && { frequencyTable }),
    time: join(parts, count, (index) => recordings[index].time),
    maneuvers,
    ...(recordings.some(({ isResampled }) => isResampled) && { isResampled: true }),
    signals: new Map(found.map(({ name, signal }) => [keyOf(name), signal])),
    warnings: [...new Set(warnings)],
  };
}

function gather(
  wanted: WantedSignal,
  parts: Part[],
  count: number,
  warnings: string[],
): (WantedSignal & { signal: Signal }) | undefined {
  const results = parts.map(({ supplier }) => supplier.supply(wanted));
  const pieces = results.map((result): Supplied | undefined => (result instanceof UserError ? undefined : result));
  const supplied = pieces.filter((piece) => piece !== undefined);
  if (supplied.length === 0) {
    const error = results.find((result) => result instanceof UserError);
    if (error) throw error;
    return undefined;
  }
  const lacking = parts.filter((_, index) => !pieces[index]).map(({ recording }) => recording.file);
  if (lacking.length > 0) warnings.push(`${wanted.name} is missing in ${listed(lacking)}, which cannot supply it.`);

  const values = join(parts, count, (index) => pieces[index]?.values);
  const source = [...new Set(supplied.map((piece) => piece.source))].join('; ');
  const hasKnownUnit = supplied.every((piece) => piece.hasKnownUnit);
  const realSamples = supplied.some((piece) => piece.realSamples) ? new Uint8Array(count).fill(1) : undefined;
  parts.forEach(({ offset }, index) => realSamples?.set(pieces[index]?.realSamples ?? [], offset));
  return {
    signal: {
      ...statisticsOf(values),
      source,
      expression: supplied[0].expression,
      hasKnownUnit,
      ...(realSamples && { realSamples }),
    },
    ...wanted,
  };
}

function join(parts: Part[], count: number, pieceAt: (index: number) => Float64Array | undefined): Float64Array {
  const only = parts.length === 1 ? pieceAt(0) : undefined;
  if (only) return only;
  const whole = missingValues(count);
  parts.forEach(({ offset }, index) => whole.set(pieceAt(index) ?? [], offset));
  return whole;
}
