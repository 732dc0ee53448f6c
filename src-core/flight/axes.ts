/** Which of an airplane's axes a record has excited. */
import { keyOf } from '../base/names.ts';
import type { TimeHistory } from '../data/time-history.ts';
import type { Preset } from '../model/outline.ts';
import { whiteNoiseLevel } from '../signal/robust.ts';
import { partOf, type SampleRange, travelOf } from '../signal/series.ts';
import { findTestInputs } from './test-inputs.ts';

/**
 * An axis is excited if its largest input is this share of the largest on any axis. A smaller one is the pilot keeping
 * the wings level, or a stick that leaks into it.
 */
const LEAST_SHARE = 0.1;

/**
 * Motion that is no test input counts at the first share of its travel, if that is the second times the control's
 * noise.
 */
const [ORDINARY_SHARE, TIMES_NOISE] = [0.3, 20];

export function excitedAxes(axes: readonly Preset[], data: TimeHistory): Preset[] {
  const largestInput = (control: string) => {
    const values = data.signals.get(keyOf(control))?.values ?? new Float64Array();
    const largestIn = (ranges: readonly SampleRange[]) =>
      ranges.reduce((most, range) => Math.max(most, travelOf(partOf(values, range)) || 0), 0);
    const isMoved = largestIn(data.maneuvers) > TIMES_NOISE * whiteNoiseLevel(values);
    return Math.max(largestIn(findTestInputs(data, control)), isMoved ? ORDINARY_SHARE * largestIn(data.maneuvers) : 0);
  };
  const sizes = axes.map(({ controls }) => Math.max(...controls.map(({ name }) => largestInput(name))));
  return axes.filter((_, i) => sizes[i] > LEAST_SHARE * Math.max(...sizes));
}
