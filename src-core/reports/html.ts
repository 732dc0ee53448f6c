/** Builds markup in which everything is text unless it was itself built here. */
import { escapeMarkup } from '../charts/markup.ts';

export class Markup {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

export type Content = Markup | string | number | false | null | undefined | readonly Content[];

function render(content: Content): string {
  if (content instanceof Markup) return content.text;
  if (typeof content === 'string' || typeof content === 'number') return escapeMarkup(String(content));
  return content ? content.map(render).join('') : '';
}

export const markup = (parts: TemplateStringsArray, ...values: Content[]): Markup =>
  new Markup(parts.reduce((text, part, i) => text + render(values[i - 1]) + part));

export interface Column<Item> {
  readonly heading: string;
  readonly cell: (item: Item, index: number) => Content;
  readonly isNumber?: boolean;
}

export function table<Item>(items: readonly Item[], columns: readonly Column<Item>[]): Markup {
  const kind = ({ isNumber }: Column<Item>) => isNumber && markup` class="number"`;
  const rows = items.map(
    (item, i) => markup`<tr>${columns.map((column) => markup`<td${kind(column)}>${column.cell(item, i)}</td>`)}</tr>\n`,
  );
  return markup`<table><thead><tr>${columns.map((column) => markup`<th${kind(column)}>${column.heading}</th>`)}</tr></thead>\n<tbody>${rows}</tbody></table>\n`;
}
