import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import { open, openExample } from '../../support/case.ts';
import { scratchExample, scratchFolder } from '../../support/scratch.ts';

beforeEach(() => void vi.stubEnv('PEST_USER_DATA', scratchFolder()));

describe('do', () => {
  test('nests, skips comments, and names the file and line that failed', async () => {
    const flight = await openExample('longitudinal', {
      outer: '# Set up\r\n\r\nparam cma=-0.02\r\ndo "in ner"\r\nparam cma=-0.03\r\n',
      'in ner': '  # Damping\nparam cmq=-7\nparam cmqq=1\nparam cmq=-8',
    });
    expect(await flight.errorOf('do outer')).toMatch(/^in ner:3: [^:]*cmqq/);
    expect([flight.param('cma').value, flight.param('cmq').value]).toEqual([-0.02, -7]);
  });

  test('goes 16 deep and no deeper', async () => {
    const chain = Array.from({ length: 16 }, (_, level) => [`level${level}`, `do level${level + 1}`]);
    const flight = await openExample('longitudinal', { ...Object.fromEntries(chain), level16: 'param cma=-0.02' });
    expect(await flight.errorOf('do level0')).toMatch(/^level15:1: .*more than 16 deep/);
    await flight.run('do level1');
    expect(flight.param('cma').value).toBe(-0.02);
  });

  test('ends at an abort, however deep', async () => {
    const flight = await openExample('longitudinal', { outer: 'do inner\nnonsense', inner: 'abort\nnonsense' });
    expect([await flight.errorOf('do outer'), flight.session.hasEnded]).toEqual([null, true]);
  });
});

describe('system', () => {
  const TOUCH = 'system echo ran> ran';
  const hasRun = ({ folder }) => existsSync(join(folder, 'ran'));

  test('runs in the case folder when typed or in a do file, and reports output and failure', async () => {
    const flight = await openExample('longitudinal', { shell: TOUCH });
    expect(await flight.run('SYS echo Kept Case', 'do shell')).toMatch(/^Kept Case/);
    expect(hasRun(flight)).toBe(true);
    expect(await flight.errorOf('system exit 3')).toBe('The system command failed with exit status 3.');
  });

  test.skipIf(process.platform === 'win32')(
    'ends at Stop, and does not wait for what it left in the background',
    async () => {
      const folder = scratchExample('longitudinal');
      let isStopHeard = false;
      const flight = await open(folder, { usage: 'terminal', shouldStop: () => isStopHeard && hasRun({ folder }) });
      expect(await flight.run('system (until [ -e ran ]; do sleep 0.1; done) & echo begun')).toBe('begun');
      isStopHeard = true;
      expect(await flight.errorOf(`${TOUCH}; sleep 300 | sleep 300`)).toBe('Stopped.');
    },
  );

  test('is refused where it is not allowed, as is a model module', async () => {
    const folder = scratchExample('longitudinal', { shell: TOUCH, 'own.mjs': '' });
    const flight = await open(folder, { allowSystem: false });
    for (const line of [TOUCH, 'do shell', 'model own.mjs'])
      expect(await flight.errorOf(line)).toMatch(/--allow-system/);
    expect(hasRun(flight)).toBe(false);
  });

  test('never runs from a status file or from the history', async () => {
    const flight = await open(scratchExample('longitudinal', { current: `${TOUCH}\ndo shell\n`, shell: TOUCH }));
    await flight.errorOf('restore');
    const other = await openExample('longitudinal', { shell: 'param cma=-0.02' });
    await other.run(`checkpoint "${TOUCH}"`, 'revert 1', 'history 1');
    expect([hasRun(flight), hasRun(other)]).toEqual([false, false]);
  });
});
