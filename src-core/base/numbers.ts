const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)([ed][+-]?\d+)?$/i;

/** Text that is pasted from a document has the typographer's minus sign. */
export const withPlainMinus = (text: string): string => text.replaceAll('\u2212', '-');

/** A finite decimal number, with Fortran's D exponent allowed; otherwise undefined. */
export function parseNumber(given: string): number | undefined {
  const text = withPlainMinus(given);
  const value = NUMBER.test(text) ? Number(text.replace('d', 'e').replace('D', 'e')) : NaN;
  return Number.isFinite(value) ? value : undefined;
}

/** A number for people to read, with no trailing zeros. An unknown figure shows as a dash. */
export function formatNumber(value: number | null, digits = 6): string {
  if (value === null || Number.isNaN(value)) return '-';
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size !== 0 && (size < 1e-4 || size >= 1e7) ? rounded.toExponential() : String(rounded);
}

/** JSON has no NaN or infinity: a figure that is not known is null. */
export const finiteOrNull = (value: number): number | null => (Number.isFinite(value) ? value : null);

export const clamp = (value: number, low: number, high: number): number => Math.min(Math.max(value, low), high);
