/** Bad input, as opposed to a bug. The message is one line that names the cause and what to do. */
export class UserError extends Error {}

/** A fault at a place in a text: a model file, or an expression in a command. Lines and columns count from 1. */
export class SourceError extends UserError {
  readonly line: number;
  readonly column: number;
  readonly reason: string;

  constructor(file: string, place: { line: number; column: number }, reason: string) {
    super(`${file}:${place.line}:${place.column}: ${reason}`);
    this.line = place.line;
    this.column = place.column;
    this.reason = reason;
  }
}

/** The user pressed Stop. It unwinds work that has no partial result worth keeping. */
export class Stopped extends UserError {
  constructor() {
    super('Stopped.');
  }
}

/** The window must ask before this file is replaced. It then repeats its request, with the path among those permitted. */
export class NeedsPermission extends UserError {
  readonly path: string;

  constructor(message: string, path: string) {
    super(message);
    this.path = path;
  }
}

/** A fault that work may go on past. Stop is not one, and neither is a question or a bug. */
export const isBadInput = (error: unknown): error is UserError =>
  error instanceof UserError && !(error instanceof Stopped || error instanceof NeedsPermission);

/** One line for the user. Anything but a UserError is our fault, and says so. */
export function describeError(error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  const line = message.replace(/\s*[\r\n]\s*/g, ' ');
  return error instanceof UserError ? line : `Internal error: ${line}`;
}

/** What the work gives, or the fallback if its input is bad. */
export function unlessBadInput<Result, Fallback>(work: () => Result, fallback: Fallback): Result | Fallback {
  try {
    return work();
  } catch (error) {
    if (isBadInput(error)) return fallback;
    throw error;
  }
}
