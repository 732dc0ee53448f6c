/** The table of formats. A format is recognised by content, and loaded only when a file needs it. */
import { UserError } from '../../base/errors.ts';
import { extensionOf } from '../../base/file-names.ts';
import { LIMITS } from '../../base/limits.ts';
import type { Progress } from '../../base/progress.ts';
import { listed } from '../../base/wording.ts';
import type { ByteSource, ReadOptions, Recording, SignalTable } from '../recording.ts';
import { isMatLevel4 } from './mat/codes.ts';
import { mendTime, withoutFillValue } from './mend.ts';
import { checkOptions } from './options.ts';
import { byteText, type Contents, type Reader, Reading } from './reader.ts';
import { REFUSED } from './refused.ts';
import { readTextTable } from './text/read.ts';
import { writeTextTable } from './text/write.ts';

export { READ_OPTIONS } from './options.ts';

type Writer = (table: SignalTable, extension: string) => Iterable<string | Uint8Array>;

interface Format {
  readonly name: string;
  readonly extensions: readonly string[];
  /** `head` is the start of the file, one character for each byte. */
  readonly recognises: (head: string) => boolean;
  readonly reader: () => Promise<Reader>;
  readonly writer?: () => Promise<Writer>;
}

const TEXT = {
  name: 'text',
  extensions: ['.csv', '.tsv', '.txt', '.dat', '.asc', '.prn', '.tab'],
  recognises: () => true,
  reader: () => Promise.resolve(readTextTable),
  writer: () => Promise.resolve<Writer>((table, extension) => writeTextTable(table, extension === '.tsv' ? '\t' : ',')),
} satisfies Format;

/** GetData's `format` keyword is near the start of all its formats, and is followed by the format's name. */
function getDataName(head: string): string | undefined {
  // Without its zeros, a text that an editor has saved as UTF-16 shows its letters.
  const start = head.slice(0, 96).replaceAll('\0', '').slice(0, 48).toLowerCase();
  const keyword = start.indexOf('format  ');
  return keyword < 0 ? undefined : start.slice(keyword + 8, keyword + 16).replaceAll(' ', '');
}

const getData = (name: string, reader: Format['reader'], writer?: Format['writer']): Format => ({
  name,
  extensions: [`.${name}`],
  recognises: (head) => getDataName(head)?.startsWith(name) ?? false,
  reader,
  writer,
});
const unknownLayout = (name: string): Format => ({
  ...getData(name, () =>
    Promise.resolve((reading) =>
      reading.fail(`the layout of GetData's ${name} is not known; convert it to asc1 or unc3.`),
    ),
  ),
  extensions: [],
});

const writeMat = async () => (await import('./mat/write.ts')).writeMat;

/** The first that recognises a file reads it. */
const FORMATS: readonly Format[] = [
  {
    name: 'ulog',
    extensions: ['.ulg'],
    recognises: (head) => head.startsWith('ULog\x01\x12\x35'),
    reader: async () => (await import('./logs/ulog.ts')).readUlog,
  },
  {
    name: 'xlsx',
    extensions: ['.xlsx', '.xlsm'],
    recognises: (head) => /^PK[^ -~\xa0-\xff]/.test(head),
    reader: async () => (await import('./workbook/read.ts')).readWorkbook,
  },
  {
    name: 'mat7.3',
    extensions: ['.mat'],
    recognises: (head) => head.startsWith('\x89HDF', 512),
    reader: async () => (await import('./mat/version73.ts')).readMat73,
    writer: writeMat,
  },
  {
    name: 'mat5',
    extensions: ['.mat'],
    recognises: (head) => ['\0\x01IM', '\x01\0MI'].includes(head.slice(124, 128)),
    reader: async () => (await import('./mat/level5.ts')).readMat5,
    writer: writeMat,
  },
  {
    name: 'mat4',
    extensions: ['.mat'],
    recognises: isMatLevel4,
    reader: async () => (await import('./mat/level4.ts')).readMat4,
    writer: writeMat,
  },
  {
    name: 'dataflash',
    extensions: ['.bin'],
    recognises: (head) => head.includes('\xa3\x95\x80') && head.includes('\0'),
    reader: async () => (await import('./logs/dataflash.ts')).readDataFlash,
  },
  getData(
    'asc1',
    async () => (await import('./getdata/ascii.ts')).readAsc1,
    async () => (await import('./getdata/write.ts')).writeAsc1,
  ),
  getData('asc2', async () => (await import('./getdata/ascii.ts')).readAsc2),
  getData('unc2', async () => (await import('./getdata/unc2.ts')).readUnc2),
  getData(
    'unc3',
    async () => (await import('./getdata/unc3.ts')).readUnc3,
    async () => (await import('./getdata/write.ts')).writeUnc3,
  ),
  getData('cmp3', async () => (await import('./getdata/cmp3.ts')).readCmp3),
  unknownLayout('cmp2'),
  unknownLayout('cmp4'),
  TEXT,
];

const HEAD_BYTES = 1024;

export const DATA_EXTENSIONS: readonly string[] = [...new Set(FORMATS.toReversed().flatMap((each) => each.extensions))];

/** The source may be closed once this resolves. */
export async function readRecording(source: ByteSource, options: ReadOptions, progress: Progress): Promise<Recording> {
  const reading = new Reading(source, checkOptions(options), progress);
  const { format, contents } = await readContents(reading);
  return recordingFrom(contents, format, reading);
}

/** As the file has them, before any mending. */
export async function readContents(reading: Reading): Promise<{ format: string; contents: Contents }> {
  const { source } = reading;
  if (source.size === 0) reading.fail('the file is empty.');
  if (source.size > LIMITS.dataFileBytes) reading.fail('the file is larger than the limit of 2 GiB; split it.');
  const head = byteText(source.read(0, Math.min(source.size, HEAD_BYTES)));
  for (const [start, advice] of REFUSED) if (start.test(head)) reading.fail(advice);

  const format: Format = FORMATS.find((each) => each.recognises(head)) ?? TEXT;
  const read = await format.reader();
  return { format: format.name, contents: await read(reading) };
}

export function recordingFrom(contents: Contents, format: string, reading: Reading): Recording {
  const { source, settings, warnings } = reading;
  const { sideBySide, ...samples } = mendTime(withoutFillValue(contents, reading), reading);
  reading.progress(1);
  const later = new Reading(source, settings, () => undefined);
  let other: Recording | undefined;
  return {
    file: source.name,
    format,
    warnings,
    ...samples,
    ...(reading.isFrequencyTable && { isFrequencyTable: true }),
    ...(settings.repeats === 'replicates' && { hasReplicates: true }),
    ...(sideBySide && { sideBySide: () => (other ??= recordingFrom(sideBySide(later), format, later)) }),
  };
}

/** In the format of the file name's extension; else in that of the measured file, if it can be written; else CSV. */
export async function writeSignals(
  fileName: string,
  measuredFormat: string | null,
  table: SignalTable,
): Promise<Iterable<string | Uint8Array>> {
  const extension = extensionOf(fileName);
  const named = FORMATS.filter(({ extensions }) => extensions.includes(extension));
  const writable = FORMATS.filter((each) => each.writer);
  if (named.length > 0 && !named.some((each) => each.writer)) {
    const choices = [...new Set(writable.toReversed().map(({ extensions }) => extensions[0]))];
    throw new UserError(`${extension} files can be read but not written; use ${listed(choices, 'or')}.`);
  }
  const format = writable.find((each) => named.includes(each)) ?? writable.find(({ name }) => name === measuredFormat);
  const write = await (format?.writer?.() ?? TEXT.writer());
  return write(table, extension);
}
