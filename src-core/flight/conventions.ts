/** The derivative by which each control of the standard aircraft mainly acts. A preset gives its usual sign and size. */
export const MAIN_DERIVATIVES = [
  { control: 'de', derivative: 'cmde', surface: 'elevator' },
  { control: 'da', derivative: 'clda', surface: 'aileron' },
  { control: 'dr', derivative: 'cndr', surface: 'rudder' },
] as const;

/** The standard aircraft's presets that `identify` tries when none is named, and the controls that excite each. */
export const AXES: Partial<Record<string, readonly string[]>> = { longitudinal: ['de'], lateral: ['da', 'dr'] };

export const hasAxes = (presets: readonly { name: string }[]): boolean => presets.some(({ name }) => name in AXES);

/** Its mode is longer than any window about an input. */
export const SLOW_PRESET = 'phugoid';

/** A change of thrust sets the flight condition, and is no test input. */
export const isTestControl = (name: string): boolean => name !== 'thrust';

/** By signal, the parameter that is its vane's factor. */
export const VANE_FACTORS: Partial<Record<string, string>> = { alpha: 'ka', beta: 'kb' };

export const biasNameOf = (signal: string): string => `${signal}Bias`;

/** Every force and moment scales with these, so a fit that takes one as zero means nothing. */
export const ESSENTIAL_SIGNALS = ['qbar', 'v'];

/** Derivatives whose sign is the same for every airplane, and what a wrong one usually means. */
export const FIXED_SIGNS = [
  { derivative: 'cNorma', sign: 1, suspects: ['an', 'alpha'] },
  { derivative: 'cmq', sign: -1, suspects: ['q'] },
  { derivative: 'cyb', sign: -1, suspects: ['ay', 'beta'] },
  { derivative: 'clp', sign: -1, suspects: ['p'] },
  { derivative: 'cnr', sign: -1, suspects: ['r'] },
] as const;

/** The axis along which a parameter such as `xa` or `zan` places a sensor. */
export const axisOfPosition = (name: string) =>
  /^([xyz])(?:v|a|b|an|ax|ay)$/.exec(name)?.[1] as 'x' | 'y' | 'z' | undefined;

/** How far from the centre of gravity a sensor can be, in spans. A boom may reach well ahead of the nose. */
export const FARTHEST_SENSOR = { x: 1.5, y: 0.55, z: 0.4 };
