import { UserError } from '../../src-core/base/errors.ts';
import { host } from './host.svelte.ts';
import { chiefFiles, isCompanion } from './paths.ts';

const PIECE_BYTES = 4 << 20;

/** Call it during the drop event: its files cannot be reached afterwards. Gives the paths to open. */
export async function droppedPaths(transfer: DataTransfer): Promise<string[]> {
  const desktop = window.pestDesktop;
  const files = [...transfer.files];
  const paths = desktop
    ? files.map((file) => desktop.pathOfDroppedFile(file))
    : await upload(await filesOfFolder(transfer.items[0]?.webkitGetAsEntry(), files));
  const chief = chiefFiles(paths);
  if (chief.length === 0) throw new UserError('Nothing there can be opened: drop a data file or a case folder.');
  return chief;
}

async function filesOfFolder(entry: FileSystemEntry | null | undefined, otherwise: File[]): Promise<File[]> {
  if (!entry?.isDirectory) return otherwise;
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const files: File[] = [];
  for (;;) {
    const entries = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    if (entries.length === 0) return files;
    for (const inner of entries.filter(({ isFile, name }) => isFile && !name.startsWith('.'))) {
      files.push(await new Promise<File>((resolve, reject) => (inner as FileSystemFileEntry).file(resolve, reject)));
    }
  }
}

/**
 * The folder for a drop. The same data files get the same one again, where their saved status is. A drop with a status or
 * a model in it gets a new one, since copying those again could replace work that was saved there.
 */
async function nameOfDrop(files: readonly File[]): Promise<string> {
  if (files.some(({ name }) => isCompanion(name))) return crypto.randomUUID();
  const marks = files.map(({ name, size, lastModified }) => [name, size, lastModified].join()).sort();
  const digest = await crypto.subtle.digest('SHA-256', new TextEncoder().encode(marks.join()));
  return [...new Uint32Array(digest, 0, 4)].map((part) => part.toString(16)).join('-');
}

async function upload(files: readonly File[]): Promise<string[]> {
  const drop = await nameOfDrop(files);
  const paths: string[] = [];
  for (const [index, file] of files.entries()) {
    for (let offset = 0; offset === 0 || offset < file.size; offset += PIECE_BYTES) {
      host.progress = { label: `Copying ${file.name}`, fraction: offset / (file.size || 1) };
      const bytes = new Uint8Array(await file.slice(offset, offset + PIECE_BYTES).arrayBuffer());
      paths[index] = await host.call('upload', drop, file.name, offset, bytes);
    }
  }
  return paths;
}
