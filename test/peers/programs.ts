/** Each runs an exported model by Euler's method on the numbers in `rows.txt`: the first inputs, then a time and inputs. */
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';

export const runIn = (folder, program, ...args) =>
  execFileSync(program, args, { cwd: folder, encoding: 'utf8', timeout: 60_000, maxBuffer: Infinity, stdio: 'pipe' });

const LISTS = ['STATES', 'INPUTS', 'OUTPUTS', 'INITIAL_INPUTS'];

const PYTHON = `import exported as m
for names in (${LISTS.map((name) => `m.${name}`)}): print(*names)
first, *rows = [[float(word) for word in line.split()] for line in open("rows.txt")]
x = m.initial(first)
for t, step, *u in rows:
    print(*x, *m.outputs(t, x, u))
    if hasattr(m, "update"): x = m.update(t, x, u)
    x = [value + step*rate for value, rate in zip(x, m.derivatives(t, x, u, dict(m.PARAMETERS)))]
`;

const OCTAVE = `m = exported_model();
for names = {${LISTS.map((name) => `m.${name}`)}}, printf('%s\\n', strjoin(names{1}', ' ')); end
numbers = fscanf(fopen('rows.txt'), '%f');
count = numel(m.INITIAL_INPUTS);
x = m.initial(numbers(1:count));
for row = reshape(numbers(count + 1:end), numel(m.INPUTS) + 2, [])
  printf('%.17g ', x, m.outputs(row(1), x, row(3:end))); printf('\\n');
  if isfield(m, 'update'), x = m.update(row(1), x, row(3:end)); end
  x = x + row(2)*m.derivatives(row(1), x, row(3:end), m.PARAMETERS);
end
`;

const C = `#include <stdio.h>
#include "exported.c"
static int take(FILE *file, double *into, int count) {
  for (int i = 0; i < count; i++) if (fscanf(file, "%lf", into + i) != 1) return 0;
  return 1;
}
int main(void) {
  const char *const *lists[] = {${LISTS}};
  for (int k = 0; k < 4; k++, puts("")) for (int i = 0; lists[k][i]; i++) printf("%s ", lists[k][i]);
  static double row[999], x[999], y[999];
  FILE *file = fopen("rows.txt", "r");
  take(file, row, INITIAL_INPUT_COUNT);
  initial(row, &PARAMETERS, x);
  while (take(file, row, INPUT_COUNT + 2)) {
    outputs(row[0], x, row + 2, NULL, y);
    for (int i = 0; i < STATE_COUNT + OUTPUT_COUNT; i++) printf("%.17g ", i < STATE_COUNT ? x[i] : y[i - STATE_COUNT]);
    puts("");
#ifdef UPDATES
    update(row[0], x, row + 2, NULL, x);
#endif
    derivatives(row[0], x, row + 2, &PARAMETERS, y);
    for (int i = 0; i < STATE_COUNT; i++) x[i] += row[1]*y[i];
  }
  return 0;
}
`;

export const PROGRAMS = {
  'exported.py': (folder) => runIn(folder, 'python3', '-X', 'utf8', '-W', 'error', '-c', PYTHON),
  'exported_model.m': (folder) => runIn(folder, 'octave-cli', '--norc', '--no-history', '--quiet', '--eval', OCTAVE),
  'exported.c'(folder, source) {
    writeFileSync(join(folder, 'main.c'), C);
    const updates = /^void update\(/m.test(source) ? ['-DUPDATES'] : [];
    runIn(
      folder,
      'gcc',
      '-std=c99',
      '-Wall',
      '-Wextra',
      '-Werror',
      '-pedantic',
      ...updates,
      'main.c',
      '-o',
      'main',
      '-lm',
    );
    return runIn(folder, './main');
  },
};

/** The lists of the Python file, from which the rows are made. */
export function listsIn(folder) {
  const code = 'import json, exported; print(json.dumps({k: v for k, v in vars(exported).items() if k.isupper()}))';
  return JSON.parse(runIn(folder, 'python3', '-c', code));
}

export function parsePrinted(text) {
  const lines = text
    .replace(/\n$/, '')
    .split('\n')
    .map((line) => line.split(' ').filter(Boolean));
  return {
    lists: Object.fromEntries(LISTS.map((name, i) => [name, lines[i]])),
    rows: lines.slice(4).map((row) => row.map(Number)),
  };
}
