/** Brings a status that an earlier release stored as JSON up to date. */
import { DEFAULT_OPTIONS, type Options } from './options.ts';
import type { Status } from './status.ts';

export type StoredStatus = Omit<Status, 'options'> & { readonly options: Partial<Options> };

/** What that release did not have is at its default. */
export function upgradedStatus(stored: StoredStatus): Status {
  return { ...stored, options: { ...DEFAULT_OPTIONS, ...stored.options } };
}
