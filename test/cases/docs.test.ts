import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { parseModel } from '../../src-core/model/parse.ts';
import { openExample } from '../support/case.ts';
import { projectPath } from '../support/scratch.ts';

const textOf = (file) => readFileSync(projectPath(file), 'utf8');
const blocksIn = (file, language) =>
  [...textOf(file).matchAll(new RegExp(`\`\`\`${language}\\n([^]*?)\\n\`\`\``, 'g'))].map(([, block]) => block);

it("the tutorial's commands lead from the raw file to the truth that it states", async () => {
  const flight = await openExample('recorder');
  await flight.run(...blocksIn('docs/tutorial.md', 'pest').join('\n').split('\n'));
  const truths = [...textOf('docs/tutorial.md').matchAll(/^\| `(\w+)` \| (\S+) \|$/gm)];
  expect(truths).toHaveLength(6);
  for (const [, name, truth] of truths) {
    const { value, correctedBound } = flight.result().parameters[name];
    expect(Math.abs(value - truth) / correctedBound, name).toBeLessThan(2);
  }
  expect(flight.read('pitch.html')).toContain('short period');
});

it('the model in the docs can be read', () => {
  const titles = blocksIn('docs/model-language.md', 'model').map((text) => parseModel(text, 'docs').outline.title);
  expect(titles).toEqual(['Mass on a spring']);
});

it('every link between pages leads to a file and a heading', () => {
  const pages = ['docs', 'resources/help'].flatMap((folder) =>
    readdirSync(projectPath(folder)).map((name) => join(folder, name)),
  );
  const anchorsIn = (file) =>
    [...textOf(file).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
      heading
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  for (const page of ['README.md', ...pages.filter((name) => name.endsWith('.md'))]) {
    for (const [link, file, anchor] of textOf(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)) {
      const target = file ? join(dirname(page), file) : page;
      expect(existsSync(projectPath(target)), `${page}: ${link}`).toBe(true);
      if (anchor) expect(anchorsIn(target), `${page}: ${link}`).toContain(anchor);
    }
  }
});
