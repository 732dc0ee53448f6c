#!/usr/bin/env node
/** The `pest` command. Each subcommand loads its code when called, so that a short run starts quickly. */
import { Command, CommanderError } from 'commander';
import { version } from '../../package.json';
import { describeError } from '../../src-core/errors.ts';

const WRONG_CALL = 2;

const finish = (status: number) => void (process.exitCode = status);

const program = new Command('pest').version(version).exitOverride();

const steps: ({ command: string } | { doFile: string })[] = [];
program
  .command('run')
  .description('open a case, run commands in the order given, and stop at the first error')
  .argument('<case>', 'a case folder, data file or model file')
  .option('-c, --command <command>', 'a pEst command; may be repeated', (command) => steps.push({ command }))
  .option('--do <file>', 'a command file; may be repeated', (doFile) => steps.push({ doFile }))
  .option('--json', 'print the result as one JSON object, and console text on standard error')
  .action(async (path: string, { json = false }: { json?: boolean }) => {
    const { runCase } = await import('./run.ts');
    finish(await runCase(path, steps, json));
  });

program.parseAsync().catch((error: unknown) => {
  if (error instanceof CommanderError) return finish(error.exitCode === 0 ? 0 : WRONG_CALL);
  console.error(describeError(error));
  finish(1);
});
