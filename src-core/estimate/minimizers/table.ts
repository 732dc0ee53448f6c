import type { Options } from '../../status/status.ts';
import { davidonFletcherPowell } from './davidon-fletcher-powell.ts';
import { gradient } from './gradient.ts';
import { levenbergMarquardt } from './levenberg-marquardt.ts';
import type { Minimizer } from './minimizer.ts';
import { newtonRaphson } from './newton-raphson.ts';

export const MINIMIZER_TABLE: Record<Options['minMeth'], Minimizer> = {
  'newton-raphson': newtonRaphson,
  gradient,
  'davidon-fletcher-powell': davidonFletcherPowell,
  'levenberg-marquardt': levenbergMarquardt,
};
