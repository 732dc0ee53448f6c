/** A mass in pounds or kilograms, taken for slugs, fits well and multiplies every force derivative. */
import { indexOfName } from '../base/names.ts';
import { formatNumber } from '../base/numbers.ts';
import { GRAVITY } from '../flight/constants.ts';
import { isAirplane } from '../flight/conventions.ts';
import type { Workspace } from '../workspace/workspace.ts';

/** About the most that a wing with slats and flaps gives. */
const MOST_LIFT = 3;

/** Null unless the wing could not carry the weight at any time in the record. */
export function massCautionOf({ model: { outline }, status, data }: Workspace): string | null {
  const constantIn = (name: string, unit: string) => {
    const index = indexOfName(outline.constants, name);
    return index >= 0 && outline.constants[index].unit === unit ? status.constants[index].value : 0;
  };
  const force = (data?.signals.get('qbar')?.max ?? 0) * constantIn('area', 'ft^2');
  const lift = force > 0 && isAirplane(outline) ? (constantIn('mass', 'slug') * GRAVITY) / force : 0;
  return lift > MOST_LIFT
    ? `Even at the highest qbar this mass needs a lift coefficient of ${formatNumber(lift, 2)}: check the units of mass, area and qbar.`
    : null;
}
