import type { ByteSource } from '../data/recording.ts';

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
  /** Atomic: the file is either as it was, or whole. */
  write(name: string, content: Iterable<string | Uint8Array>): void;
  /** Runs a JavaScript or TypeScript module, and returns its default export. */
  loadModule(name: string): Promise<unknown>;
}
