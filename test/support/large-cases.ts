import { seeded } from './random.ts';
import { csvOf, times } from './tables.ts';

/** The files of a case with first-order lags in a row, of which the first is measured. Its data are only noise. */
export function chainCase(states, samples = 200) {
  const { normal } = seeded(1);
  const time = times(samples, 0.02);
  const lags = Array.from(
    { length: states },
    (_, i) => `state x${i}\nder(x${i}) = ${i + 1 < states ? `x${i + 1}` : 'u'} - rate*x${i}`,
  );
  return {
    'chain.model': ['param rate = 1', 'input u', ...lags, 'output y = x0'].join('\n'),
    'measured.csv': csvOf({ time, u: time.map(normal), y: time.map(normal) }),
  };
}
