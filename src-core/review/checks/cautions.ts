import { cautionsFor } from '../../estimators/validity/cautions.ts';
import { describeLimits } from '../../uncertainty/bounds.ts';
import type { Check } from '../check.ts';

/** Warnings which mean that the bounds cannot be taken as they stand. */
export const checkCautions: Check = ({ problem, fitted }) =>
  [...cautionsFor(problem), ...(fitted ? describeLimits(problem.unknowns, problem.start) : [])].map((message) => ({
    kind: 'caution',
    message,
    standing: 'seen',
    commands: null,
  }));
