/** The parts of a review that `review without=NAME` leaves out, so that the benchmark can say what each is worth. */

/** The rules by which trials are judged and intervals widened. */
export const JUDGING_RULES = [
  'colour',
  'ranges',
  'noise',
  'worsening',
  'confirmation',
  'ties',
  'misfit',
  'other-estimator',
  'each-sensor',
  'parts',
] as const;

/** The checks, the likeliest to find something first. */
export const CHECK_NAMES = [
  'wraps',
  'clipping',
  'stale',
  'spikes',
  'determination',
  'cautions',
  'kinematics',
  'signs-and-units',
  'reference',
  'frequencies',
  'minimum',
  'steps',
  'turbulence',
  'parameters',
  'holds',
  'delays',
  'input-noise',
  'window-biases',
  'linearity',
  'weights',
] as const;

export type CheckName = (typeof CHECK_NAMES)[number];

/** Those that are in force. */
export type Rules = ReadonlySet<(typeof JUDGING_RULES)[number] | CheckName>;

export const ALL_RULES: Rules = new Set([...JUDGING_RULES, ...CHECK_NAMES]);
