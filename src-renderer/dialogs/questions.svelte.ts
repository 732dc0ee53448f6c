import { quoteWord } from '../../src-core/base/words.ts';
import type { PathQuery } from '../../src-core/protocol/desktop.ts';
import { host } from '../host/host.svelte.ts';
import { relativeTo } from '../host/paths.ts';

/** A dialog's question, while it waits for the user. Null is the answer of Cancel. */
class Question<Subject, Answer> {
  open = $state.raw<{ subject: Subject; resolve(answer: Answer | null): void } | null>(null);

  ask(subject: Subject): Promise<Answer | null> {
    this.answer(null);
    return new Promise((resolve) => (this.open = { subject, resolve }));
  }

  readonly answer = (answer: Answer | null): void => {
    this.open?.resolve(answer);
    this.open = null;
  };
}

export const pathQuestion = new Question<PathQuery, string[]>();

/** Its subject is the files' paths. */
export const severalFilesQuestion = new Question<readonly string[], 'join' | 'append'>();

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
