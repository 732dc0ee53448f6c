import { UserError } from '../base/errors.ts';
import { quoted } from '../base/wording.ts';

/** A size in SI units, and the powers of mass, length, time and angle. A power of NaN matches any. */
export interface Unit {
  readonly scale: number;
  readonly powers: readonly number[];
}

export const STANDARD_GRAVITY = 9.80665;
const FOOT = 0.3048;
const INCH = 0.0254;
const POUND = 0.45359237;
const POUND_FORCE = POUND * STANDARD_GRAVITY;
const DEGREE = Math.PI / 180;

export const ONE: Unit = { scale: 1, powers: [0, 0, 0, 0] };

/** Case is ignored, since many recorders write capitals. A spelling listed twice has two meanings. */
const SPELLINGS: readonly (readonly [powers: number[], scales: Record<string, number>])[] = [
  [[0, 0, 0, 0], { '1': 1, '% percent pct': 0.01 }],
  [[0, 0, 0, 1], { 'rad rads radian radians': 1, mrad: 1e-3, 'deg degs degree degrees ° grd degheading': DEGREE }],
  [[0, 0, 0, 1], { 'cdeg centideg': DEGREE / 100, rev: 2 * Math.PI }],
  [[0, 0, 1, 0], { 's sec secs sek second seconds': 1, 'ms msec millis millisecond milliseconds': 1e-3 }],
  [[0, 0, 1, 0], { 'us μs usec μsec micros microsecond microseconds': 1e-6, 'ns nsec nanoseconds': 1e-9 }],
  [[0, 0, 1, 0], { 'min mins minute minutes': 60, 'h hr hrs hour hours': 3600, 'day days': 86400 }],
  [[0, 0, -1, 0], { hz: 1, khz: 1e3 }],
  [[0, 0, -1, 1], { dps: DEGREE, rpm: Math.PI / 30 }],
  [[0, 1, 0, 0], { 'm meter meters metre metres': 1, km: 1e3, cm: 0.01, mm: 1e-3, 'nmi nm': 1852 }],
  [[0, 1, 0, 0], { 'ft feet foot': FOOT, kft: 1e3 * FOOT, 'in inch inches': INCH, 'mi mile miles': 5280 * FOOT }],
  [[0, 2, 0, 0], { sqft: FOOT ** 2, sqm: 1, sqin: INCH ** 2 }],
  [[0, 1, -1, 0], { 'kt kts kn knot knots ktas kias kcas keas': 1852 / 3600, 'kph kmh': 1 / 3.6, mps: 1 }],
  [[0, 1, -1, 0], { fps: FOOT, fpm: FOOT / 60, mph: (5280 * FOOT) / 3600 }],
  [[0, 1, -2, 0], { "g gs g's gee": STANDARD_GRAVITY, mg: STANDARD_GRAVITY / 1e3, 'mps2 mss': 1, fps2: FOOT }],
  [[1, 1, -2, 0], { 'n newton newtons': 1, kn: 1e3, dan: 10, 'lbf lb lbs pound pounds': POUND_FORCE }],
  [[1, 0, 0, 0], { 'kg kgs kilogram kilograms': 1, 'g gram grams': 1e-3, 'tonne tonnes': 1e3, oz: POUND / 16 }],
  [[1, 0, 0, 0], { 'slug slugs': POUND_FORCE / FOOT, 'lbm lb lbs pound pounds': POUND }],
  [[1, -1, -2, 0], { 'pa pascal pascals': 1, 'hpa mbar mb': 100, kpa: 1e3, bar: 1e5, atm: 101325, inhg: 3386.389 }],
  [[1, -1, -2, 0], { psf: POUND_FORCE / FOOT ** 2, psi: POUND_FORCE / INCH ** 2 }],
  [[1, 2, -2, 0], { 'nm j': 1 }],
  [[1, 2, -3, 0], { w: 1, kw: 1e3, hp: 550 * FOOT * POUND_FORCE }],
];

const MEANINGS = new Map<string, Unit[]>();
for (const [powers, scales] of SPELLINGS) {
  for (const [words, scale] of Object.entries(scales)) {
    const meanings = [{ scale, powers }];
    words.split(' ').forEach((word) => MEANINGS.set(word, MEANINGS.get(word)?.concat(meanings) ?? meanings));
  }
}

