/** How a benchmark's results reach `docs/figures.md`. */
import { readFileSync, writeFileSync } from 'node:fs';
import { projectPath } from '../support/paths.ts';

/**
 * Prints rows as a table, with their keys as its headings. With PEST_WRITE_FIGURES set, that also replaces the table under
 * the comment `<!-- NAME -->`, and the comment then gives the benchmark's arguments.
 */
export function publish(name, rows) {
  const headings = Object.keys(rows[0]);
  const line = (cells) => `| ${cells.join(' | ')} |\n`;
  const table = [
    line(headings),
    `|${'---|'.repeat(headings.length)}\n`,
    ...rows.map((row) => line(Object.values(row))),
  ];
  console.log(table.join(''));
  if (!process.env.PEST_WRITE_FIGURES) return;
  const file = projectPath('docs/figures.md');
  const [text, place] = [readFileSync(file, 'utf8'), new RegExp(`<!-- ${name}(: .*)? -->\n(\\|.*\n)*`)];
  if (!place.test(text)) throw new Error(`docs/figures.md has no place for the table ${name}.`);
  const given = process.argv.slice(2).join(' ');
  writeFileSync(
    file,
    text.replace(place, () => `<!-- ${name}${given && `: ${given}`} -->\n${table.join('')}`),
  );
}
