/** The derivative by which each control of the standard aircraft mainly acts. A preset gives its usual sign and size. */
export const MAIN_DERIVATIVES = [
  { control: 'de', derivative: 'cmde', surface: 'elevator' },
  { control: 'da', derivative: 'clda', surface: 'aileron' },
  { control: 'dr', derivative: 'cndr', surface: 'rudder' },
] as const;
