/** Electron's entry. All that must happen before the app is ready happens here, at once. */
import { mkdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { app } from 'electron';
import { userDataFolder } from '../host/installation/locations.ts';
import { declarePage, servePage } from './security.ts';
import { Workstation } from './workstation.ts';

/** Run from a checkout, the first argument that is not a switch is the program's own folder. */
function pathArgument(): string | null {
  const path = process.argv
    .slice(1)
    .filter((argument) => !argument.startsWith('-'))
    .at(process.defaultApp ? 1 : 0);
  // A Linux desktop passes file:// addresses in place of paths.
  return path === undefined ? null : path.startsWith('file://') ? fileURLToPath(path) : resolve(path);
}

function start(firstPath: string | null): void {
  declarePage();
  const ready = app.whenReady().then(() => {
    servePage();
    return new Workstation();
  });
  const open = (path: unknown) =>
    void (typeof path === 'string' && ready.then((workstation) => workstation.open(path)));

  open(firstPath);
  app.on('open-file', (event, path) => {
    event.preventDefault();
    open(path);
  });
  app.on('second-instance', (_event, _argv, _folder, data) => {
    void ready.then((workstation) => workstation.bringForward());
    open((data as { path?: unknown } | null)?.path);
  });
}

// The single-instance lock lies in this folder, so it is set first. Electron wants it to exist.
const electronData = join(userDataFolder(), 'electron');
mkdirSync(electronData, { recursive: true });
app.setPath('userData', electronData);

const path = pathArgument();
if (app.requestSingleInstanceLock({ path })) start(path);
else app.quit();
