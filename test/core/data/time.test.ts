import { describe, expect, test } from 'vitest';
import { assemble } from '../../../src-core/data/assemble.ts';
import { columnOf, expectClose, ramp, read, recordingOf } from './support.ts';

const withTimes = (header, times, separator = ',') =>
  [`${header}${separator}x`, ...times.map((time, row) => `${time}${separator}${row}`)].join('\n');

describe('the time column', () => {
  test.each([
    ['t', ['0', '0.5'], [0, 0.5]],
    ['Zeit [ms]', ['20', '40'], [0.02, 0.04]],
    ['time (µs)', ['20', '40'], [2e-5, 4e-5]],
    ['TimeUS', ['1500000', '1520000'], [1.5, 1.52]],
    ['time_boot_ms', ['1500', '1520'], [1.5, 1.52]],
    ['Elapsed Time (min)', ['1', '1.5'], [60, 90]],
    ['seconds', ['3', '4'], [3, 4]],
    ['timestamp', ['30.0', '30.03'], [30, 30.03]],
    ['timestamp', ['1709294400.25', '1709294400.5'], [43200.25, 43200.5]],
    ['timestamp', ['1709294400020', '1709294400040'], [43200.02, 43200.04]],
    ['time', ['10:42:18.508', '10:42:18.528'], [38538.508, 38538.528]],
    ['time', ['"10:42:18,508"', '"10:42:18,528"'], [38538.508, 38538.528]],
    ['time', ['10:42:18:508', '10:42:18:528'], [38538.508, 38538.528]],
    ['when', ['23:59:59.9', '00:00:00.0', '0:00:00.1'], [86399.9, 86400, 86400.1]],
    ['time', ['11:59:59.5 AM', '12:00:00 PM', '1:00:00 pm'], [43199.5, 43200, 46800]],
    ['time', ['59:59.9', '00:00.0'], [3599.9, 3600]],
    ['IRIG', ['123:23:59:59.5', '124:00:00:00.0'], [86399.5, 86400]],
    ['utc', ['2023-12-31T23:59:59.98Z', '2024-01-01T00:00:00Z'], [86399.98, 86400]],
    ['stamp', ['2024-03-31 01:59:59.5+01:00', '2024-03-31 03:00:00+02:00'], [7199.5, 7200]],
    ['time', ['01-Mar-2024 10:00:00.5', '01-Mar-2024 10:00:01'], [36000.5, 36001]],
    ['Date,Time', ['28.02.2023,23:59:59.5', '01.03.2023,00:00:00'], [86399.5, 86400]],
    ['Date,Time', ['01/02/2024,23:59:59.5', '01/03/2024,00:00:00'], [86399.5, 86400]],
    ['Date,Time', ['01/02/2024,23:59:59.5', '02/02/2024,00:00:00'], [86399.5, 86400]],
    ['date', ['2024-02-28', '2024-03-01'], [0, 172800]],
    ['time', ['20240301T100000.5Z', '20240301T100001Z'], [36000.5, 36001]],
    ['time', ['Fri Mar  1 10:00:00 2024', 'Sat Mar  2 10:00:00 2024'], [36000, 122400]],
    ['time', ['2024-03-01 10:00:00.5 CET', '2024-03-01 10:00:01 CET'], [36000.5, 36001]],
    ['Date,Time', ['"February 28, 2024",12:00:00', '"March 1, 2024",12:00:00'], [43200, 216000]],
    ['time', ['1709294400.02', '1709294400.04'], [43200.02, 43200.04]],
    ['HR,MIN,SEC', ['23,59,59.5', '0,0,0.0'], [86399.5, 86400]],
    ['hh,mm,ss,ms', ['10,0,59,500', '10,1,0,0'], [36059.5, 36060]],
    ['stamp.sec,stamp.nanosec', ['1709294400,750000000', '1709294401,0'], [43200.75, 43201]],
    ['UTC', ['105959.0', '105959.5', '110000.0'], [39599, 39599.5, 39600]],
    ['time [hhmmss]', ['100000', '100001'], [36000, 36001]],
    ['time', ['58', '59', '200', '201'], [58, 59, 200, 201]],
    ['T [K],time', ['288,0', '289,0.1'], [0, 0.1]],
  ])('%s: %j', async (header, cells, seconds) => {
    const recording = await read(withTimes(header, cells));
    expect([...recording.time]).toEqual(seconds);
    expect(columnOf(recording, 'x')).toEqual(ramp(cells.length, 1));
    expect(recording.warnings).toEqual([]);
  });

  test('a stamp with a blank in it, between blanks', async () => {
    const recording = await read(withTimes('time', ['2024-03-01 10:00:00.5', '2024-03-01 10:00:01.0'], ' '));
    expect([[...recording.time], columnOf(recording, 'x')]).toEqual([
      [36000.5, 36001],
      [0, 1],
    ]);
  });

  test("PX4's timestamp is in microseconds, and that is said", async () => {
    const { time, warnings } = await read(withTimes('timestamp', [20319245, 20329245]));
    expect([[...time], warnings]).toEqual([[20.319245, 20.329245], [expect.stringContaining('timeunit=us')]]);
  });

  test("a spreadsheet's days are pointed out", async () => {
    const text = withTimes('time', [45352.5, 45352.5 + 2 ** -20]);
    expect((await read(text)).warnings).toEqual([expect.stringContaining('timeunit=day')]);
    const { time } = await read(text, { timeunit: 'day' });
    expect(time[1] - time[0]).toBeCloseTo(86400 / 2 ** 20, 5);
  });

  test.each([
    ['alpha', ['4', '5'], 'rate=HZ', { rate: '50' }, [0, 0.02]],
    ['T', ['288.1', '288', '288.2', '287'], 'rate=HZ', { rate: '2' }, [0, 0.5, 1, 1.5]],
    ['frame', ['4', '5'], 'time=COLUMN', { time: 'FRAME' }, [4, 5]],
    ['timestamp', ['1000', '1020'], 'timeunit=ms', { timeunit: 'ms' }, [1, 1.02]],
    ['time', ['12:30', '12:31'], 'timeunit=s', { timeunit: 's' }, [750, 751]],
    ['time', ['noon', 'later'], 'rate=HZ', { rate: '1' }, [0, 1]],
    ['time', ['01/02/2024 0:00:00', '01/04/2024 0:00:00'], 'dates=dmy', { dates: 'mdy' }, [0, 172800]],
  ])('%s: %j is in doubt until an option settles it', async (header, cells, advice, options, seconds) => {
    await expect(read(withTimes(header, cells))).rejects.toThrow(advice);
    expect([...(await read(withTimes(header, cells), options)).time]).toEqual(seconds);
  });
});

