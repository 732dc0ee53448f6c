/** What differs on Windows and macOS, as far as it can be tried here. */
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { isRunning, thisProgram } from '../../../src-main/host/history/owner.ts';
import { shellCall } from '../../../src-main/host/user-code/shell.ts';
import { projectPath, scratchExample, scratchFolder } from '../../support/scratch.ts';

test('a system command reaches a UNC folder through pushd, and the folder stays text', () => {
  const { line, cwd } = shellCall('dir', '\\\\server\\a & b', 'win32');
  expect([line, cwd]).toEqual(['(pushd "%PEST_CASE%" || exit 1) && dir', process.env.SystemRoot]);
  expect(shellCall('dir', 'C:\\case', 'win32')).toEqual({ line: 'dir', cwd: 'C:\\case' });
});

test('a crashed program is known to have ended, although its machine has a new name', () => {
  const self = { ...thisProgram(), machineId: 'same' };
  const crashed = { ...self, machine: 'on-another-network', pid: spawnSync('true').pid };
  expect(isRunning(crashed, Date.now(), self)).toBe(false);
  expect(isRunning({ ...crashed, machineId: 'other' }, Date.now(), self)).toBe(true);
});

test.runIf(process.platform === 'linux')('a campaign on 16 threads fits in the addresses that Electron allows', () => {
  const folder = scratchFolder({
    'fit.do': 'iterate 20\nparam cNormq 3\niterate 20\nset estimator filter-error\niterate 20\n',
  });
  const cases = Array.from({ length: 32 }, () => scratchExample('longitudinal'));
  const call = [
    process.execPath,
    projectPath('dist/pest.cjs'),
    'batch',
    ...cases,
    '--jobs',
    '16',
    '--do',
    join(folder, 'fit.do'),
    '--out',
    join(folder, 'out.csv'),
  ];
  const { status, stderr } = spawnSync('sh', ['-c', 'ulimit -v 1073741824 && exec "$@"', 'sh', ...call], {
    encoding: 'utf8',
  });
  expect(status, stderr).toBe(0);
});
