import { UserError } from '../../base/errors.ts';
import { matchKeyword } from '../../base/keywords.ts';
import { keyOf, unknownName } from '../../base/names.ts';
import { parseNumber } from '../../base/numbers.ts';
import { quoted } from '../../base/wording.ts';
import { quoteWord, splitFileWords, splitLines } from '../../base/words.ts';
import { warnOfCodePage } from '../../data/text-encoding.ts';
import { OPTION_DEFINITIONS, parseOption } from '../options.ts';
import { asTitle, type NoiseLevel } from '../status.ts';
import { type ClockSpan, FORMAT_VERSION, STANDARD_MODEL, type StatusContents } from './contents.ts';
import { KEYWORD_WIDTH, readFields } from './fields.ts';

interface Line {
  readonly text: string;
  /** What follows the key word. */
  readonly rest: string;
  readonly line: number;
}

function fail(reason: string): never {
  throw new UserError(reason);
}

const given = <Value>(value: Value | undefined, what: string): Value => value ?? fail(`the record has no ${what}.`);
const counting = (value: number | undefined, what: string): number =>
  Number.isInteger(value) && Number(value) >= 1 ? Number(value) : fail(`the ${what} must be a whole number from 1 up.`);

function notNegative(value: number | undefined, what: string): number | undefined {
  return value !== undefined && value < 0 ? fail(`${what} cannot be negative.`) : value;
}

const noiseLevel = (noise: number | undefined, bound: number | undefined): NoiseLevel => ({
  noise: given(notNegative(noise, 'a noise level'), 'noise level'),
  noiseBound: notNegative(bound, 'a bound') || null,
});

function clockSpan({ text }: Line): ClockSpan {
  const [start, end] = readFields(text, ['clock', 'clock']);
  return { start: given(start, 'start time'), end: given(end, 'end time') };
}

function readAverage({ text, line }: Line, into: StatusContents): void {
  const [name, mean] = readFields(text, ['name', 'number']);
  if (mean !== undefined) into.averages.push({ name: given(name, 'name'), line, mean });
}

