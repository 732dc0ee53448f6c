import { resolve } from 'node:path';
import { installedFile } from '../host/installation/installed-package.ts';
import { packagePath } from '../host/installation/locations.ts';
import { handOver, onRecentNode } from './child-program.ts';
import { electronRuntime } from './electron-runtime.ts';
import { serve } from './serve.ts';

function whyNoDesktop(runtime: string | undefined): string | null {
  if (!runtime) {
    const install = installedFile('electron', 'package.json') ? '' : '"npm install electron@45", then ';
    return `The Electron runtime is not installed (to fetch it: ${install}"npx install-electron" in ${packagePath()}).`;
  }
  const hasDisplay = process.platform !== 'linux' || process.env.DISPLAY || process.env.WAYLAND_DISPLAY;
  return hasDisplay ? null : 'There is no display for the desktop window.';
}

/** Opens the desktop window or, failing that, the same workstation in a browser. */
export function openDesktop(path: string | undefined): Promise<number> {
  const runtime = electronRuntime();
  const obstacle = whyNoDesktop(runtime);
  if (runtime && !obstacle) {
    // An editor's terminal may set this variable, which would turn Electron into plain Node.
    const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined };
    return handOver(runtime, [packagePath(), ...(path === undefined ? [] : [resolve(path)])], {
      stdio: 'inherit',
      env,
    });
  }
  return onRecentNode(() => {
    console.error(`${obstacle} Serving the workstation to a browser instead.`);
    return serve(path, { open: true });
  });
}
