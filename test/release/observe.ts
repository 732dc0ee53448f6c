/** What a program can see of a built checkout, from outside: through its library and its command line alone. */
import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { projectPath } from '../support/paths.ts';

async function inCopyOf(example, use) {
  const folder = mkdtempSync(join(tmpdir(), 'pest-release-'));
  try {
    cpSync(projectPath('resources/examples', example), folder, { recursive: true });
    return await use(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Such as `parameters.cma.bound: number`. The items of a list share one path. */
function keysOf(value, path = '') {
  if (value === null) return [path];
  if (typeof value !== 'object') return [path, `${path}: ${typeof value}`];
  return Object.entries(value).flatMap(([key, item]) =>
    keysOf(item, Array.isArray(value) ? `${path}[]` : `${path}.${key}`),
  );
}

const AIRPLANE = ['envelope', 'trim v=452 alt=11000', 'modes', 'match measured'];

const unique = (items) => [...new Set(items)];
const headerOf = (file) => readFileSync(file, 'utf8').split(/\r?\n/)[0].split(',');

export async function observer(checkout) {
  const library = await import(pathToFileURL(join(checkout, 'dist/library.js')));
  const pest = (folder, ...args) =>
    spawnSync(process.execPath, [join(checkout, 'dist/pest.cjs'), ...args], {
      cwd: folder,
      encoding: 'utf8',
      env: { ...process.env, PEST_USER_DATA: join(folder, 'user') },
    }).stdout;
  const run = (folder, ...commands) => pest(folder, 'run', '.', ...commands.flatMap((line) => ['-c', line]), '--json');

  return {
    /** All that a command does, as text. Two spellings mean the same if they have the same effect. */
    effectOf: (command) =>
      inCopyOf('longitudinal', async (folder) => {
        const flight = await library.openCase(folder);
        const printed = await flight.run(command).catch((error) => `failed: ${error.message}`);
        const files = readdirSync(folder).map((name) => [
          name,
          name === 'plot.svg' && statSync(join(folder, name)).size,
        ]);
        return JSON.stringify([
          printed.replaceAll(folder, '').replace(/[\d.]+ m?s\b/g, ''),
          files,
          { ...flight.result(), fitMs: 0 },
        ]);
      }),

    /** Lists of names, to which a later release may only add. */
    names: () =>
      inCopyOf('longitudinal', async (folder) => {
        const fit = ['set window time 0 5', 'set window 2 time 5 9.9', 'param cm0 +each', 'iterate 20'];
        const files = ['export e.json', 'export e.csv', 'modes m.json', 'write w.csv'];
        const known = pest(folder, 'run', '.', '-c', 'help commands');
        const newer = ['review', 'bode q de', 'design doublet de', 'terms pitchMoment alpha', 'calibrate'].filter(
          (line) => new RegExp(`^${line.split(' ')[0]} `, 'm').test(known),
        );
        const result = run(folder, ...fit, 'modes', 'validate measured', ...newer, ...files);
        const json = (text) => unique(keysOf(JSON.parse(text)));
        cpSync(projectPath('test/fixtures/releases/fit.do'), join(folder, 'fit.do'));
        pest(folder, 'batch', '.', '--do', 'fit.do', '--out', 'table.csv');
        const flagsOf = (name) =>
          (pest(folder, name, '--help').match(/(?<=\s)--?[a-z-]+/g) ?? []).map((flag) => `${name} ${flag}`);
        const declared = readFileSync(join(checkout, 'src-main/library.ts'), 'utf8');
        return {
          flags: unique(['serve', 'console', 'run', 'batch', 'merge'].flatMap(flagsOf)),
          exports: [...Object.keys(library), ...Object.keys(await library.openCase(folder))],
          types: [...declared.matchAll(/export (?:type \{([^}]*)\}|interface (\w+))/g)].flatMap(([, list, one]) =>
            (list ?? one).match(/\w+/g),
          ),
          result: json(result),
          exportedJson: json(readFileSync(join(folder, 'e.json'), 'utf8')),
          modesJson: json(readFileSync(join(folder, 'm.json'), 'utf8')),
          exportedColumns: headerOf(join(folder, 'e.csv')),
          writtenColumns: headerOf(join(folder, 'w.csv')),
          campaignColumns: headerOf(join(folder, 'table.csv')),
          ...(/^envelope /m.test(known) && {
            airplaneResult: json(run(folder, ...AIRPLANE)).filter((key) =>
              /^\.(envelope|trim|handling|match)/.test(key),
            ),
          }),
        };
      }),

    /** Saves a whole airplane with a trim and a match, and copies its files to a folder. */
    saveAirplane: (to) =>
      inCopyOf('longitudinal', (folder) => {
        run(folder, ...AIRPLANE, 'save');
        for (const file of ['airplane.model', 'current']) cpSync(join(folder, file), join(to, file));
      }),

    /** What a case with those files gives as it opens. */
    reopenAirplane: (from) =>
      inCopyOf('longitudinal', (folder) => {
        cpSync(from, folder, { recursive: true });
        const { trim, match } = JSON.parse(run(folder, 'show title'));
        return { trim, passed: match.map(({ passed }) => passed) };
      }),

    /** The free parameters after a fit, with a model file or with the example's own model. */
    estimates: (example, modelFile) =>
      inCopyOf(example, (folder) => {
        if (modelFile) cpSync(modelFile, join(folder, 'released.model'));
        const { parameters } = JSON.parse(run(folder, ...(modelFile ? ['model released.model'] : []), 'iterate 50'));
        const free = Object.entries(parameters).filter(([, { active }]) => active);
        return Object.fromEntries(free.map(([name, { value, bound }]) => [name, { value, bound }]));
      }),
  };
}