function readOption({ rest }: Line, into: StatusContents): void {
  const [word, ...values] = /["']/.test(rest)
    ? splitFileWords(rest).map(({ text }) => text)
    : rest.split(/[\s=]+/).filter(Boolean);
  const { name, isList } = matchKeyword('option', word ?? '', OPTION_DEFINITIONS);
  if (values.length > 1 && !isList) fail(`expected the end of the record, but found ${quoted(values[1])}.`);
  if (values.length > 0) into.options = { ...into.options, [name]: parseOption(name, values.join(',')) };
}

const RECORDS: Record<string, (record: Line, into: StatusContents) => unknown> = {
  version: () => undefined,
  title: ({ rest }, into) => (into.title = asTitle(rest)),
  param({ text, line }, into) {
    const [name, predicted, value, active, bound] = readFields(text, ['name', 'number', 'number', 'logical', 'number']);
    into.parameters.push({
      name: given(name, 'name'),
      line,
      predicted,
      value,
      active,
      bound: notNegative(bound, 'a bound'),
    });
  },
  const({ text, line }, into) {
    const [name, value] = readFields(text, ['name', 'number']);
    into.constants.push({ name: given(name, 'name'), line, value });
  },
  flag({ text, line }, into) {
    const [name, active] = readFields(text, ['name', 'logical']);
    into.flags.push({ name: given(name, 'name'), line, active });
  },
  state({ text, line }, into) {
    const [name, active, limit] = readFields(text, ['name', 'logical', 'number']);
    into.states.push({ name: given(name, 'name'), line, active, limit: notNegative(limit, 'a limit') });
  },
  output({ text, line }, into) {
    const [name, mean, active, weight] = readFields(text, ['name', 'number', 'logical', 'number']);
    into.responses.push({ name: given(name, 'name'), line, active, weight: notNegative(weight, 'a weight') });
    if (mean !== undefined) into.averages.push({ name: given(name, 'name'), line, mean });
  },
  input: readAverage,
  extra: readAverage,
  maneuver: (record, into) => into.maneuvers.push(clockSpan(record)),
  window: (record, into) => into.windows.push(clockSpan(record)),
  option: readOption,

  // Version 2.1 has none of the rest.
  format({ rest }, into) {
    const version = Number(/^workstation\s+(\d+)$/i.exec(rest)?.[1] ?? fail('expected "workstation" and a version.'));
    if (version > FORMAT_VERSION)
      fail(`a newer pEst Workstation wrote this (format ${version}); install that to read it.`);
    into.isComplete = true;
    into.format = version;
  },
  setting: readOption,
  model({ rest }, into) {
    const { text, isQuoted } = given(splitFileWords(rest).at(0), 'file name');
    into.modelFile = keyOf(text) === STANDARD_MODEL && !isQuoted ? null : text;
  },
  data({ rest }, into) {
    const [file, ...pairs] = splitFileWords(rest).map(({ text }) => text);
    const options = pairs.flatMap((key, i) =>
      i % 2 === 0 ? [[keyOf(key), given(pairs.at(i + 1), `value for ${quoted(key)}`)] as const] : [],
    );
    into.dataFiles.push({ file: given(file, 'file name'), options: Object.fromEntries(options) });
  },
  join({ rest }, { dataFiles }) {
    const last = dataFiles.pop() ?? fail('a join record must follow a data record.');
    dataFiles.push({ ...last, joined: [...(last.joined ?? []), given(splitFileWords(rest).at(0), 'file name').text] });
  },
  map({ rest }, into) {
    const [, signal, expression] = /^([^\s=]+)\s*=\s*(.+)$/.exec(rest) ?? fail('expected SIGNAL = EXPRESSION.');
    into.mappings.push({ signal, expression });
  },
  limits({ rest, line }, into) {
    const [name, ...texts] = rest.split(/\s+/);
    const [min, max] = [0, 1].map((i) =>
      keyOf(texts[i] ?? '') === 'none' ? null : given(parseNumber(texts[i] ?? ''), 'two limits, each a number or none'),
    );
    if (min !== null && max !== null && min > max) fail('the lower limit is above the upper.');
    into.limits.push({ name: given(name || undefined, 'name'), line, min, max });
  },
  prior({ text, line }, into) {
    const [name, prior = 0] = readFields(text, ['name', 'number']);
    into.priors.push({ name: given(name, 'name'), line, prior: prior > 0 ? prior : fail('a prior must be positive.') });
  },
  each({ text, line }, into) {
    const [name, window, value, bound] = readFields(text, ['name', 'number', 'number', 'number']);
    into.each.push({
      name: given(name, 'name'),
      line,
      window: counting(window, 'window'),
      value: given(value, 'value'),
      bound: notNegative(bound, 'a bound'),
    });
  },
  process({ text, line }, into) {
    const [name, noise, isFree = true, bound] = readFields(text, ['name', 'number', 'logical', 'number']);
    into.processNoises.push({ name: given(name, 'name'), line, isNoiseFixed: !isFree, ...noiseLevel(noise, bound) });
  },
  sensor({ text, line }, into) {
    const [name, noise, bound] = readFields(text, ['name', 'number', 'number']);
    into.sensorNoises.push({ name: given(name, 'name'), line, ...noiseLevel(noise, bound) });
  },
  constin({ text, line }, into) {
    const [name, maneuver, value] = readFields(text, ['name', 'number', 'number']);
    into.constants.push({
      name: given(name, 'name'),
      line,
      maneuver: counting(maneuver, 'maneuver'),
      value: given(value, 'value'),
    });
  },
  seconds({ text }, into) {
    const [start, end] = readFields(text, ['number', 'number']);
    into.maneuvers.push({ start: given(start, 'start time'), end: given(end, 'end time') });
  },
  result: ({ rest }, into) => into.resultPieces.push(rest),
  span({ text }, into) {
    const [maneuver, start, end] = readFields(text, ['number', 'number', 'number']);
    into.exactWindows.push({
      maneuver: counting(maneuver, 'maneuver'),
      start: given(start, 'start time'),
      end: given(end, 'end time'),
    });
  },
};

/** Any fault is a UserError that gives the line. */
export function parseStatusFile(source: string, file: string): StatusContents {
  const contents: StatusContents = {
    file,
    isComplete: false,
    options: {},
    warnings: [],
    dataFiles: [],
    mappings: [],
    parameters: [],
    limits: [],
    priors: [],
    each: [],
    constants: [],
    flags: [],
    states: [],
    responses: [],
    processNoises: [],
    sensorNoises: [],
    averages: [],
    maneuvers: [],
    windows: [],
    exactWindows: [],
    resultPieces: [],
  };
  // Files from DOS may end in Ctrl-Z.
  const lines = splitLines(source.replace(/\cZ\s*$/, '\n'))
    .map((text, i) => ({ text: text.trimEnd(), line: i + 1 }))
    .filter(({ text }) => text !== '' && !text.trimStart().startsWith('#'));
  const version = /^\s*version\s+pest-current(?:\s+(\S+))?/i.exec(lines[0]?.text ?? '');
  if (!version) throw new UserError(`${file} is not a status file: it does not begin with "version pest-current".`);
  const isOlder = parseFloat(version[1]) < 2.1;
  if (version[1] && parseFloat(version[1]) !== 2.1)
    contents.warnings.push(`${file} is of version ${quoted(version[1])}; it was read as 2.1, so check its values.`);
  for (const { text, line } of lines) {
    // "maneuver" fills all eight columns of its field, so the next field may touch it.
    const [indented, word] = /^\s*([^\s,]*)/.exec(text) ?? ['', ''];
    const keyword = keyOf(word).startsWith('maneuver') ? word.slice(0, KEYWORD_WIDTH) : word;
    const rest = text.slice(indented.length - word.length + keyword.length).replace(/^[\s,]+/, '');
    try {
      if (Object.hasOwn(RECORDS, keyOf(keyword))) RECORDS[keyOf(keyword)]({ text, rest, line }, contents);
      else if (isOlder) contents.warnings.push(`${file}:${line}: the ${quoted(keyword)} record was skipped.`);
      else fail(unknownName('record', keyword, Object.keys(RECORDS)));
    } catch (error) {
      throw error instanceof UserError ? new UserError(`${file}:${line}: ${error.message}`) : error;
    }
  }
  contents.warnings.push(
    ...checkEnding(source, lines, file),
    ...warnOfCodePage(source, file, `restore ${quoteWord(file)} encoding=NAME`),
  );
  return contents;
}

/** Detects a truncated file. Only one with a dated version record is checked: a program wrote that, with whole lines and the options last. */
function checkEnding(source: string, lines: readonly Omit<Line, 'rest'>[], file: string): string[] {
  const [before, last] = [lines.at(-2)?.text ?? '', lines[lines.length - 1]];
  if (!/\d\d[.:]\d\d[.:]\d\d/.test(lines[0].text)) return [];
  const kindOf = (text: string) => keyOf(text.slice(0, KEYWORD_WIDTH).trim());
  const isOpen = !/[\r\n\cZ][\s\cZ]*$/.test(source);
  if (
    isOpen &&
    ['param', 'const', 'state', 'output'].includes(kindOf(before)) &&
    kindOf(last.text) === kindOf(before) &&
    last.text.length < before.length
  )
    throw new UserError(
      `${file}:${last.line}: the file is cut short inside this record; use a whole copy, or end the line if it is as you mean it.`,
    );
  const isWhole = isOpen
    ? /^(option\s+msgLevel|format)/i.test(last.text)
    : lines.some(({ text }) => kindOf(text) === 'option');
  return isWhole
    ? []
    : [
        `${file} may be cut short: it ends at line ${last.line}, ${isOpen ? 'with no line end' : 'before its options'}.`,
      ];
}
