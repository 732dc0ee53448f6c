/** The help pages are the reference manual, in Markdown. This finds one and sets it as console text. */
import commands from '../../../resources/help/commands.md?raw';
import topics from '../../../resources/help/topics.md?raw';
import variables from '../../../resources/help/variables.md?raw';
import { alignColumns, flow } from '../../base/columns.ts';
import { UserError } from '../../base/errors.ts';
import { candidatesFor, type Keyword } from '../../base/keywords.ts';
import { indexOfName, keyOf, unknownName } from '../../base/names.ts';
import { splitLines } from '../../base/words.ts';
import type { Context } from '../command.ts';
import { DECLARATION_LISTS, declarationTable, VARIABLES } from '../grammar/variables.ts';

export interface HelpPage {
  readonly name: string;
  /** The first paragraph. */
  readonly summary: string;
  readonly text: string;
}

function pagesIn(source: string): HelpPage[] {
  return source
    .split(/^## /m)
    .slice(1)
    .map((section) => {
      const [name, summary] = section.split(/\n\n/);
      return { name: name.trim(), summary: summary.trim(), text: section.slice(name.length).trim() };
    });
}

export const HELP_SECTIONS = { commands: pagesIn(commands), variables: pagesIn(variables), topics: pagesIn(topics) };

export function helpLines(typed: string, { commands, workspace }: Pick<Context, 'commands' | 'workspace'>): string[] {
  const section = Object.entries(HELP_SECTIONS).find(([name]) => name === keyOf(typed));
  if (section)
    return alignColumns(section[1].map(({ name, summary }) => [`\`${name}\``, asConsoleText(summary).join(' ')]));
  const pages = Object.values(HELP_SECTIONS).flat();
  const names = [
    typed,
    ...[commands, VARIABLES, pages].flatMap((words: readonly Keyword[]) =>
      candidatesFor(typed, words).map(({ name }) => name),
    ),
  ];
  const page = names.map((name) => pages[indexOfName(pages, name)]).find(Boolean);
  if (!page)
    throw new UserError(
      unknownName('help topic', typed, [...pages.map(({ name }) => name), ...Object.keys(HELP_SECTIONS)]),
    );
  const list = DECLARATION_LISTS.find((name) => name === page.name);
  return [
    page.name,
    '',
    ...asConsoleText(page.text),
    ...(list ? ['', ...declarationTable(workspace.model.outline[list])] : []),
  ];
}

/** A link to another page becomes its name in backquotes, which the window shows as a link again. */
function asConsoleText(markdown: string): string[] {
  const inline = (text: string) =>
    text
      .replace(/`([^`]*)`/g, '$1')
      .replace(/\[([^\]]+)\]\([^)#]*#[^)]*\)/g, '`$1`')
      .replace(/\[([^\]]+)\]\((?:\.\.\/)*([^)]*\.md)\)/g, '$1 ($2)');
  const blocks = markdown.match(/```[^]*?```|(?:.+\n?)+/g) ?? [];
  return blocks.flatMap((block, i) => {
    const lines = splitLines(block.trimEnd());
    const gap = i > 0 ? [''] : [];
    if (block.startsWith('```'))
      return [
        ...gap,
        ...(lines[0] === '```pest' ? ['Examples:'] : []),
        ...lines.slice(1, -1).map((line) => `    ${line}`),
      ];
    if (!block.startsWith('|')) return [...gap, ...flow(inline(lines.join(' ')).split(' '), '', ' ')];
    const rows = lines.slice(2).map((line) =>
      line
        .split(/(?<!\\)\|/)
        .slice(1, -1)
        .map((cell) => inline(cell.trim()).replaceAll('\\|', '|')),
    );
    return [...gap, ...alignColumns(rows).map((line) => `  ${line}`)];
  });
}
