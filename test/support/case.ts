import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { resultOf } from '../../src-core/reports/result.ts';
import { openCase } from '../../src-main/host/case/open-case.ts';
import { scratchExample, scratchFolder } from './scratch.ts';
import { csvOf } from './tables.ts';

/** A case in this process. `run` gives what its commands printed, and throws at the first that fails. */
export async function open(folder, settings = {}) {
  let printed = [];
  const emit = (event) => event.type === 'console' && printed.push(...event.lines.map(({ text }) => text));
  const session = await openCase(folder, {
    usage: 'script',
    allowSystem: true,
    shouldStop: () => false,
    emit,
    ...settings,
  });
  const item = (list) => (name) => session.workspace.status[list].find((each) => each.name === name);
  return {
    folder,
    session,
    async run(...commands) {
      printed = [];
      for (const command of commands) {
        const { error } = await session.execute(command);
        if (error !== null) throw new Error(error);
      }
      return printed.join('\n');
    },
    errorOf: async (command) => (await session.execute(command)).error,
    result: () => resultOf(session.evaluation(), session.messenger.warnings),
    read: (file) => readFileSync(join(folder, file), 'utf8'),
    get status() {
      return session.workspace.status;
    },
    param: item('parameters'),
    constant: item('constants'),
    flag: item('flags'),
    state: item('states'),
    response: item('responses'),
  };
}

export const openExample = (name, files) => open(scratchExample(name, files));

/** A case with its own model, and data given as columns by name. */
export const openModel = (text, columns, files = {}) =>
  open(scratchFolder({ 'own.model': text, 'measured.csv': csvOf(columns), ...files }));
