/** Writes a status in the columns of the manual's appendix A. What 2.1 cannot express follows in further records. */
import { keyOf } from '../../base/names.ts';
import { isSameValue } from '../../base/same-value.ts';
import { quoteWord } from '../../base/words.ts';
import type { TimeHistory } from '../../data/time-history.ts';
import type { ModelOutline } from '../../model/outline.ts';
import { OPTION_DEFINITIONS, type Options, optionText } from '../options.ts';
import type { DataFile, Status, Window } from '../status.ts';
import { samplesOf, wholeManeuvers } from '../windows.ts';
import { clockSpanOf, windowAt } from './clock.ts';
import { type ClockSpan, FORMAT_VERSION, NO_LIMIT, STANDARD_MODEL } from './contents.ts';
import { clockText, fitsClock, KEYWORD_WIDTH, logicalField, nameField, numberField } from './fields.ts';
import { resultPieces } from './result-records.ts';

export interface StatusToWrite {
  readonly status: Status;
  readonly outline: ModelOutline;
  readonly data: TimeHistory | null;
  readonly date: Date;
  /** Whether opening the case would choose some other model, or other data, unless the file says which. */
  readonly mustNameModel: boolean;
  readonly mustNameData: boolean;
  /** The case's kept results, as JSON. */
  readonly results?: string | null;
}

const MOST_LISTED_MANEUVERS = 5000;
const MONTHS = 'JanFebMarAprMayJunJulAugSepOctNovDec';

const record = (keyword: string, ...fields: string[]): string =>
  (keyword.padEnd(KEYWORD_WIDTH) + fields.join('')).trimEnd();
const freeRecord = (keyword: string, ...words: (string | number)[]): string => record(keyword, words.join(' '));

export function formatStatusFile(source: StatusToWrite): string {
  const { status, outline, data, date } = source;
  const { options } = status;
  const mean = (name: string) => numberField(data?.signals.get(keyOf(name))?.mean || 0);
  const times = data ? timeRecords(status.windows, data) : { original: [], further: [] };
  const lines = [
    record('version', nameField('pest-current'), '2.1     ', stamp(date)),
    record('title', status.title),
    ...status.parameters.map(({ name, predicted, value, active, bound }) =>
      record(
        'param',
        nameField(name),
        numberField(predicted),
        numberField(value),
        logicalField(active),
        numberField(bound ?? 0),
      ),
    ),
    ...status.constants.map(({ name, value }) => record('const', nameField(name), numberField(value))),
    ...status.flags.map(({ name, active }) => record('flag', nameField(name), logicalField(active))),
    ...status.states.map(({ name, active, limit }) =>
      record('state', nameField(name), logicalField(active), numberField(limit ?? NO_LIMIT)),
    ),
    ...status.responses.map(({ name, active, weight }) =>
      record('output', nameField(name), mean(name), logicalField(active), numberField(weight)),
    ),
    ...outline.controls.map(({ name }) => record('input', nameField(name), mean(name))),
    ...outline.extras.map(({ name }) => record('extra', nameField(name), mean(name))),
    ...times.original,
    ...OPTION_DEFINITIONS.flatMap(({ name, record: word }) =>
      word ? record('option', nameField(word), optionField(name, options[name])) : [],
    ),
    ...furtherRecords(source),
    ...times.further,
    ...(source.results ? resultPieces(source.results).map((piece) => record('result', piece)) : []),
  ];
  return `${lines.join('\n')}\n`;
}

function optionField(name: keyof Options, value: string | number): string {
  if (typeof value === 'string') return value.slice(0, 16);
  return name === 'msgLevel' ? String(value).padStart(5) : numberField(value);
}

function stamp(date: Date): string {
  const two = (value: number) => String(value % 100).padStart(2, '0');
  const day = [two(date.getDate()), MONTHS.slice(3 * date.getMonth()).slice(0, 3), two(date.getFullYear())];
  return `${day.join('-')} ${[date.getHours(), date.getMinutes(), date.getSeconds()].map(two).join(':')}`;
}

