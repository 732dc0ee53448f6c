/** What can go wrong in the frequency domain: an unexcited band, low coherence, and a closed loop with no reference. */
import { formatNumber } from '../../base/numbers.ts';
import { timeToDouble } from '../../analysis/instability.ts';
import { columnOf } from '../../estimators/problem/columns.ts';
import { controlsOf } from '../../estimators/problem/problem.ts';
import { excitedBand } from '../../signal/fourier.ts';
import { givenBand } from '../../status/band.ts';
import type { Check, Suggestion } from '../check.ts';

/** The usual limit of a usable frequency response. */
const LEAST_COHERENCE = 0.6;
/** The share of the band that may be unexcited or incoherent, on a logarithmic scale of frequency. */
const MOST_WASTED = 0.35;

const inWords = (band: readonly number[]): string => `${band.map((edge) => formatNumber(edge, 3)).join(' to ')} rad/s`;
const toBand = (band: readonly number[]): string[] => [
  `set band ${band.map((edge) => formatNumber(edge, 3)).join(' ')}`,
];

export const checkFrequencies: Check = ({ problem, fitted, progress }) => {
  const { data } = problem.setup;
  const found: Suggestion[] = [];
  const inputs = data.reference ? [data.reference] : controlsOf(problem).map((name) => columnOf(data, name, false));
  const [given, excited] = [givenBand(problem.options.band), excitedBand(data.time, inputs, problem.windows)];
  if (given && excited) {
    const shared = [Math.max(given[0], excited[0]), Math.min(given[1], excited[1])];
    if (Math.log(shared[1] / shared[0]) < (1 - MOST_WASTED) * Math.log(given[1] / (given[0] || excited[0])))
      found.push({
        kind: 'band',
        standing: 'seen',
        commands: toBand(shared[1] > shared[0] ? shared : excited),
        message: `The band is ${inWords(given)}, but the input only excites ${inWords(excited)}.`,
      });
  }
  const responses = fitted?.evaluation.frequencyResponses ?? [];
  // With a reference, a response's coherence with one input says nothing where another moves it too.
  const isJudged = found.length === 0 && !(data.reference && controlsOf(problem).length > 1);
  for (const name of isJudged ? new Set(responses.map(({ response }) => response)) : []) {
    // Each response is judged by the input with which it is most coherent.
    const [{ all, good }] = responses
      .filter(({ response }) => response === name)
      .map(({ frequency, coherence }) => ({
        all: frequency,
        good: frequency.filter((_, i) => coherence[i] >= LEAST_COHERENCE),
      }))
      .sort((a, b) => b.good.length - a.good.length);

    if (good.length >= (1 - MOST_WASTED) * all.length) continue;
    // A sixteenth is dropped at each end, so that a stray coherent point does not stretch the band.
    const trimmed = good.length >> 4;
    const band = [good[trimmed], good[good.length - 1 - trimmed]];
    const helps = good.length > 10 && Math.log(band[1] / band[0]) < 0.9 * Math.log(all[all.length - 1] / all[0]);
    found.push({
      kind: 'coherence',
      about: name,
      standing: 'seen',
      commands: helps ? toBand(band) : null,
      message: `The coherence of ${name} is under ${LEAST_COHERENCE} in ${Math.round(100 * (1 - good.length / all.length))}% of the band${helps ? `; it is usable from ${inWords(band)}` : ''}.`,
    });
  }
  if (fitted && !data.reference && timeToDouble(problem, progress) !== undefined)
    found.push({
      kind: 'closed-loop',
      standing: 'seen',
      commands: null,
      message:
        'The model is unstable, so it was flown in a closed loop, whose noise biases the fit. Name the column that was injected: set reference COLUMN.',
    });
  return found;
};
