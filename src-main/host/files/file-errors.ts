import { getSystemErrorMap } from 'node:util';
import { UserError } from '../../../src-core/base/errors.ts';

/** Runs `work`, and words a refusal by the system as "Cannot <action>: <cause>." */
export function attempt<Result>(action: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    const { errno } = error as NodeJS.ErrnoException;
    const cause = errno && getSystemErrorMap().get(errno)?.[1];
    throw cause ? new UserError(`Cannot ${action}: ${cause}.`) : error;
  }
}
