/** The models that come with the program, besides the standard aircraft. */
import firstOrder from '../../resources/models/first-order.model?raw';
import firstOrderIntegrator from '../../resources/models/first-order-integrator.model?raw';
import hover from '../../resources/models/hover.model?raw';
import secondOrder from '../../resources/models/second-order.model?raw';
import secondOrderIntegrator from '../../resources/models/second-order-integrator.model?raw';
import kinematics from '../../resources/models/kinematics.model?raw';
import { keyOf } from '../base/names.ts';
import type { Model } from './model.ts';
import { parseModel } from './parse.ts';

export const BUILT_IN_TEXTS = {
  'first-order': firstOrder,
  'second-order': secondOrder,
  'first-order-integrator': firstOrderIntegrator,
  'second-order-integrator': secondOrderIntegrator,
  hover,
  kinematics,
};
export type BuiltInName = keyof typeof BUILT_IN_TEXTS;

const parsed = new Map<BuiltInName, Model>();

export function builtInModel(name: BuiltInName): Model {
  const model = parsed.get(name) ?? parseModel(BUILT_IN_TEXTS[name], `${name}.model`);
  parsed.set(name, model);
  return model;
}

export const BUILT_IN_NAMES = Object.keys(BUILT_IN_TEXTS) as BuiltInName[];

export const builtInNamed = (word: string | null): BuiltInName | undefined =>
  BUILT_IN_NAMES.find((name) => keyOf(name) === keyOf(word ?? ''));
