/** Structs with the same fields, as maneuvers of one record. */
import { indexOfName, matchesPattern, unknownName } from '../../../base/names.ts';
import { missingValues } from '../../../signal/series.ts';
import { type Contents, lazyColumn, type Reading } from '../reader.ts';

interface Part {
  readonly name: string;
  read(): Contents;
}

export function oneAfterAnother(all: readonly Part[], reading: Reading): Contents {
  const partNames = all.map(({ name }) => name);
  const wanted = (reading.settings.maneuvers ?? '*')
    .split(/[,\s]+/)
    .filter(Boolean)
    .flatMap((pattern) => {
      const found = all.filter(({ name }) => matchesPattern(name, pattern));
      return found.length > 0 ? found : reading.fail(unknownName('maneuver', pattern, partNames));
    });
  const chosen = [...new Set(wanted)].map((part) => ({ name: part.name, ...part.read() }));
  if (chosen.length === 0) reading.fail('maneuvers= names none.');
  let count = 0;
  const parts = chosen.map(({ name, time }) => ({ name, first: (count += time.length) - time.length }));
  reading.checkSize(count, chosen[0].columns.length);
  const stacked = (pieceOf: (contents: Contents) => Float64Array | undefined) => {
    const whole = missingValues(count);
    chosen.forEach((contents, i) => whole.set(pieceOf(contents) ?? [], parts[i].first));
    return whole;
  };
  const columns = chosen[0].columns.map(({ name, unit }) =>
    lazyColumn(name, unit, () => stacked(({ columns }) => columns[indexOfName(columns, name)]?.values())),
  );
  return { time: stacked(({ time }) => time), columns, parts, partNames };
}
