/** Angles that jump by a full turn, in degrees or in radians. */
import { wrappedSamples } from '../../signal/faults.ts';
import { type Check, findInWindows, firstMoment, placeOf, remapped, usedSignals } from '../check.ts';

export const checkWraps: Check = ({ problem }) =>
  usedSignals(problem).flatMap((signal) =>
    [360, 2 * Math.PI].flatMap((period) => {
      const { name, values, min, max, source, expression } = signal;
      // An angle that wraps spans about one period, so a wider signal jumps for some other reason.
      const samples =
        max - min < 1.2 * period ? findInWindows(problem, values, (part) => wrappedSamples(part, period)) : [];
      if (samples.length === 0) return [];
      // Where the column's unit is converted, `unwrap` takes the period from that unit.
      const given = source === expression ? [period === 360 ? '360' : '2*pi'] : [];
      return {
        kind: 'wrap',
        about: name,
        standing: 'seen',
        place: placeOf(name, samples),
        message: `${name} wraps around by a full turn, first at ${firstMoment(problem, samples)}.`,
        commands: [remapped(signal, 'unwrap', ...given)],
      };
    }),
  );
