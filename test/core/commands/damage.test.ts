/** No input crashes the program: a fault gives one line, and changes nothing. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { HELP_SECTIONS } from '../../../src-core/commands/printing/help-pages.ts';
import { COMMANDS } from '../../../src-core/commands/table.ts';
import { VARIABLES } from '../../../src-core/commands/grammar/variables.ts';
import { open } from '../../support/case.ts';
import { seeded } from '../../support/random.ts';
import { projectPath, scratchExample } from '../../support/scratch.ts';

const SEED = Number(process.env.PEST_SEED ?? 1);
// No slash, dot pair or tilde, so that whatever is written stays in the scratch folder.
const ODD = [
  '',
  ' ',
  '\t',
  '=',
  ',',
  '"',
  "'",
  '(',
  ')',
  '[',
  ']',
  '+',
  '-',
  '*',
  '^',
  '#',
  '\0',
  'é',
  '😀',
  '0',
  '-1',
  '1e308',
  '-1e308',
  '1e-320',
  '1e999',
  'NaN',
  '0.5',
  '2',
  'none',
  'all',
  '__proto__',
  'constructor',
];

function mutated(text, random, words) {
  const pieces = text.split(/(\s+|[=,()])/);
  for (let count = 1 + random.below(3); count > 0; count--) {
    const at = random.below(pieces.length);
    const piece = pieces[at];
    pieces[at] = random.pick([
      () => random.pick(ODD),
      () => random.pick(words),
      () => random.pick(pieces),
      () => piece.slice(0, random.below(piece.length)),
      () => piece + random.pick(ODD),
    ])();
  }
  return pieces.join('');
}

async function expectSound(flight, command, context = command) {
  const before = flight.session.workspace;
  const error = await flight.errorOf(command);
  if (error !== null) expect(error, context).toMatch(/^(?!.*(Internal error|undefined|\[object))[^\n]{1,900}$/);
  if (error !== null && !/^\s*d/i.test(command)) expect(flight.session.workspace, context).toBe(before);
  return error;
}

/** As the window opens it, so that every view is worked out too. */
async function openWatched(example) {
  const faults = [];
  const emit = ({ lines = [] }) => faults.push(...lines.filter(({ text }) => /Internal error/.test(text)));
  return { flight: await open(scratchExample(example), { usage: 'window', allowSystem: false, emit }), faults };
}

it('survives random and mutated commands', async () => {
  const random = seeded(SEED);
  const examples = Object.values(HELP_SECTIONS)
    .flat()
    .flatMap(({ text }) => /```pest\n([^]*?)\n```/.exec(text)[1].split('\n'))
    .filter((line) => !line.includes('/'));
  const words = [...COMMANDS, ...VARIABLES]
    .flatMap(({ name, words = [] }) => [name, ...words])
    .concat('cma', 'q', 'de', 'mass', 'qLag', 'use_avg_v');
  let failures = 0;
  for (let round = 0; round < 6; round++) {
    const { flight, faults } = await openWatched('longitudinal');
    for (let i = 0; i < 120; i++) {
      const invented = Array.from({ length: 1 + random.below(4) }, () =>
        random.pick(random.below(3) ? words : ODD),
      ).join(' ');
      const command = random.pick([invented, random.pick(examples), mutated(random.pick(examples), random, words)]);
      if (await expectSound(flight, command.replace(/1e308/, /^\s*it/i.test(command) ? '3' : '$&'))) failures++;
      expect(faults, command).toEqual([]);
    }
    expect(JSON.parse(JSON.stringify(flight.status))).toEqual(flight.status);
    flight.session.close();
  }
  expect(failures).toBeGreaterThan(200);
  expect(failures).toBeLessThan(900);
});

it.each([
  ['status', 'lateral', 'test/fixtures/status/format-1', 'restore damaged'],
  ['model', 'pendulum', 'resources/examples/pendulum/pendulum.model', 'model damaged'],
  ['aircraft model', 'longitudinal', 'resources/models/aircraft.model', 'model damaged'],
])('survives mutated %s files', async (_, example, file, command) => {
  const random = seeded(SEED);
  const lines = readFileSync(projectPath(file), 'utf8').split('\n');
  const words = lines.join(' ').split(/[\s(),*]+/);
  const { flight, faults } = await openWatched(example);
  let accepted = 0;
  for (let i = 0; i < 120; i++) {
    const at = random.below(lines.length);
    const damaged = i % 10 === 0 ? lines.slice(0, at) : lines.with(at, mutated(lines[at], random, words));
    writeFileSync(join(flight.folder, 'damaged'), damaged.join('\n'));
    if (await expectSound(flight, command, damaged[at])) continue;
    accepted++;
    await expectSound(flight, 'iterate 1', damaged[at]);
    expect(faults, damaged[at]).toEqual([]);
  }
  flight.session.close();
  expect(accepted).toBeGreaterThan(10);
  expect(accepted).toBeLessThan(110);
});