describe('maneuvers', () => {
  const historyOf = (time, gap = 1) => assemble([recordingOf(time, {})], [], [], gap);
  const even = ramp(200, 0.02, 100);

  test('start at a gap, and where time starts again, with no warning', () => {
    const { maneuvers, warnings } = historyOf([...even, ...ramp(50, 0.02, 200), ...even]);
    expect(maneuvers.map(({ first, last }) => [first, last])).toEqual([
      [0, 199],
      [200, 249],
      [250, 449],
    ]);
    expect(warnings).toEqual([]);
  });

  test('rounding does not split data at 1 Hz', () => {
    expect(historyOf(ramp(5000, 1, 0.1)).maneuvers).toHaveLength(1);
  });

  test('a slow process is pointed to the gap setting', () => {
    expect(historyOf(ramp(20, 10)).warnings).toEqual([
      expect.stringMatching(/line 3: .*20 maneuvers.*set gap SECONDS/),
    ]);
    expect(historyOf(ramp(20, 10), 10).maneuvers).toHaveLength(1);
  });

  test.each([
    [
      'repeated times',
      even.flatMap((time) => [time, time]),
      /line 3: time 100 is repeated.*repeats=drop/,
      { repeats: 'drop' },
      even,
    ],
    [
      'a wild time',
      even.with(70, 9e5),
      /line 72: time 900000 is out of line.*wild=drop/,
      { wild: 'drop' },
      even.toSpliced(70, 1),
    ],
    ['a zero time', even.with(70, 0), /line 72: time 0 is out of line/, { wild: 'drop' }, even.toSpliced(70, 1)],
    ['a wild first time', even.with(0, 0), /line 2: time 0 is out of line/, { wild: 'drop' }, even.slice(1)],
    ['a wild last time', even.with(199, 5), /line 201: time 5 is out of line/, { wild: 'drop' }, even.slice(0, -1)],
    ['rows in reverse', even.toReversed(), /line 3: .*runs backward.*order=time/, { order: 'time' }, even],
  ])('%s: reported by line, and mended by the option named', async (_, times, report, options, mended) => {
    const text = withTimes('time', times);
    expect(assemble([await read(text)], [], [], 1).warnings).toEqual([expect.stringMatching(report)]);
    const recording = await read(text, options);
    expectClose(recording.time, mended);
    expect(columnOf(recording, 'x')).toEqual(mended.map((time) => times.indexOf(time)));
    expect(assemble([recording], [], [], 1).warnings).toEqual([]);
  });

  test('from and to crop a file', async () => {
    const text = withTimes('time', ramp(10, 1));
    expect(columnOf(await read(text, { from: '3', to: '5' }), 'x')).toEqual([3, 4, 5]);
    await expect(read(text, { from: '30' })).rejects.toThrow('from 0 to 9 s');
  });
});
