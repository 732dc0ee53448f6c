/** What stands in the way of a fit in the frequency domain, and what it leaves out. */
import { LIMITS } from '../../base/limits.ts';
import { counted, listed, quoted } from '../../base/wording.ts';
import { sumOf } from '../../linalg/vectors.ts';
import { countSamples, describeMoment, samplesOfEach } from '../../status/windows.ts';
import type { Problem, Setup } from '../problem/problem.ts';
import { unknownsOf } from '../problem/unknowns.ts';
import { type Blocker, NO_RESPONSE } from '../results.ts';
import { bandOf, rowsIn, stretchesOf, transientCountOf } from './bins.ts';
import { drivingSlots, linesOf } from './lines.ts';

export function blockersOf(setup: Setup, pose: (setup: Setup) => Problem): Blocker[] {
  const { status, data } = setup;
  if (!status.responses.some(({ active }) => active)) return [NO_RESPONSE];
  const message = faultOfOptions(setup) ?? (data.frequencyTable && faultOfPair(pose(setup))) ?? faultOfLines(setup);
  return message === undefined ? [] : [{ table: 'data', name: null, message }];
}

function faultOfOptions({ status, data }: Setup): string | undefined {
  const { loss, reference } = status.options;
  if (loss === 'robust')
    return 'The frequency estimator has no robust loss: use set loss squares, and despike in a mapping.';
  if (reference !== 'none' && !data.reference)
    return `The data have no column ${quoted(reference)}: use set reference COLUMN, or none.`;
  return undefined;
}

function faultOfPair(problem: Problem): string | undefined {
  const inputs = [...new Set(drivingSlots(problem).map((slot) => problem.kernel.signals[slot].name))];
  const responses = problem.responses.map(({ name }) => name);
  if (inputs.length === 1 && responses.length === 1) return undefined;
  return `A table holds one response to one input, but the active equations give ${listed(responses)} from ${listed(inputs) || 'no input'}: use a model such as second-order.`;
}

function faultOfLines(setup: Setup): string | undefined {
  const { status, data } = setup;
  const [band, table] = [bandOf(setup) ?? ([0, Infinity] as const), data.frequencyTable];
  const windows = samplesOfEach(status.windows, data).map((window) =>
    table ? [[rowsIn(table, window, band).length]] : stretchesOf(setup, window, band).map(({ counts }) => counts),
  );
  if (windows.some(({ length }) => length === 0))
    return 'A window has so many holes that no stretch between them is long enough: use another, or a lower set band LOW HIGH.';
  const [ends, stretches] = [table ? 0 : transientCountOf(setup), windows.flat()];
  const lines = stretches.map((counts) => Math.max(...counts));
  const columns = ends + status.parameters.filter(({ active }) => active).length;
  if (Math.max(...lines) * (stretches.at(0)?.length ?? 0) * columns > LIMITS.frequencyCells)
    return `A window has ${Math.max(...lines)} lines of frequency in the band, too many for this model: use shorter windows, or a narrower set band LOW HIGH.`;
  const spare = 2 * sumOf(stretches.flat()) - ends * stretches.length;
  if (spare > unknownsOf(status).length && !lines.includes(0)) return undefined;
  return `A window has only ${counted(Math.min(...lines), 'independent line')} of frequency in the band: use a longer one, or set band LOW HIGH.`;
}

export function describeCuts(problem: Problem): string[] {
  const { windows, setup, sampleCount } = problem;
  const stretches = linesOf(problem).flatMap(({ stretch }) => stretch ?? []);
  const share = Math.round(100 * (1 - countSamples(stretches) / sampleCount));
  if (stretches.length === 0 || (stretches.length === windows.length && share === 0)) return [];
  const start = windows.find((window) => !stretches.some(({ first }) => first === window.first))?.first;
  const end = stretches.find(({ last }) => !windows.some((window) => window.last === last))?.last;
  const where = describeMoment(setup.data, Math.min(start ?? Infinity, end ?? Infinity));
  return [
    `The record is cut where samples are missing, first at ${where}: the fit uses ${stretches.length} ${stretches.length > 1 ? 'stretches' : 'stretch'}, with ${100 - share}% of the rows.`,
  ];
}
