/** Builds the real app.asar around a placeholder for the runtime. This tests the packaged files, not Electron. */
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { startShell } from '../main/electron/start-shell.ts';
import { projectPath, scratchFolder } from '../support/scratch.ts';

// The builder's own copies of its tools.
const builderModule = createRequire(projectPath('node_modules/app-builder-lib/package.json'));
const { FuseV1Options } = builderModule('@electron/fuses');
const { SENTINEL } = builderModule('@electron/fuses/dist/constants.js');
const FUSE_COUNT = 9;

let application, extracted, files;

beforeAll(() => {
  const runtime = scratchFolder({
    electron: `${SENTINEL}\x01${String.fromCharCode(FUSE_COUNT)}${'?'.repeat(FUSE_COUNT)}`,
    'resources/placeholder': '',
    'locales/en-US.pak': '',
  });
  const output = scratchFolder();
  const settings = [`-c.electronDist=${runtime}`, `-c.directories.output=${output}`];
  const builder = projectPath('node_modules/electron-builder/cli.js');
  const build = spawnSync(process.execPath, [builder, '--linux', 'dir', '--x64', '--publish', 'never', ...settings], {
    cwd: projectPath(),
    encoding: 'utf8',
  });
  expect(build.status, build.stdout + build.stderr).toBe(0);
  application = join(output, 'linux-unpacked');
  extracted = scratchFolder();
  builderModule('@electron/asar').extractAll(join(application, 'resources/app.asar'), extracted);
  files = readdirSync(extracted, { recursive: true }).map((file) => file.replaceAll('\\', '/'));
});

test("the configuration suits the installed builder's scheme.json", () => {
  const Ajv = builderModule('ajv');
  const isValid = new Ajv({ strict: false, logger: false }).compile(builderModule('./scheme.json'));
  const configuration = builderModule('js-yaml').load(readFileSync(projectPath('electron-builder.yml'), 'utf8'));
  expect(isValid(configuration) || isValid.errors).toBe(true);
  expect(isValid({ ...configuration, nsis: { perMachin: true } })).toBe(false);
  for (const system of ['win', 'mac', 'linux']) expect(existsSync(projectPath(configuration[system].icon))).toBe(true);
});

test('the fuses are set', () => {
  const wire = readFileSync(join(application, 'pest-workstation'), 'latin1').slice(-FUSE_COUNT);
  const names = [
    'RunAsNode',
    'EnableNodeOptionsEnvironmentVariable',
    'EnableNodeCliInspectArguments',
    'OnlyLoadAppFromAsar',
  ];
  expect(names.map((name) => wire[FuseV1Options[name]]).join('')).toBe('0001');
});

test('the archive holds the program, with SQLite unpacked and no sources or second Node', () => {
  expect(readdirSync(join(extracted, 'node_modules'))).toEqual(['better-sqlite3']);
  expect(files).toEqual(
    expect.arrayContaining(['resources/icons/icon.png', 'dist/renderer/index.html', 'dist/pass-worker.cjs']),
  );
  expect(files.filter((file) => /^(src-|test)|better-sqlite3\/(build|deps|src)/.test(file))).toEqual([]);
  const unpacked = 'resources/app.asar.unpacked/node_modules/better-sqlite3/prebuilds/linux-x64.node';
  expect(existsSync(join(application, unpacked))).toBe(true);
});

test('those files alone fit an example, give help and save to the history', async () => {
  const { call, latest, window } = await startShell({ root: extracted });
  expect(window.options.webPreferences.preload).toContain(extracted);
  await call('openExample', 'longitudinal');
  for (const line of ['set estimator filter-error', 'iterate 30', 'save', 'help iterate'])
    expect(await call('command', line)).toEqual({ ok: true, error: null });
  expect(latest('view').fit.converged).toBe(true);
  expect((await call('history')).at(-1)).toMatchObject({ kind: 'save', cost: latest('view').cost });
});
