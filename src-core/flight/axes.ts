/** Which of an airplane's axes a record has excited. */
import { keyOf } from '../base/names.ts';
import type { TimeHistory } from '../data/time-history.ts';
import type { Preset } from '../model/outline.ts';
import { partOf, travelOf } from '../signal/series.ts';
import { findTestInputs } from './test-inputs.ts';

/** Of the largest input on any control. A smaller one is the pilot keeping the wings level, or a stick that leaks into it. */
const LEAST_SHARE = 0.1;

export function excitedAxes(axes: readonly Preset[], data: TimeHistory): Preset[] {
  const largestInput = (control: string) => {
    const values = data.signals.get(keyOf(control))?.values ?? new Float64Array();
    return findTestInputs(data, control).reduce(
      (most, input) => Math.max(most, travelOf(partOf(values, input)) || 0),
      0,
    );
  };
  const sizes = axes.map(({ controls }) => Math.max(...controls.map(({ name }) => largestInput(name))));
  return axes.filter((_, i) => sizes[i] > LEAST_SHARE * Math.max(...sizes));
}
