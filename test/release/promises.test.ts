/** A program written against a release keeps working. Each record was made by running that release: see record.ts. */
import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { projectPath } from '../support/paths.ts';
import { observer } from './observe.ts';

const releasePath = (...parts) => projectPath('test/fixtures/releases', ...parts);
const versions = readdirSync(releasePath()).filter((name) => /^\d/.test(name));
const today = await observer(projectPath());
const effects = new Map();
let namesOfToday;

function effectOf(command) {
  if (!effects.has(command)) effects.set(command, today.effectOf(command));
  return effects.get(command);
}

describe.each(versions)('release %s', (version) => {
  const { spellings, names, estimates, airplane } = JSON.parse(
    readFileSync(releasePath(version, 'record.json'), 'utf8'),
  );

  it.each(Object.entries(spellings))('has its words and abbreviations in "%s"', async (template, words) => {
    for (const marked of words.split(' ')) {
      const word = marked.replace('|', '');
      const effect = await effectOf(template.replace('{}', word));
      expect(effect, word).not.toMatch(/Unknown|could be/);
      for (let length = marked.indexOf('|'); length < word.length; length++) {
        const command = template.replace('{}', word.slice(0, length));
        expect(await effectOf(command), command).toBe(effect);
      }
    }
  });

  it('has its flags, exports, JSON keys and columns', async () => {
    const present = await (namesOfToday ??= today.names());
    for (const [list, promised] of Object.entries(names))
      expect(
        promised.split(', ').filter((name) => !present[list].includes(name)),
        list,
      ).toEqual([]);
  });

  if (airplane)
    it('opens its whole airplane, with the trim and the match', async () => {
      const { trim, passed } = await today.reopenAirplane(releasePath(version, 'airplane'));
      expect(passed).toEqual(airplane.passed);
      for (const [name, value] of Object.entries(airplane.trim)) expect(trim[name], name).toBeCloseTo(value, 3);
    });

  it.each([...Object.keys(estimates).map((example) => [example]), ['lateral', 'aircraft.model']])(
    'gives its estimates for the example %s %s',
    async (example, model) => {
      const found = await today.estimates(example, model && releasePath(version, model));
      expect(Object.keys(found)).toEqual(Object.keys(estimates[example]));
      for (const [name, { value, bound }] of Object.entries(estimates[example])) {
        // Finer steps of integration may correct an estimate by a small part of its bound.
        expect(Math.abs(found[name].value - value) / bound, name).toBeLessThan(0.2);
        expect(found[name].bound / bound, name).toBeCloseTo(1, 2);
      }
    },
  );
});