/** A data file and its options, as `read` takes them. */
export const dataFileWords = ({ file, joined = [], options }: DataFile): string =>
  [
    ...(joined.length > 0 ? ['+join'] : []),
    ...[file, ...joined].map(quoteWord),
    ...Object.entries(options).map(([key, value]) => `${key}=${quoteWord(value)}`),
  ].join(' ');

function furtherRecords({ status, mustNameModel, mustNameData }: StatusToWrite): string[] {
  const { modelFile, options, parameters } = status;
  // Limits are rounded as values are, so that a value on its limit is read back on it.
  const limit = (value: number | null) => (value === null ? 'none' : Number(value.toPrecision(10)));
  return [
    freeRecord('format', 'workstation', FORMAT_VERSION),
    ...(modelFile !== null || mustNameModel
      ? [freeRecord('model', modelFile === null ? STANDARD_MODEL : quoteWord(modelFile))]
      : []),
    ...(mustNameData
      ? status.dataFiles.flatMap(({ joined = [], ...first }) => [
          freeRecord('data', dataFileWords(first)),
          ...joined.map((file) => freeRecord('join', quoteWord(file))),
        ])
      : []),
    ...status.mappings.map(({ signal, expression }) => freeRecord('map', signal, '=', expression)),
    ...OPTION_DEFINITIONS.flatMap((each) =>
      each.record || options[each.name] === each.initial
        ? []
        : freeRecord('setting', each.name, optionText(each, options)),
    ),
    ...parameters.flatMap(({ name, min, max }) =>
      min === null && max === null ? [] : freeRecord('limits', name, limit(min), limit(max)),
    ),
    ...parameters.flatMap(({ name, prior }) => (prior === null ? [] : freeRecord('prior', name, prior))),
    ...parameters.flatMap(({ name, each }) =>
      (each ?? []).map(({ value, bound }, i) =>
        freeRecord('each', name, i + 1, numberField(value).trim(), numberField(bound ?? 0).trim()),
      ),
    ),
    ...status.states.flatMap(({ name, noise, noiseBound, isNoiseFixed }) =>
      noise === null
        ? []
        : record(
            'process',
            nameField(name),
            numberField(noise),
            logicalField(!isNoiseFixed),
            numberField(noiseBound ?? 0),
          ),
    ),
    ...status.responses.flatMap(({ name, noise, noiseBound }) =>
      noise === null ? [] : record('sensor', nameField(name), numberField(noise), numberField(noiseBound ?? 0)),
    ),
    ...status.constants.flatMap(({ name, byManeuver }) =>
      byManeuver.map(({ maneuver, value }) => freeRecord('constin', name, maneuver, value)),
    ),
  ];
}

function timeRecords(windows: readonly Window[], data: TimeHistory): { original: string[]; further: string[] } {
  const maneuvers = wholeManeuvers(data).map((whole) => clockSpanOf(whole, data));
  const exact = windows.map(({ maneuver, start, end }) => freeRecord('span', maneuver, start, end));
  // These records only let a reader check the data, and so many would take the file past its limit.
  if (maneuvers.length > MOST_LISTED_MANEUVERS) {
    const areWhole = isSameValue(windows, wholeManeuvers(data));
    return { original: [], further: areWhole ? [] : exact };
  }
  if (!maneuvers.every(({ start, end }) => fitsClock(start) && fitsClock(end))) {
    return {
      original: [],
      further: [...maneuvers.map(({ start, end }) => freeRecord('seconds', start, end)), ...exact],
    };
  }
  const clockRecord = (keyword: string, { start, end }: ClockSpan) =>
    record(keyword, `  ${clockText(start)}  ${clockText(end)}`);
  const survives = (window: Window): boolean => {
    const { start, end } = clockSpanOf(window, data);
    const readBack = windowAt({ start: Math.round(start * 1000) / 1000, end: Math.round(end * 1000) / 1000 }, data);
    return readBack !== undefined && isSameValue(samplesOf(readBack, data), samplesOf(window, data));
  };
  return {
    original: [
      ...maneuvers.map((span) => clockRecord('maneuver', span)),
      ...windows.map((window) => clockRecord('window', clockSpanOf(window, data))),
    ],
    further: windows.every(survives) ? [] : exact,
  };
}
