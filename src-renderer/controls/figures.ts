export { prettyUnit } from '../../src-core/status/shown-units.ts';

/** For a table's column: trailing zeros stay, so that the precision shows. */
export function significant(value: number | null | undefined, digits = 3): string {
  if (value === null || value === undefined || !Number.isFinite(value)) return '–';
  if (value === 0) return '0';
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  if (size < 1e-3 || size >= 1e6) return rounded.toExponential(digits - 1).replace('+', '');
  return size >= 10 ** digits ? String(rounded) : rounded.toPrecision(digits);
}

/** For a field: no trailing zeros, and never more than three leading ones, so that it fits its column. */
export function editable(value: number, digits = 6): string {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size !== 0 && (size < 1e-3 || size >= 1e7) ? rounded.toExponential().replace('+', '') : String(rounded);
}

export function fixed(value: number | null | undefined, decimals: number): string {
  if (value === null || value === undefined || !Number.isFinite(value)) return '–';
  return Math.abs(value) < 1e4 ? value.toFixed(decimals).replace(/^-(?=[0.]*$)/, '') : significant(value, 2);
}

/** A bound as a percentage of its estimate. */
export function percentOf(bound: number | null, value: number): string {
  if (bound === null) return '–';
  const percent = Math.abs((100 * bound) / value);
  if (percent < 0.05) return '<0.1';
  return percent < 999.5 ? percent.toFixed(percent < 9.95 ? 1 : 0) : '>999';
}

export function fileSize(bytes: number): string {
  const power = Math.min(3, Math.floor(Math.log10(bytes || 1) / 3));
  return `${Math.round(bytes / 1000 ** power)} ${['B', 'kB', 'MB', 'GB'][power]}`;
}
