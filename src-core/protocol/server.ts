import { describeError, NeedsPermission, UserError } from '../base/errors.ts';
import type { Api, Reply, Request } from './messages.ts';

/** An implementation of part of the protocol. Each method may answer at once or later. */
export type Handlers<Part extends Partial<Api>> = {
  [Method in keyof Part]: Part[Method] extends (...args: infer Args) => infer Result
    ? (...args: Args) => Result | Promise<Result>
    : never;
};

/** Calls the handler that a request names, and turns its result or its error into a reply. */
export async function answer(handlers: object, { id, method, args }: Request): Promise<Reply> {
  try {
    if (!Object.hasOwn(handlers, method)) throw new UserError('Unknown request.');
    const handler = (handlers as Record<string, (...args: readonly unknown[]) => unknown>)[method];
    return { id, result: await handler(...args) };
  } catch (error) {
    return { id, error: describeError(error), ...(error instanceof NeedsPermission && { path: error.path }) };
  }
}
