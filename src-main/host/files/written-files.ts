/**
 * Which files this program wrote, and for what. The notes lie in the user's data folder, one file for each folder written to.
 * A note that is lost costs only a needless copy of an old file.
 */
import { createHash } from 'node:crypto';
import { basename, dirname } from 'node:path';
import { readSettings, writeSettings } from './user-settings.ts';

export interface WrittenFile {
  readonly size: number;
  /** SHA-256. */
  readonly hash: string;
  readonly purpose: string;
}

const notesFor = (path: string) =>
  `written/${createHash('sha256').update(dirname(path)).digest('hex').slice(0, 32)}` as const;

export function writtenFile(path: string): WrittenFile | undefined {
  const notes = readSettings(notesFor(path));
  return Object.hasOwn(notes, basename(path)) ? (notes[basename(path)] as WrittenFile) : undefined;
}

export function noteWritten(path: string, file: WrittenFile): void {
  writeSettings(notesFor(path), { ...readSettings(notesFor(path)), [basename(path)]: file });
}
