/** A table of frequency, gain and phase, as an analyser or `bode` writes it. Its rows stand in for samples. */
import { lettersAndDigits } from '../base/characters.ts';
import { UserError } from '../base/errors.ts';
import type { Column, Recording } from './recording.ts';
import { withoutUnitSuffix } from './unit-suffix.ts';

/** One value for each row, in rad/s, dB and degrees; NaN where the file has none. */
export type FrequencyTable = Readonly<Record<Quantity, Float64Array>>;

type Quantity = 'frequency' | 'gain' | 'phase' | 'coherence' | 'gainBound' | 'phaseBound';
type Conversions = Readonly<Partial<Record<string, (value: number) => number>>>;

const same = (value: number) => value;
const times = (factor: number) => (value: number) => factor * value;
const toDecibels = (ratio: number) => 20 * Math.log10(ratio);
const spelt = (words: string, convert: (value: number) => number): Conversions =>
  Object.fromEntries(words.split(' ').map((word) => [word, convert]));
const ANGLES = { ...spelt('deg degs degree degrees', same), ...spelt('rad radian radians', times(180 / Math.PI)) };

/** Names and units are in lower case, with nothing but letters and digits. The first unit is the program's own. */
const QUANTITIES: Record<Quantity, { names: string[]; units: Conversions; choices: string }> = {
  frequency: {
    names: ['frequency', 'freq', 'omega', 'ω', 'w', 'f'],
    units: {
      ...spelt('rads radsec rps', same),
      ...spelt('hz hertz', times(2 * Math.PI)),
      khz: times(2000 * Math.PI),
    },
    choices: '[rad/s] or [Hz]',
  },
  gain: {
    names: ['gain', 'magnitude', 'mag', 'amplitude'],
    units: { db: same, ...spelt('ratio abs linear 1', toDecibels) },
    choices: '[dB] or [ratio]',
  },
  phase: { names: ['phase', 'phaseangle'], units: ANGLES, choices: '[deg] or [rad]' },
  coherence: { names: ['coherence', 'coh'], units: { '1': same }, choices: '[1]' },
  gainBound: { names: ['gainbound'], units: { db: same }, choices: '[dB]' },
  phaseBound: { names: ['phasebound'], units: ANGLES, choices: '[deg] or [rad]' },
};
const NEEDED = ['frequency', 'gain', 'phase'] as const;

const bare = (text: string) => lettersAndDigits(text.toLowerCase().replace('°', 'deg'));

/** The unit may also end the name, as in `freq_hz`. */
function columnFor(quantity: Quantity, columns: readonly Column[]): { column: Column; unit: string } | undefined {
  const { names, units } = QUANTITIES[quantity];
  for (const name of names)
    for (const column of columns) {
      const ending = bare(column.name).slice(name.length);
      if (bare(column.name).startsWith(name) && Object.hasOwn(units, ending)) return { column, unit: ending };
      if (bare(withoutUnitSuffix(column.name)) === name) return { column, unit: bare(column.unit) };
    }
  return undefined;
}

/** For columns among which there is no time. */
export const isFrequencyTable = (columns: readonly Column[]): boolean =>
  NEEDED.every((quantity) => columnFor(quantity, columns));

function valuesOf(quantity: Quantity, { file, columns, time }: Recording): Float64Array {
  const found = columnFor(quantity, columns);
  if (!found) return time.map(() => NaN);
  const { units, choices } = QUANTITIES[quantity];
  // Only a file that `bode` wrote is known to have the program's units.
  const isKnown = quantity === 'coherence' || columnFor('gainBound', columns) !== undefined;
  const convert = Object.hasOwn(units, found.unit) ? units[found.unit] : found.unit === '' && isKnown && same;
  if (convert) return found.column.values().map(convert);
  throw new UserError(
    `${file} is a frequency response, but the unit of ${found.column.name} is not known: write ${choices} after that name.`,
  );
}

/** Undefined for time histories. */
export function frequencyTableOf(recordings: readonly Recording[]): FrequencyTable | undefined {
  const table = recordings.find((each) => each.isFrequencyTable);
  const history = recordings.find((each) => !each.isFrequencyTable);
  if (!table) return undefined;
  if (history)
    throw new UserError(`${table.file} is a frequency response and ${history.file} is not: read one kind at a time.`);
  const joined = (quantity: Quantity) =>
    Float64Array.from(recordings.flatMap((recording) => [...valuesOf(quantity, recording)]));
  return {
    frequency: joined('frequency'),
    gain: joined('gain'),
    phase: joined('phase'),
    coherence: joined('coherence'),
    gainBound: joined('gainBound'),
    phaseBound: joined('phaseBound'),
  };
}
