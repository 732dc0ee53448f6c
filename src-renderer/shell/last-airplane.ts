import { untrack } from 'svelte';
import { isSameValue } from '../../src-core/base/same-value.ts';
import type { CaseView } from '../../src-core/protocol/views.ts';
import { preferences, setPreference } from '../host/preferences.svelte.ts';
import { caseName } from './case-name.ts';

/** Constants that have served a fit are offered to the next flight that is opened, wherever it is kept. */
export function rememberAirplane(view: CaseView): void {
  if (!view.hasAxes || view.fits.length === 0 || view.airplane.length === 0) return;
  const airplane = { name: caseName(view), commands: view.airplane };
  untrack(() => {
    if (!isSameValue(airplane, preferences.lastAirplane)) setPreference('lastAirplane', airplane);
  });
}
