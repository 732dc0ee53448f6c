/** Models as modules, through the built command, since each Node loads them in its own way. */
import { describe, expect, test } from 'vitest';
import { pest, SYSTEM_NODE } from '../../support/pest.ts';
import { scratchFolder } from '../../support/scratch.ts';

const line = (type) => `export default {
  parameters: { slope: 1 },
  inputs: ['x'],
  outputs: ['y'],
  responses: (at${type}) => ({ y: times(at.parameters.slope, at.inputs.x) }),
};`;

const FILES = {
  'measured.csv': 'time,x,y\n0,1,3.01\n0.1,2,5.99\n0.2,3,9.01\n0.3,4,11.99\n',
  'line.js': `const times = (a, b) => a * b;\n${line('')}`,
  'line.ts': `import type { ModelArguments } from 'pest-workstation';
    import { times } from './times.ts';\n${line(': ModelArguments')}`,
  'times.ts': 'export const times = (a: number, b: number): number => a * b;',
  'broken.ts': 'export default {{',
  fit: 'model line.ts\niterate 20\n',
};

describe.each([
  ["the system's Node", SYSTEM_NODE],
  ["the project's Node", process.execPath],
])('on %s', (_name, node) => {
  test.each(['line.js', 'line.ts'])('%s is fitted and saved, and runs again only when asked', (file) => {
    const folder = scratchFolder(FILES);
    const run = (...lines) => pest(['run', folder, '--json', ...lines.flatMap((line) => ['-c', line])], { node });
    const fit = run(`model ${file}`, 'iterate 20', 'save');
    expect(fit.status, fit.stderr).toBe(0);
    expect(run().stderr).toMatch(/runs only if you ask/);
    expect(JSON.parse(run(`model ${file}`, 'restore').stdout).parameters.slope.value).toBeCloseTo(3, 2);
  });

  test('a faulty module gets one line', () => {
    expect(pest(['run', scratchFolder(FILES), '-c', 'model broken.ts'], { node })).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^broken\.ts: SyntaxError.*\n$/),
    });
  });
});

test('a batch runs a module in its threads', () => {
  const call = ['batch', '.', '--do', 'fit', '--out', 'table.csv'];
  expect(pest(call, { cwd: scratchFolder(FILES), node: SYSTEM_NODE }).stdout).toMatch(/1 converged/);
});
