import { relativeTo } from '../../src-core/base/file-names.ts';
import { quoteWord } from '../../src-core/base/words.ts';
import type { PathQuery } from '../../src-core/protocol/desktop.ts';
import type { Combination } from '../../src-core/protocol/read-commands.ts';
import { host } from '../host/host.svelte.ts';
import { Question } from './question.svelte.ts';

export const pathQuestion = new Question<PathQuery, string[]>();

/** Its subject is the files' paths. */
export const severalFilesQuestion = new Question<readonly string[], Combination>();

/** Its subject is what would be lost. */
export const unsavedQuestion = new Question<string, 'save' | 'discard'>();

export const choosePaths = async (query: PathQuery): Promise<string[]> =>
  (await (window.pestDesktop ? window.pestDesktop.choosePaths(query) : pathQuestion.ask(query))) ?? [];

export const choosePath = async (query: PathQuery): Promise<string | null> => (await choosePaths(query)).at(0) ?? null;

/** Asks for a file, and names it as the open case's commands do. */
export async function chooseCaseFile(query: PathQuery): Promise<string | null> {
  const path = await choosePath(query);
  return path !== null && host.view ? relativeTo(host.view.folder, path) : null;
}

/** Asks for a file, and runs a command that ends in its name. */
export async function runWithFile(command: string, query: PathQuery): Promise<void> {
  const file = await chooseCaseFile(query);
  if (file !== null) await host.run(`${command} ${quoteWord(file)}`);
}
