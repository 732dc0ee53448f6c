import type { Keyword } from '../base/keywords.ts';
import { davidonFletcherPowell } from './davidon-fletcher-powell.ts';
import { gradient } from './gradient.ts';
import { levenbergMarquardt } from './levenberg-marquardt.ts';
import type { Minimizer } from './minimizer.ts';
import { newtonRaphson } from './newton-raphson.ts';

export const MINIMIZER_TABLE = {
  'newton-raphson': { minimizer: newtonRaphson, synonyms: ['gauss-newton'] },
  gradient: { minimizer: gradient, synonyms: ['steepest-descent', 'g'] },
  'davidon-fletcher-powell': { minimizer: davidonFletcherPowell, synonyms: ['dfp'] },
  'levenberg-marquardt': { minimizer: levenbergMarquardt, synonyms: ['lm'], since: 1 },
} satisfies Record<string, Omit<Keyword, 'name'> & { minimizer: Minimizer }>;
