import { expect, it } from 'vitest';
import { commonStart, remembered } from '../../src-renderer/console/recall.ts';
import { readCommand } from '../../src-renderer/data/read-command.ts';
import { Latest } from '../../src-renderer/host/latest.ts';
import { chiefFile, nameOf, relativeTo } from '../../src-renderer/host/paths.ts';

it('runs only the newest of the jobs that arrive during one', async () => {
  const [latest, ran, last] = [new Latest(), [], Promise.withResolvers()];
  for (const name of ['first', 'second']) latest.offer(async () => ran.push(name));
  latest.offer(async () => last.resolve(ran.push('third')));
  await last.promise;
  expect(ran).toEqual(['first', 'third']);
});

it('reads the paths of either kind of host', () => {
  expect(['/a/b.csv', 'C:\\a\\b.csv'].map(nameOf)).toEqual(['b.csv', 'b.csv']);
  expect(relativeTo('C:\\case', 'C:\\case\\more\\b.csv')).toBe('more\\b.csv');
  expect(relativeTo('/case', '/case2/b.csv')).toBe('/case2/b.csv');
});

it('opens the data among dropped files, or their folder if it is a case', () => {
  expect(chiefFile(['/d/my.model', '/d/flight.csv'])).toBe('/d/flight.csv');
  expect(chiefFile(['/d/current', '/d/measured.csv'])).toBe('/d');
});

it('writes a read command with only the options that were given', () => {
  const dataFile = { file: 'my flight.csv', options: { rate: ' 50 ', time: '', dates: 'dmy' } };
  expect(readCommand(dataFile, true)).toBe('read +append "my flight.csv" rate=50 dates=dmy');
});

it('recalls a repeated command once, and completes as far as the candidates agree', () => {
  expect(remembered(['a', 'b', 'c'], 'a')).toEqual(['b', 'c', 'a']);
  expect(commonStart(['cNorma', 'cnormq'])).toBe('cNorm');
});
