import { expect, it, onTestFinished, vi } from 'vitest';
import { commonStart, remembered } from '../../src-renderer/console/recall.ts';
import { readCommand } from '../../src-core/protocol/read-commands.ts';
import { Latest } from '../../src-renderer/host/latest.ts';
import { Pacer } from '../../src-renderer/host/pacer.ts';
import { relativeTo } from '../../src-core/base/file-names.ts';
import { chiefFiles } from '../../src-renderer/host/paths.ts';
import { nameOf } from '../../src-core/base/file-names.ts';

it('runs only the newest of the jobs that arrive during one', async () => {
  const [latest, ran, last] = [new Latest(), [], Promise.withResolvers()];
  for (const name of ['first', 'second']) latest.offer(async () => ran.push(name));
  latest.offer(async () => last.resolve(ran.push('third')));
  await last.promise;
  expect(ran).toEqual(['first', 'third']);
});

it('passes on a stream in batches, whole and in order, even if no timer runs', () => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  const clock = vi.spyOn(performance, 'now').mockReturnValue(0);
  onTestFinished(() => (vi.useRealTimers(), clock.mockRestore()));
  const passed = [];
  const pacer = new Pacer((item) => passed.push(item));
  for (const item of [1, 2, 3]) pacer.add(item);
  expect(passed).toEqual([]);
  vi.runAllTimers();
  expect(passed).toEqual([1, 2, 3]);
  pacer.add(4);
  clock.mockReturnValue(60_000);
  pacer.add(5);
  expect(passed).toEqual([1, 2, 3, 4, 5]);
  pacer.add(6);
  pacer.flush();
  vi.runAllTimers();
  expect(passed).toEqual([1, 2, 3, 4, 5, 6]);
});

it('reads the paths of either kind of host', () => {
  expect(['/a/b.csv', 'C:\\a\\b.csv'].map(nameOf)).toEqual(['b.csv', 'b.csv']);
  expect(relativeTo('C:\\case', 'C:\\case\\more\\b.csv')).toBe('more\\b.csv');
  expect(relativeTo('/case', '/case2/b.csv')).toBe('/case2/b.csv');
});

it('opens the data among dropped files, or their folder if it is a case', () => {
  expect(chiefFiles(['/d/my.model', '/d/a.csv', '/d/b.csv'])).toEqual(['/d/a.csv', '/d/b.csv']);
  expect(chiefFiles(['/d/current', '/d/measured.csv'])).toEqual(['/d']);
});

it('writes a read command with only the options that were given', () => {
  const dataFile = { file: 'my flight.csv', options: { rate: ' 50 ', time: '', dates: 'dmy' } };
  expect(readCommand(dataFile, '+append')).toBe('read +append "my flight.csv" rate=50 dates=dmy');
});

it('recalls a repeated command once, and completes as far as the candidates agree', () => {
  expect(remembered(['a', 'b', 'c'], 'a')).toEqual(['b', 'c', 'a']);
  expect(commonStart(['cNorma', 'cnormq'])).toBe('cNorm');
});