const LONGEST_UNIT = 40;
const MOST_MEANINGS = 8;
const NO_UNIT = /^(-*|–|—|nd|n\/[ad]|none|unitless|dimensionless|nondim)$/i;
/** Words after a unit that say what is measured, as in `ft MSL` or `deg TED`. */
const QUALIFIER = / (?:a?msl|agl|asl|baro|wgs|te[dulr]|[tice]as|true|mag)$/;
const JOINED = /^(kg|slugs?|lb[fms]?|ft)(m|cm|mm|ft|in|lb[fs]?)$/;
const FACTOR = /([\s*.·⋅_-]*)(\/?)\s*(\(?)\s*([a-zμ°%']+|1)(?:\s*\^\s*\(?(-?\d)\)?|(-?\d))?\s*(\)?)/y;

/** Whether the text is a way of writing that there is no unit. */
export const isNoUnit = (text: string): boolean => NO_UNIT.test(text.trim());

/** Whether the text says that a control is given as a fraction of its full travel. */
export const isFractionOfTravel = (text: string): boolean => /^norm(ali[sz]ed)?$/i.test(text);

/** `a` times `b` to a power. */
export const multiplyUnits = (a: Unit, b: Unit, power: number): Unit => ({
  scale: a.scale * b.scale ** power,
  powers: a.powers.map((each, index) => each + b.powers[index] * power),
});

/** What the text can mean, likeliest first: `lb` is a force or a mass. Empty if the unit is not known. */
export function parseUnit(text: string): readonly Unit[] {
  if (text.length > LONGEST_UNIT) return [];
  const isWord = /^[A-Za-z]*$/.test(text);
  const plain = isWord ? text.toLowerCase() : usualSpelling(text);
  return MEANINGS.get(plain) ?? (plain === '' || (isWord && !JOINED.test(plain)) ? [] : parseProduct(plain));
}

function usualSpelling(text: string): string {
  return text
    .replace(/[º˚]/g, '°')
    .normalize('NFKC')
    .toLowerCase()
    .replaceAll('−', '-')
    .replaceAll('**', '^')
    .replace(/[ _]per[ _]/g, '/')
    .replace(/\bsq\.? /g, 'sq')
    .replace(/^m ?s(?=\^?-\d$)/, 'm s')
    .replace(/^(deg|rad|m|ft)_(?=s(ec)?2?$)/, '$1/')
    .trim()
    .replace(QUALIFIER, '')
    .replace(/\.$/, '');
}

function parseProduct(text: string): readonly Unit[] {
  let meanings = [ONE];
  let groupSign = 1;
  for (FACTOR.lastIndex = 0; FACTOR.lastIndex < text.length;) {
    const match = FACTOR.exec(text);
    if (!match) return [];
    const [, , slash, opener, word, power, barePower, closer] = match;
    const sign = slash ? -groupSign : groupSign;
    const words = MEANINGS.has(word) ? [word] : (JOINED.exec(word)?.slice(1) ?? [word]);
    for (const [index, each] of words.entries()) {
      const exponent = sign * (index === words.length - 1 ? Number(power ?? barePower ?? 1) : 1);
      const choices = MEANINGS.get(each) ?? [];
      meanings = meanings.flatMap((a) => choices.map((b) => multiplyUnits(a, b, exponent))).slice(0, MOST_MEANINGS);
    }
    if (opener) groupSign = sign;
    if (closer) groupSign = 1;
  }
  return meanings;
}

/** What a value in one unit is multiplied by to be in the other; undefined if they measure different things. */
export function conversionFactor(from: readonly Unit[], to: readonly Unit[]): number | undefined {
  for (const target of to) {
    const source = from.find(({ powers }) => powers.every((each, i) => !(Math.abs(each - target.powers[i]) > 1e-9)));
    if (!source) continue;
    const factor = source.scale / target.scale;
    return Math.abs(factor - 1) < 1e-12 ? 1 : factor;
  }
  return undefined;
}

export function convertValue(value: number, from: string, to: string): number {
  if (from.trim() === to.trim()) return value;
  const [source, target] = [parseUnit(from), parseUnit(to)];
  const remedy = isNoUnit(to) ? 'give the bare number' : `give the value in ${to}`;
  if (source.length === 0) throw new UserError(`Unknown unit ${quoted(from)}; ${remedy}.`);
  const factor = conversionFactor(source, target);
  if (factor !== undefined) return value * factor;
  const wanted = isNoUnit(to) ? 'a value that has no unit' : quoted(to);
  throw new UserError(`Cannot convert ${quoted(from)} to ${wanted}; ${remedy}.`);
}
