/** The folders that a random walk works in, and the bytes in them that must never be lost. */
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { seeded } from '../support/random.ts';
import { projectPath, scratchFolder } from '../support/scratch.ts';
import { csvOf, times } from '../support/tables.ts';

// The comment is Russian, in Windows-1251.
const MODEL = Buffer.from(
  `# \xc8\xed\xe5\xf0\xf6\xe8\xff
param a [1/s] = -1
param b = 1
input u
state x
let rate = a*x + b*u
der(x) = rate
output x = x
`,
  'latin1',
);

/** A simulated lag with a cubic term, which the model lacks. */
function flight(seed, gain) {
  const { normal } = seeded(seed);
  const time = times(160, 0.05);
  const u = time.map((t) => Math.sin(0.3 * t * t) + (t % 4 < 2 ? 0.5 : -0.5));
  let state = 0;
  const x = u.map((input) => {
    const measured = state + 0.005 * normal();
    state += 0.05 * (-2 * state - 0.8 * state ** 3 + gain * input);
    return measured;
  });
  return { time, u, x };
}

const example = (name, file) => readFileSync(projectPath('resources/examples', name, file), 'utf8');

export function userFiles() {
  const [first, second] = [flight(1, 3), flight(2, 2)];
  const common = {
    'f1.csv': csvOf(first),
    'f2.csv': csvOf(second),
    'extra.csv': csvOf({ time: first.time, spare: second.u }),
    'no-time.csv': csvOf({ u: first.u, x: first.x }),
    'damaged.csv': Buffer.from([0, 159, 146, 150, 0, 1, 2, 3]),
    'notes.html': '<p>Not a report.</p>',
  };
  const contents = {
    case: { ...common, 'measured.csv': csvOf(first), 'own.model': MODEL },
    flights: { ...common, 'own.model': MODEL },
    raw: { ...common, 'measured.csv': csvOf({ time: first.time, stick: first.u, rate: first.x }) },
    aircraft: {
      ...common,
      'measured.csv': `${example('longitudinal', 'measured.csv').split('\n').slice(0, 160).join('\n')}\n`,
      current: example('longitudinal', 'current'),
    },
    empty: {},
  };
  const folders = Object.fromEntries(Object.entries(contents).map(([name, files]) => [name, scratchFolder(files)]));
  /** By a key of the walk's own. A case's plain status is replaced by each save, as in 2.1. */
  const precious = new Map();
  const cherish = (folder, name, key = name) =>
    name !== 'current' && precious.set(join(folder, key), { folder, bytes: readFileSync(join(folder, name)) });
  for (const [name, files] of Object.entries(contents))
    for (const file of Object.keys(files)) cherish(folders[name], file);

  return {
    folders,
    cherish,
    /** As another editor would. */
    edit(folder, name, change) {
      writeFileSync(join(folder, name), change(readFileSync(join(folder, name))));
      cherish(folder, name);
    },
    expectNothingLost(folder) {
      const names = readdirSync(folder).filter((name) => !/^pest-history|^\./.test(name));
      const found = names.map((name) => readFileSync(join(folder, name)));
      const lost = [...precious].filter(
        ([, own]) => own.folder === folder && !found.some((bytes) => bytes.equals(own.bytes)),
      );
      expect(lost.map(([path]) => path)).toEqual([]);
    },
  };
}
