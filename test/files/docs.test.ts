import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { MAPPING_FUNCTIONS } from '../../src-core/data/mapping/functions.ts';
import { READ_OPTIONS } from '../../src-core/data/formats/index.ts';
import { MAPPING_PRESETS } from '../../src-core/flight/signals/presets.ts';
import { parseUnit } from '../../src-core/data/units.ts';
import { projectPath } from '../support/scratch.ts';

const [formats, mapping] = ['data-formats', 'mapping'].map((name) =>
  readFileSync(projectPath(`docs/${name}.md`), 'utf8'),
);

test('every read option, function and preset is described', () => {
  for (const { key } of READ_OPTIONS) expect(formats).toContain(`\`${key}=`);
  for (const { name } of MAPPING_FUNCTIONS) expect(mapping).toContain(`\`${name}(`);
  for (const { name } of MAPPING_PRESETS) expect(mapping).toContain(`| \`${name}\` |`);
});

test('every unit that is listed is known', () => {
  const [table] = /\| Angle and rate[^]*?\n\n/.exec(mapping);
  const units = [...table.matchAll(/`(.+?)`/g)].map(([, unit]) => unit);
  expect(units.length).toBeGreaterThan(40);
  expect(units.filter((unit) => parseUnit(unit).length === 0)).toEqual([]);
});
