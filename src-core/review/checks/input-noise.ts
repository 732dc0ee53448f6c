import { formatNumber } from '../../base/numbers.ts';
import { measuredSignalsOf } from '../../model/model.ts';
import { harmlessCutoffs } from '../../signal/denoising.ts';
import { whiteNoiseLevel } from '../../signal/robust.ts';
import { deviationOf, partOf } from '../../signal/series.ts';
import { quantityOf } from '../../status/quantities.ts';
import { type Check, remapped, usedSignals } from '../check.ts';

/**
 * An input is suspect if its noise lies between these shares of its deviation. A share s shrinks its derivatives by
 * about s^2, so the first costs a thousandth. Above the second, the input is little but noise.
 */
const [LEAST_SHARE, MOST_SHARE] = [0.03, 0.7];

/** Noise in an input draws its derivatives toward zero. */
export const checkInputNoise: Check = ({ problem }) => {
  const time = partOf(problem.setup.data.time, problem.windows[0]);
  const declared = measuredSignalsOf(problem.setup.model.outline);
  return usedSignals(problem).flatMap((signal) => {
    const { name, isResponse } = signal;
    const values = partOf(signal.values, problem.windows[0]);
    const noise = whiteNoiseLevel(values);
    const share = noise / deviationOf(values);
    if (isResponse || !(share > LEAST_SHARE && share < MOST_SHARE)) return [];
    return harmlessCutoffs(time, values).map((hertz) => ({
      kind: 'noisy-input',
      about: name,
      isScreened: true,
      message: `The input ${name} is noisy, by ${quantityOf(declared, name, noise, 2)} rms, and the fit takes that noise for real motion.`,
      commands: [remapped(signal, 'lowpass', formatNumber(hertz, 2))],
    }));
  });
};
