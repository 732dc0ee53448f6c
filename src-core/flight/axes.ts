/** Which of an airplane's axes a record has excited. */
import type { TimeHistory } from '../data/time-history.ts';
import { partOf, statisticsOf } from '../signal/series.ts';
import { AXES } from './conventions.ts';
import { findTestInputs } from './test-inputs.ts';

/** Of the largest input on any control. A smaller one is the pilot keeping the wings level, or a stick that leaks into it. */
const LEAST_SHARE = 0.1;

export function excitedAxes(data: TimeHistory): string[] {
  const largestInput = (control: string) =>
    findTestInputs(data, control).reduce((most, input) => {
      const { min, max } = statisticsOf(partOf(data.signals.get(control)?.values ?? new Float64Array(), input));
      return Math.max(most, max - min || 0);
    }, 0);
  const sizes = Object.values(AXES).map((controls = []) => Math.max(...controls.map(largestInput)));
  return Object.keys(AXES).filter((_, i) => sizes[i] > LEAST_SHARE * Math.max(...sizes));
}
