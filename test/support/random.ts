import { normalFrom, uniformFrom } from '../../src-core/base/random.ts';

/** Seeded numbers, so that a failure repeats. */
export function seeded(seed) {
  const uniform = uniformFrom(seed);
  const below = (count) => Math.floor(uniform() * count);
  return {
    uniform,
    below,
    normal: () => normalFrom(uniform),
    pick: (items) => items[below(items.length)],
  };
}
