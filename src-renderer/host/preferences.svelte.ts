import { host } from './host.svelte.ts';

const DEFAULTS = {
  /** `system`, `light` or `dark`. */
  theme: 'system',
  /** The tables' share of the width, and the console's of the height. */
  sideShare: 0.45,
  bottomShare: 0.22,
  /** The summary's share of the height, once there is a result. */
  resultShare: 0.44,
  table: 'parameters',
  /** What Parameters shows beside each value: `intervals`, `bounds` or `predicted`. */
  parameterColumns: 'intervals',
  showsOffsets: false,
  /** The tables that hide their inactive rows. */
  activeOnly: ['parameters'],
  commands: [] as string[],
  /** The case that was last fitted, and the commands that give its airplane. */
  lastAirplane: { name: '', commands: [] as readonly string[] },
  /** An edit of a model that has not been applied, with its case's folder and its file; empty if there is none. */
  modelDraft: { folder: '', file: '', text: '' },
  /** Earlier ones, of other files. */
  otherModelDrafts: [] as { folder: string; file: string; text: string }[],
};

type Preferences = typeof DEFAULTS;

export const preferences = $state({ ...DEFAULTS });

export async function loadPreferences(): Promise<void> {
  const stored = (await host.attempt(host.call('preferences'))) ?? {};
  // The file may have been edited by hand.
  const usable = Object.entries(DEFAULTS).flatMap(([key, standard]) =>
    stored[key]?.constructor === standard.constructor ? [[key, stored[key]] as const] : [],
  );
  Object.assign(preferences, Object.fromEntries(usable));
}

export function setPreference<Key extends keyof Preferences>(key: Key, value: Preferences[Key]): void {
  preferences[key] = value;
  // A settings file that cannot be written must not interrupt the work.
  host.call('setPreference', key, value).catch(() => undefined);
}
