import { openBrowser } from '../browser/open-browser.ts';
import { startServer } from '../browser/server.ts';
import { Host } from '../host/host.ts';
import { onEndingSignal } from './signals.ts';

export interface ServeOptions {
  readonly port?: number;
  readonly allowSystem?: boolean;
  readonly open?: boolean;
}

/** Serves until a signal, `quit` or `abort`. Standard output gets the address and nothing else. */
export async function serve(path: string | undefined, options: ServeOptions): Promise<number> {
  let end = () => {};
  const ended = new Promise<void>((resolve) => (end = resolve));
  const host = new Host({ allowSystem: options.allowSystem ?? false, onExit: () => end() });
  const server = await startServer(host, options.port ?? 0);
  try {
    if (path !== undefined) await host.open(path);
    onEndingSignal(end);
    console.log(server.address);
    console.error('pEst Workstation is at the address above. Press Ctrl-C to end it.');
    if (options.open) openBrowser(server.singleUseAddress);
    await ended;
  } finally {
    await host.close();
    server.close();
  }
  return 0;
}
