import { spawn } from 'node:child_process';

function opener(): string[] | null {
  if (process.platform === 'win32') return ['rundll32', 'url.dll,FileProtocolHandler'];
  if (process.platform === 'darwin') return ['open'];
  return process.env.DISPLAY || process.env.WAYLAND_DISPLAY ? ['xdg-open'] : null;
}

/** Tries the user's browser. If there is none, the address that was printed still serves. */
export function openBrowser(address: string): void {
  const [program, ...args] = opener() ?? [];
  if (!program) return;
  spawn(program, [...args, address], { stdio: 'ignore', detached: true })
    .on('error', () => {})
    .unref();
}
