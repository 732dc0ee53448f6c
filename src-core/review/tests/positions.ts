/** A sensor's distance fore or aft passes for a force, and fits about as well at any value, so no rival can show it. */
import { unplacedSensors, VANES } from '../../flight/fit-set-up.ts';
import { sizeOf, unknownPositionCommand } from '../../flight/positions.ts';
import type { Fitted } from '../fitted.ts';
import type { Viewpoint } from './agreement.ts';

/**
 * One fit that frees all the positions which nobody gave, or none. It is made only where the sensors have been
 * calibrated, as a raw record's are: in a case that was set up by hand, a position of zero may be meant.
 */
export function withUnknownPositions({ evaluation, problem: { setup } }: Fitted): Viewpoint[] {
  const unplaced = evaluation.workspace.kept.sensors ? unplacedSensors(setup) : [];
  const commands = unplaced.map(
    ({ name, signal }) => `${unknownPositionCommand(name, sizeOf(setup.status), VANES.includes(signal))} +on`,
  );
  return unplaced.slice(0, 1).map(({ name }) => ({ title: 'Unknown positions', about: name, commands }));
}
