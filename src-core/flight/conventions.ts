/** The derivative by which each control of the standard aircraft mainly acts. A preset gives its usual sign and size. */
export const MAIN_DERIVATIVES = [
  { control: 'de', derivative: 'cmde', surface: 'elevator' },
  { control: 'da', derivative: 'clda', surface: 'aileron' },
  { control: 'dr', derivative: 'cndr', surface: 'rudder' },
] as const;

/** The standard aircraft's presets that `identify` tries when none is named, and the controls that excite each. */
export const AXES: Partial<Record<string, readonly string[]>> = { longitudinal: ['de'], lateral: ['da', 'dr'] };

/** Its mode is longer than any window about an input. */
export const SLOW_PRESET = 'phugoid';

/** A change of thrust sets the flight condition, and is no test input. */
export const isTestControl = (name: string): boolean => name !== 'thrust';

/** By signal, the parameter that is its vane's factor. */
export const VANE_FACTORS: Partial<Record<string, string>> = { alpha: 'ka', beta: 'kb' };

export const biasNameOf = (signal: string): string => `${signal}Bias`;
