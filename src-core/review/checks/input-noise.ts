import { formatNumber } from '../../base/numbers.ts';
import { measuredSignalsOf } from '../../model/model.ts';
import { inEachRun, lowPass } from '../../signal/filters.ts';
import { whiteNoiseLevel } from '../../signal/robust.ts';
import { deviationOf, partOf, rmsOf, usualStep } from '../../signal/series.ts';
import { quantityOf } from '../../status/quantities.ts';
import { type Check, remapped, usedSignals } from '../check.ts';

/** Of half the sample rate. */
const CUTOFFS = [0.4, 0.16, 0.06];
/** Noise of this share of an input's motion shrinks its derivatives by a thousandth; and an input with over this share is only noise. */
const [LEAST_SHARE, MOST_SHARE] = [0.03, 0.7];

/** Over the root of the number of samples, this is about how well the level of noise is known. */
const NOISE_TOLERANCE = 1;

/** Noise in an input draws its derivatives toward zero. */
export const checkInputNoise: Check = ({ problem }) => {
  const time = partOf(problem.setup.data.time, problem.windows[0]);
  const nyquist = 0.5 / usualStep(problem.setup.data.time);
  const declared = measuredSignalsOf(problem.setup.model.outline);
  return usedSignals(problem).flatMap((signal) => {
    const { name, isResponse } = signal;
    const values = partOf(signal.values, problem.windows[0]);
    const noise = whiteNoiseLevel(values);
    const share = noise / deviationOf(values);
    if (isResponse || !(share > LEAST_SHARE && share < MOST_SHARE)) return [];
    const takesOnlyNoise = (cutoff: number) => {
      const smooth = inEachRun(time, [{ first: 0, last: time.length - 1 }], values, (...run) =>
        lowPass(...run, cutoff * nyquist),
      );
      return (
        rmsOf(values.map((value, i) => value - smooth[i])) < noise * (1 + NOISE_TOLERANCE / Math.sqrt(values.length))
      );
    };
    return CUTOFFS.filter(takesOnlyNoise).map((cutoff) => ({
      kind: 'noisy-input',
      about: name,
      isScreened: true,
      message: `The input ${name} is noisy, by ${quantityOf(declared, name, noise, 2)} rms, and the fit takes that noise for real motion.`,
      commands: [remapped(signal, 'lowpass', formatNumber(cutoff * nyquist, 2))],
    }));
  });
};
