import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { compileFunction } from 'node:vm';
import { expect, onTestFinished, vi } from 'vitest';
import { protocolClient } from '../../support/protocol-client.ts';
import { projectPath, scratchFolder } from '../../support/scratch.ts';
import { createStandIn } from './stand-in.ts';

function runScript(file, scope) {
  const globals = { exports: {}, ...scope };
  compileFunction(readFileSync(file, 'utf8'), Object.keys(globals), { filename: file })(...Object.values(globals));
}

/** Runs the built main script up to the point where Electron would say that it is ready. */
export function loadShell({ root = projectPath(), userData = scratchFolder(), isFirstInstance, ...system } = {}) {
  vi.stubEnv('PEST_USER_DATA', userData);
  const standIn = createStandIn({ isFirstInstance });
  const file = join(root, JSON.parse(readFileSync(join(root, 'package.json'), 'utf8')).main);
  const facts = { argv: ['pest-workstation'], platform: 'linux', ...system };
  runScript(file, {
    require: (name) => (name === 'electron' ? standIn.main : createRequire(file)(name)),
    process: new Proxy(process, { get: (real, key) => (key in facts ? facts[key] : real[key]) }),
    __filename: file,
    __dirname: dirname(file),
  });
  return { ...standIn, ...standIn.main, userData };
}

/** Lets the app become ready, and runs its preload with what a sandbox allows: `electron`, and no other module. */
export async function finishStarting(shell) {
  shell.becomeReady();
  await expect.poll(() => shell.windows.length).toBe(1);
  const [window] = shell.windows;
  runScript(window.options.webPreferences.preload, {
    require: (name) => (name === 'electron' ? shell.renderer : expect.fail(`A sandbox has no ${name}.`)),
  });
  const bridge = shell.page.pestDesktop;
  const client = protocolClient(bridge);
  await client.call('attach');
  onTestFinished(() => (window.isDestroyed() ? undefined : client.call('closeCase')));
  return { ...shell, ...client, window, bridge };
}

export const startShell = (options) => finishStarting(loadShell(options));
