import { host } from './host.svelte.ts';
import { Latest } from './latest.ts';

const previews = new Latest();

// A drag may pass through values that the command refuses; only the last one is reported.
const send = (line: string | null) => host.call('preview', line).catch(() => undefined);

/** Shows what a command would do. A drag may call this faster than the host can answer. */
export function preview(line: string): void {
  previews.offer(() => send(line));
}

/** Ends a drag with one command, and so one undo step; or, given null, leaves everything as it was. */
export async function endPreview(line: string | null): Promise<void> {
  await previews.cancel();
  if (line === null || (await host.run(line)) !== null) await send(null);
}
