/** A planned test input, and what it would give. */
import { formatNumber } from '../base/numbers.ts';
import { quoteWord } from '../base/words.ts';
import type { Trace } from '../estimators/results.ts';
import { MODEL_UNITS, shownUnit } from '../status/shown-units.ts';

export const SHAPES = ['doublet', '3211', 'sweep', 'multisine', 'best'] as const;
export type Shape = (typeof SHAPES)[number];

export interface PlanQuestion {
  readonly shape: Shape;
  readonly controls: readonly string[];
  /** The keys of `design`, but for `file`, each with its value as typed. */
  readonly keys: Readonly<Record<string, string>>;
  /** By response, as typed. */
  readonly limits: Readonly<Record<string, string>>;
}

/** A limit's key is this and a response's name, so that it cannot be taken for another key or an abbreviation of one. */
export const LIMIT_PREFIX = 'limit.';

export function designCommand({ shape, controls, keys, limits }: PlanQuestion): string {
  const pairs = (values: PlanQuestion['keys'], prefix = '') =>
    Object.entries(values).map(([key, value]) => `${prefix}${key}=${quoteWord(value)}`);
  return ['design', shape, ...controls, ...pairs(keys), ...pairs(limits, LIMIT_PREFIX)].join(' ');
}

/** Deflections from trim. */
export interface PlannedInput {
  readonly time: Float64Array;
  readonly controls: readonly Trace[];
}

export interface ControlSteps {
  readonly control: string;
  readonly unit: string;
  readonly moves: readonly { readonly start: number; readonly deflection: number }[];
}

/** A line of the test card. */
export function describeSteps({ control, unit: modelUnit, moves }: ControlSteps, choice = MODEL_UNITS): string {
  const { unit, factor } = shownUnit(modelUnit, choice);
  const parts = moves.map(({ start, deflection }) => {
    const level = deflection === 0 ? 'trim' : (deflection > 0 ? '+' : '') + formatNumber(factor * deflection, 3);
    return `${level} at ${formatNumber(start, 4)} s`;
  });
  return `${control}${unit && `, ${unit}`}: ${parts.join('; ')}`;
}

export interface Plan extends PlannedInput {
  readonly question: PlanQuestion;
  /** Excursions from the flight with no input. */
  readonly responses: readonly (Trace & { readonly limit: number | null })[];
  readonly bounds: readonly {
    readonly name: string;
    readonly value: number;
    readonly flown: number | null;
    readonly predicted: number | null;
  }[];
  /** A pilot's steps on each control. Empty for a sweep or a multisine. */
  readonly card: readonly ControlSteps[];
  readonly notes: readonly string[];
}
