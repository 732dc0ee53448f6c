/** The `window` variable of manual 4.7.8. */
import { textTable } from '../../base/columns.ts';
import { UserError } from '../../base/errors.ts';
import { matchKeyword } from '../../base/keywords.ts';
import { keyOf } from '../../base/names.ts';
import { formatNumber, parseNumber } from '../../base/numbers.ts';
import type { Word } from '../../base/words.ts';
import type { TimeHistory } from '../../data/time-history.ts';
import { unbrokenParts } from '../../estimators/validity/dropouts.ts';
import { posed, refusal } from '../../estimators/validity/validity.ts';
import { withWindows } from '../../status/edit.ts';
import type { Status, Window } from '../../status/status.ts';
import { countSamples, durationOf, samplesOf, samplesOfEach, wholeManeuvers, windowOf } from '../../status/windows.ts';
import { dataOf, setupOf } from '../../workspace/data.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { expectNoMore, numberFrom, ordinalFrom, takeSwitches } from './arguments.ts';
import { clockOf } from '../printing/displays.ts';

const USAGE = 'set window [NUMBER] [man NUMBER] time START END';
const KEYS = [{ name: 'time', synonyms: ['times'] }, { name: 'maneuver' }];
const MOST_LISTED = 200;

export function setWindow(words: readonly Word[], workspace: Workspace): Status {
  const { status } = workspace;
  const data = dataOf(workspace);
  const { switches, rest } = takeSwitches(words, [{ name: 'delete' }, { name: 'cut', since: 3 }]);
  if (switches.get('cut')) {
    expectNoMore(switches.has('delete') ? words : rest, 'set window +cut');
    return withoutDropouts(workspace);
  }
  if (rest.length === 1 && keyOf(rest[0].text) === 'all' && switches.size === 0)
    return withWindows(status, wholeManeuvers(data));
  const isNumbered = parseNumber(rest[0]?.text ?? '') !== undefined;
  if (switches.get('delete')) {
    expectNoMore(rest.slice(1), 'set window NUMBER +delete');
    const index = ordinalFrom(rest[0]?.text, 'window', status.windows.length) - 1;
    if (status.windows.length === 1)
      throw new UserError('The only window cannot be deleted; set window all takes the whole maneuvers.');
    return withWindows(status, status.windows.toSpliced(index, 1), (window) => (window < index ? window : window + 1));
  }
  const index = isNumbered ? ordinalFrom(rest[0].text, 'window', status.windows.length + 1) - 1 : undefined;
  const window = windowFrom(rest.slice(isNumbered ? 1 : 0), data);
  return withWindows(status, index === undefined ? [window] : status.windows.toSpliced(index, 1, window));
}

function withoutDropouts(workspace: Workspace): Status {
  const setup = setupOf(workspace);
  const { problem, fatal } = posed(setup);
  if (!problem) throw refusal(fatal);
  const parts = unbrokenParts(problem);
  if (parts.length === 0)
    throw new UserError('No part of the windows has all the signals; show statistics says which are missing.');
  const windows = parts.map((part) => windowOf(setup.data, part));
  return withWindows(workspace.status, windows, (index) => parts[index].window);
}

function windowFrom(words: readonly Word[], data: TimeHistory): Window {
  // A dash between two times is not a minus sign.
  const pieces = words
    .map(({ text }) => text)
    .join(' ')
    .replace(/(?<=[\d.]) ?- ?(?=[\d.])/g, ' ')
    .split(' ')
    .filter(Boolean);
  let maneuver = 1;
  let times: [number, number] | undefined;
  for (let i = 0; i < pieces.length;) {
    if (parseNumber(pieces[i]) !== undefined) throw new UserError(`Unexpected ${pieces[i]}; use ${USAGE}.`);
    if (matchKeyword('key word', pieces[i++], KEYS).name === 'maneuver')
      maneuver = ordinalFrom(pieces[i++], 'maneuver', data.maneuvers.length);
    else times = [numberFrom(pieces[i++], 'The start time'), numberFrom(pieces[i++], 'The end time')];
  }
  if (!times) throw new UserError(`A window needs its times; use ${USAGE}.`);
  const [start, end] = times;
  const { first, last } = data.maneuvers[maneuver - 1];
  const duration = durationOf(data, { first, last });
  // 500 samples at 50 Hz end at 9.98 s, and everyone calls that 10.
  const slack = 1.01 * durationOf(data, { first: Math.max(last - 1, first), last }) + 0.0005;
  if (start >= end) throw new UserError(`A window must end after it starts, but ${end} is not after ${start}.`);
  if (start < 0 || end > duration + slack) {
    throw new UserError(
      `A window must lie within its maneuver, and maneuver ${maneuver} runs from 0 to ${formatNumber(duration, 9)} s.`,
    );
  }
  const window = { maneuver, start, end: Math.min(end, duration) };
  if (!samplesOf(window, data))
    throw new UserError(`There is no sample from ${start} to ${end} s in maneuver ${maneuver}.`);
  return window;
}

export function windowTables(workspace: Workspace): string[] {
  const data = dataOf(workspace);
  const seconds = (value: number) => formatNumber(value, 9);
  const capped = (lines: string[]) =>
    lines.length > MOST_LISTED + 1
      ? [...lines.slice(0, MOST_LISTED + 1), `and ${lines.length - MOST_LISTED - 1} more`]
      : lines;
  const maneuvers = textTable(data.maneuvers, [
    { heading: 'maneuver', cell: (_, i) => String(i + 1), isNumber: true },
    { heading: 'from', cell: ({ first }) => clockOf(data.time[first]) },
    { heading: 'to', cell: ({ last }) => clockOf(data.time[last]) },
    { heading: 'seconds', cell: (maneuver) => seconds(durationOf(data, maneuver)), isNumber: true },
    { heading: 'name', cell: ({ name = '' }) => name },
    workspace.sources.length > 1 && { heading: 'file', cell: ({ file }) => file },
  ]);
  const windows = textTable(workspace.status.windows, [
    { heading: 'window', cell: (_, i) => String(i + 1), isNumber: true },
    { heading: 'maneuver', cell: ({ maneuver }) => String(maneuver), isNumber: true },
    { heading: 'start', cell: ({ start }) => seconds(start), isNumber: true },
    { heading: 'end', cell: ({ end }) => seconds(end), isNumber: true },
    { heading: 'samples', cell: (window) => String(countSamples(samplesOfEach([window], data))), isNumber: true },
  ]);
  return [...capped(maneuvers), ...capped(windows)];
}
