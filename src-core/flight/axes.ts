/** Which of an airplane's axes a record has excited. */
import type { TimeHistory } from '../data/time-history.ts';
import { partOf, travelOf } from '../signal/series.ts';
import { AXES } from './conventions.ts';
import { findTestInputs } from './test-inputs.ts';

/** Of the largest input on any control. A smaller one is the pilot keeping the wings level, or a stick that leaks into it. */
const LEAST_SHARE = 0.1;

export function excitedAxes(data: TimeHistory): string[] {
  const largestInput = (control: string) => {
    const values = data.signals.get(control)?.values ?? new Float64Array();
    return findTestInputs(data, control).reduce(
      (most, input) => Math.max(most, travelOf(partOf(values, input)) || 0),
      0,
    );
  };
  const sizes = Object.values(AXES).map((controls = []) => Math.max(...controls.map(largestInput)));
  return Object.keys(AXES).filter((_, i) => sizes[i] > LEAST_SHARE * Math.max(...sizes));
}
