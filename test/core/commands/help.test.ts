import { expect, it } from 'vitest';
import { HELP_SECTIONS } from '../../../src-core/commands/printing/help-pages.ts';
import { COMMANDS } from '../../../src-core/commands/table.ts';
import { VARIABLES } from '../../../src-core/commands/grammar/variables.ts';
import { openExample } from '../../support/case.ts';

const pages = Object.values(HELP_SECTIONS).flat();
const namesOf = (items) => items.map(({ name }) => name);

it('has a page for every command and variable, and for each subject of appendix B', () => {
  const subjects = ['constants', 'controls', 'extras', 'flags', 'parameters', 'pEst', 'responses', 'states', 'version'];
  expect(namesOf(HELP_SECTIONS.commands)).toEqual(namesOf(COMMANDS));
  expect(namesOf(pages)).toEqual(expect.arrayContaining([...namesOf(VARIABLES), ...subjects]));
});

it.each(pages)('runs the examples of $name, and follows its links', async ({ name, text }) => {
  const flight = await openExample('longitudinal');
  const [, examples] = /```pest\n([^]*?)\n```/.exec(text);
  const printed = await flight.run(`help ${name}`);
  expect(printed.split('\n')[0]).toBe(name);
  expect(printed).not.toMatch(/\]\(|```/);
  for (const [, link] of printed.matchAll(/`([^`]+)`/g)) expect(namesOf(pages)).toContain(link);
  await flight.run(...examples.split('\n'));
});

it('lists the names of the model that is loaded', async () => {
  const printed = await (await openExample('pendulum')).run('help parameters');
  expect(printed).toMatch(/motorGain +N m\/A/);
  expect(printed).not.toMatch(/cNorma/);
});

it('takes an abbreviation, and suggests a name for a mistyped one', async () => {
  const flight = await openExample('pendulum');
  expect(await flight.run('help iter')).toMatch(/^iterate/);
  expect(await flight.errorOf('help gradDleta')).toMatch(/gradDelta/);
});
