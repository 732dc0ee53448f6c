/** The column of samples behind each signal that a kernel reads. */
import { keyOf } from '../../base/names.ts';
import { bridgeGaps } from '../../data/gaps.ts';
import type { SignalUse } from '../../dynamics/kernel.ts';
import type { SampleRange } from '../../signal/series.ts';
import type { Traits } from '../traits.ts';
import { columnOf, intervalsOf, isSlow, slopesOf, withoutSamples, withSoundStarts } from './columns.ts';
import type { Setup } from './problem.ts';
import { skewOf } from './roles.ts';

/**
 * Whether a response is slow and has a time skew. The kernel must then read it between its samples, so it gets the
 * bridged column, and a mask that says which samples count.
 */
export function isMasked(setup: Setup, name: string): boolean {
  const skew = isSlow(setup.data.signals.get(keyOf(name))) ? skewOf(setup, name) : undefined;
  return skew !== undefined && (skew.active || skew.value !== 0);
}

export function columnFor(
  { name, role, atStartOnly, isHeld }: SignalUse,
  setup: Setup,
  windows: readonly SampleRange[],
  spikes: readonly number[],
  { filters }: Traits,
): Float64Array {
  const { status, data } = setup;
  const signal = data.signals.get(keyOf(name));
  if (role === 'interval') return intervalsOf(data);
  if (role === 'mask') return columnOf(data, name, false).map((value) => 0 * value);
  if (isHeld && signal?.missingCount) return bridgeGaps(data, signal.values, true).values;
  const isWhole = role === 'input' || (role === 'slope' ? isSlow(signal) : isMasked(setup, name));
  const column = withoutSamples(columnOf(data, name, isWhole), role === 'input' && atStartOnly ? [] : spikes);
  if (role === 'slope') {
    const slopes = slopesOf(data, column);
    return filters ? slopes.map((slope) => slope || 0) : slopes;
  }
  if (role === 'target') return column;
  if (atStartOnly) return status.options.loss === 'robust' ? withSoundStarts(data.time, column, windows) : column;
  return spikes.length > 0 ? bridgeGaps(data, column).values : column;
}
