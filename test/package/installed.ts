/** Installs the package as users do, outside the checkout, and uses it with the system's Node. */
import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { SYSTEM_PATH } from '../support/paths.ts';
import { pest, startPest, SYSTEM_NODE, testEnvironment } from '../support/pest.ts';
import { projectPath, scratchExample, scratchFolder } from '../support/scratch.ts';
import { ADDRESS, socketClient } from '../support/socket-client.ts';

const PATH = SYSTEM_PATH.join(delimiter);

export function execute(program, args, cwd) {
  // What npm tells its scripts about this project must not steer the other one.
  const outside = Object.entries(testEnvironment({ PATH })).filter(
    ([name]) => !/^npm_(package|lifecycle|config_local_prefix)/.test(name),
  );
  return execFileSync(program, args, { cwd, env: Object.fromEntries(outside), encoding: 'utf8', stdio: 'pipe' });
}

/** Through its script, since on Windows `npm` is no program but a file for the shell. */
export function npm(args, cwd) {
  if (!process.env.npm_execpath) throw new Error('Run these tests with `npm run test:package`.');
  return execute(SYSTEM_NODE, [process.env.npm_execpath, ...args], cwd);
}

const PROGRAM = `
import { type Case, openCase, PestError, type Result } from 'pest-workstation';

const flight: Case = await openCase(CASE);
await flight.run('iterate 30');
await flight.run('save');
const { converged }: Result = flight.result();
// @ts-expect-error The declarations are real ones, so a signal is no string.
const trace: string = flight.signal('q-hat');
const refusal = await flight.run('nonsense').catch((error: unknown) => error);
console.log(converged && trace.length > 0 && refusal instanceof PestError && /save/.test(await flight.run('history')));
`;

/** Declares the tests of the package that `source` gives npm. */
export function testInstallFrom(source) {
  let project, installed;
  beforeAll(() => {
    project = scratchFolder({ 'package.json': '{ "type": "module" }' });
    npm(['install', '--no-audit', '--no-fund', '--prefer-offline', source()], project);
    installed = {
      node: SYSTEM_NODE,
      entry: join(project, 'node_modules/pest-workstation/dist/pest.cjs'),
      env: { PATH },
    };
  });

  test('it brings only what it needs', () => {
    const contents = readdirSync(join(project, 'node_modules/pest-workstation'));
    expect(contents.sort()).toEqual(['LICENSE', 'README.md', 'dist', 'docs', 'package.json', 'resources']);
    expect(existsSync(join(project, 'node_modules/electron'))).toBe(false);
  });

  test('pest run fits, and saves to the history', () => {
    const folder = scratchExample('longitudinal');
    const output = npm(['exec', '--no', '--', 'pest', 'run', folder, '-c', 'iterate 30', '--json'], project);
    expect(JSON.parse(output).converged).toBe(true);
    expect(pest(['run', folder, '-c', 'checkpoint first', '-c', 'history'], installed)).toMatchObject({
      status: 0,
      stderr: '',
    });
    expect(existsSync(join(folder, 'pest-history.sqlite'))).toBe(true);
  });

  test('pest run identifies the raw sortie', () => {
    const { stdout } = pest(['run', scratchExample('sortie'), '-c', 'identify longitudinal', '--json'], installed);
    expect(JSON.parse(stdout)).toMatchObject({
      verdict: 'sound',
      parameters: { cma: { value: expect.closeTo(-0.0105, 3) } },
    });
  });

  test('pest run makes a model of the whole airplane, and exports it', () => {
    const folder = scratchExample('longitudinal');
    const { stdout } = pest(['run', folder, '-c', 'envelope', '-c', 'export jet.xml', '--json'], installed);
    expect(JSON.parse(stdout).parameters.cma.value).toBeCloseTo(-0.0095, 3);
    expect(readFileSync(join(folder, 'jet.xml'), 'utf8')).toMatch(/Fit: by envelope[^]*<axis name="PITCH">/);
  });

  test('pest serve has its page, examples, help and history', async () => {
    const server = startPest(['serve'], installed);
    onTestFinished(() => server.stop());
    const [address] = await server.waitFor(ADDRESS);
    const [, script] = /src="([^"]+\.js)"/.exec(await (await fetch(address)).text());
    expect((await fetch(new URL(script, address))).status).toBe(200);
    const { call, latest } = await socketClient(address);
    await call('openExample', (await call('startScreen')).examples[1].name);
    for (const line of ['help iterate', 'iterate 30'])
      expect(await call('command', line)).toEqual({ ok: true, error: null });
    expect((await call('history')).at(-1)).toMatchObject({ kind: 'iterate', cost: latest('view').cost });
  });

  test('the library type-checks and runs', () => {
    writeFileSync(join(project, 'use.ts'), PROGRAM.replace('CASE', JSON.stringify(scratchExample('longitudinal'))));
    const options = ['--strict', '--module', 'nodenext', '--target', 'es2022', 'use.ts'];
    execute(process.execPath, [projectPath('node_modules/typescript/bin/tsc'), ...options], project);
    expect(execute(SYSTEM_NODE, ['use.js'], project)).toBe('true\n');
  });
}
