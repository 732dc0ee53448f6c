import type { ByteSource } from '../data/recording.ts';

/** A file's content comes in pieces, since a time history can be larger than the longest string. */
export type Content = Iterable<string | Uint8Array>;

export interface OpenFile extends ByteSource {
  close(): void;
  /** SHA-256, worked out when first asked for; null if the file has changed since it was opened. */
  readonly hash: () => string | null;
}

/** A case's files. Names are relative to its folder. Every failure is a UserError that names the file. */
export interface CaseFiles {
  readonly folder: string;
  /** The names of the files in the folder itself, or in another. */
  list(folder?: string): string[];
  isFolder(name: string): boolean;
  /** The full path, for telling the user where a file is. */
  pathOf(name: string): string;
  exists(name: string): boolean;
  /** True also through links, and on a file system that ignores case. */
  isSameFile(name: string, other: string): boolean;
  open(name: string): OpenFile;
  /** What this program wrote the file for. Null if it did not write it, or if the file has changed since. */
  purposeOf(name: string): string | null;
  /**
   * For `write-gate.ts` alone. It is atomic: the file is either as it was, or whole. With `keepsOld`, a different file that
   * is there stays under another name, which is returned.
   */
  write(name: string, content: Content, how: { purpose: string; keepsOld: boolean }): string | null;
  /** Runs a JavaScript or TypeScript module, and returns its default export. */
  loadModule(name: string): Promise<unknown>;
}
