/** The command line. All but `run` load their code when called, so that a short run starts quickly. */
import { Command, CommanderError, InvalidArgumentError } from 'commander';
import { description, version } from '../../package.json';
import { describeError } from '../../src-core/base/errors.ts';
import type { Shard } from '../host/campaign/cases.ts';
import type { BatchOptions } from './batch.ts';
import { printLines } from './print.ts';
import { runCase, type RunHooks, type Step } from './run.ts';
import type { ServeOptions } from './serve.ts';

const FAILED = 1;
const WRONG_CALL = 2;
const CASE = 'a case folder, data file or model file';

const finish = (status: number) => void (process.exitCode = status);

const wholeNumber = (lowest: number, highest: number) => (text: string) => {
  if (/^\d+$/.test(text) && Number(text) >= lowest && Number(text) <= highest) return Number(text);
  throw new InvalidArgumentError(`Give a whole number from ${lowest} to ${highest}.`);
};

function parseShard(text: string): Shard {
  const [, index, count] = (/^(\d+)\/(\d+)$/.exec(text) ?? []).map(Number);
  if (index >= 1 && index <= count) return { index, count };
  throw new InvalidArgumentError('Give I/N with I from 1 to N, such as 2/8.');
}

const pestCommand = (): Command =>
  new Command('pest')
    .description(`pEst Workstation. ${description}.\nWith no subcommand, it opens the desktop window.`)
    .version(version)
    .exitOverride()
    .enablePositionalOptions()
    .helpCommand(true)
    .argument('[case]', CASE)
    .action(async (path?: string) => {
      const { openDesktop } = await import('./desktop.ts');
      finish(await openDesktop(path));
    });

function addServe(program: Command): void {
  program
    .command('serve')
    .description('the workstation in a browser; prints its address')
    .argument('[case]', CASE)
    .option('--port <number>', 'the port on the loopback address (default: any that is free)', wholeNumber(0, 65535))
    .option('--allow-system', 'let the system command run programs')
    .option('--open', 'open the address in the default browser')
    .action(async (path: string | undefined, options: ServeOptions) => {
      const { onRecentNode } = await import('./child-program.ts');
      finish(await onRecentNode(async () => (await import('./serve.ts')).serve(path, options)));
    });
}

function addConsole(program: Command): void {
  program
    .command('console')
    .description('take commands at a prompt, or from a pipe')
    .argument('[case]', CASE, '.')
    .action(async (path: string) => {
      const { onRecentNode } = await import('./child-program.ts');
      finish(await onRecentNode(async () => (await import('./console.ts')).runConsole(path)));
    });
}

function addRun(program: Command, hooks: RunHooks): void {
  const steps: Step[] = [];
  program
    .command('run')
    .description('run commands on a case in the order given, and stop at the first error')
    .argument('<case>', CASE)
    .option('-c, --command <command>', 'a pEst command; may be repeated', (command) => steps.push({ command }))
    .option('--do <file>', 'a command file; may be repeated', (doFile) => steps.push({ doFile }))
    .option('--json', 'print the result as one JSON object, and console text on standard error')
    .action(async (path: string, { json = false }: { json?: boolean }) =>
      finish(await runCase(path, steps, json, hooks)),
    );
}

function addBatch(program: Command): void {
  program
    .command('batch')
    .description('run a command file over many cases, on all cores')
    .argument('<case...>', 'cases, or folders of case folders')
    .requiredOption('--do <file>', 'the command file')
    .requiredOption('--out <table.csv>', 'the table to write, with a row for each case')
    .option('--shard <I/N>', 'run only every Nth case, starting with the Ith', parseShard)
    .option('--jobs <number>', 'how many cases run at once (default: one for each core)', wholeNumber(1, 1024))
    .action(async (cases: string[], options: BatchOptions) => {
      const { onRecentNode } = await import('./child-program.ts');
      finish(await onRecentNode(async () => (await import('./batch.ts')).batch(cases, options), { isOptional: true }));
    });
}

function addMerge(program: Command): void {
  program
    .command('merge')
    .description('join the tables of several shards')
    .argument('<table...>', 'tables that batch wrote')
    .requiredOption('--out <table.csv>', 'the table to write')
    .action(async (tables: string[], { out }: { out: string }) => {
      const { merge } = await import('./batch.ts');
      finish(merge(tables, out));
    });
}

export async function main(hooks: RunHooks): Promise<void> {
  const program = pestCommand();
  for (const add of [addServe, addConsole, addRun, addBatch, addMerge]) add(program, hooks);
  try {
    await program.parseAsync();
  } catch (error) {
    if (error instanceof CommanderError) return finish(error.exitCode === 0 ? 0 : WRONG_CALL);
    printLines([{ kind: 'error', text: describeError(error) }]);
    finish(FAILED);
  }
}
