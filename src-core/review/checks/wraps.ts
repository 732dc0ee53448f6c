import { wrappedSamples } from '../../signal/faults.ts';
import { type Check, findInWindows, firstMoment, placeOf, remapped, usedSignals } from '../check.ts';

export const checkWraps: Check = ({ problem }) =>
  usedSignals(problem).flatMap((signal) =>
    [360, 2 * Math.PI].flatMap((period) => {
      const { name, values, min, max, source, expression } = signal;
      const samples =
        max - min < 1.2 * period ? findInWindows(problem, values, (part) => wrappedSamples(part, period)) : [];
      if (samples.length === 0) return [];
      // A column that is converted knows its own period.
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
