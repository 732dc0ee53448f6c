import { host } from '../host/host.svelte.ts';

interface Refusal {
  /** In the model's units. */
  readonly reason: string;
  /** Where the control stood, which may since have gone. */
  readonly place: DOMRect;
}

/** Why the last entry into a field, a select or a checkbox was not taken. */
export const refusal = $state<{ shown: Refusal | null }>({ shown: null });

/** Runs the command of a select, a checkbox or a button. `restore` then puts the workspace's value back, whatever came of it. */
export async function runFromControl(control: HTMLElement, line: string, restore?: () => void): Promise<void> {
  const place = control.getBoundingClientRect();
  const reason = await host.run(line);
  if (reason !== null) refusal.shown = { reason, place };
  if (control.isConnected) restore?.();
}
