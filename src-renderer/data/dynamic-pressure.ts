import type { MeasuredView } from '../../src-core/protocol/traces.ts';
import type { Status } from '../../src-core/status/status.ts';

/** The mapping of `qbar` from the airspeed and the altitude, as the model takes them. Null if either is lacking. */
export function dynamicPressureCommand({ signals }: MeasuredView, { mappings }: Status): string | null {
  const parts = ['v', 'alt'].flatMap((wanted) =>
    signals
      .filter(({ name }) => name === wanted)
      .map(({ name, unit, hasKnownUnit }) => {
        const expression = mappings.find(({ signal }) => signal === name)?.expression ?? name;
        return hasKnownUnit ? expression : `unit(${expression}, "${unit}")`;
      }),
  );
  return parts.length === 2 ? `map qbar = qbar(${parts.join(', ')})` : null;
}
