const RATE = '(?:^[pqr]|rate|gyro_?[xyz]?)';

/** Endings that can only be units. A lone `_m` or `_s` is as often "measured" or "simulated", so it is not one. */
const SUFFIXES: readonly (readonly [pattern: string, unit: string])[] = [
  // PX4's gyro_rad is a rate, and so is q_deg.
  [`(?<=${RATE}_)rad`, 'rad/s'],
  [`(?<=${RATE}_)deg`, 'deg/s'],
  ['(?<=(?:^a[xyzn]|^n[xyz]|acc\\w*)_)g', 'g'],
  ['(?<=(?:alt|altitude|height)_)m', 'm'],
  ['(?<=(?:^v|tas|speed)_)ms', 'm/s'],
  ['kmh|km_h|kph', 'km/h'],
  ['rad_?s(ec)?2|radps2', 'rad/s^2'],
  ['deg_?s(ec)?2|dps2', 'deg/s^2'],
  ['rad_?s(ec)?|radps', 'rad/s'],
  ['deg_?s(ec)?|dps|degps', 'deg/s'],
  ['m_?s(ec)?2|mps2|mss|m_s_s', 'm/s^2'],
  ['ft_s(ec)?2|fps2', 'ft/s^2'],
  ['m_s(ec)?|mps', 'm/s'],
  ['ft_s(ec)?|fps', 'ft/s'],
  ['rad', 'rad'],
  ['deg', 'deg'],
  ['kts?|knots', 'kt'],
  ['ft', 'ft'],
  ['meters?', 'm'],
  ['psf', 'psf'],
  ['pa', 'Pa'],
];

let patterns: { pattern: RegExp; unit: string }[] | undefined;

function suffixOf(name: string): { pattern: RegExp; unit: string } | undefined {
  if (!name.includes('_') && !name.includes('-')) return undefined;
  patterns ??= SUFFIXES.map(([pattern, unit]) => ({
    pattern: new RegExp(`(?<=.)[_-](?:${pattern})(?:\\[\\d+\\])?$`, 'i'),
    unit,
  }));
  return patterns.find(({ pattern }) => pattern.test(name));
}

/** The unit that a name such as `alpha_deg` or `accelerometer_m_s2[0]` ends in; empty if none. */
export const unitFromName = (name: string): string => suffixOf(name)?.unit ?? '';

export const withoutUnitSuffix = (name: string): string => name.replace(suffixOf(name)?.pattern ?? '', '');
