/** Records what a release promises: `node test/release/record.ts BUILT_CHECKOUT`. The tests then hold every later build to it. */
import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { projectPath } from '../support/paths.ts';
import { observer } from './observe.ts';
import { SPELLINGS } from './spellings.ts';

const checkout = resolve(process.argv[2]);
const release = await observer(checkout);
const { version } = JSON.parse(readFileSync(join(checkout, 'package.json'), 'utf8'));
const folder = projectPath('test/fixtures/releases', version);

/** The word with a bar after its shortest abbreviation, as in `it|erate`. Nothing, if the release does not know it. */
async function abbreviated(template, word) {
  const effectOf = (typed) => release.effectOf(template.replace('{}', typed));
  const effect = await effectOf(word);
  const nonsense = 'z'.repeat(word.length);
  if (/Unknown/.test(effect) || effect === (await effectOf(nonsense)).replaceAll(nonsense, word)) return [];
  let length = word.length;
  while (length > 1 && (await effectOf(word.slice(0, length - 1))) === effect) length--;
  return [`${word.slice(0, length)}|${word.slice(length)}`];
}

const spellings = {};
for (const [template, words] of Object.entries(SPELLINGS)) {
  const known = [];
  for (const word of words.split(/\s+/)) known.push(...(await abbreviated(template, word)));
  if (known.length > 0) spellings[template] = known.join(' ');
}

const names = Object.fromEntries(
  Object.entries(await release.names()).map(([list, items]) => [list, items.join(', ')]),
);
const estimates = {};
for (const example of ['longitudinal', 'lateral', 'pendulum']) estimates[example] = await release.estimates(example);

mkdirSync(folder, { recursive: true });
cpSync(join(checkout, 'resources/models/aircraft.model'), join(folder, 'aircraft.model'));
let airplane;
if (names.airplaneResult) {
  await release.saveAirplane(join(folder, 'airplane'));
  airplane = await release.reopenAirplane(join(folder, 'airplane'));
}
writeFileSync(join(folder, 'record.json'), `${JSON.stringify({ spellings, names, estimates, airplane }, null, 1)}\n`);
