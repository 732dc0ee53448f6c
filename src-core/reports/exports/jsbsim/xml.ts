/** Just enough XML for JSBSim's files. An element is a list of lines. */
import { asOneLine } from '../prose.ts';

export type Lines = readonly string[];
type Attributes = Readonly<Record<string, string | number>>;

const WIDTH = 100;

const escaped = (text: string): string =>
  asOneLine(text).replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);

const opening = (name: string, attributes: Attributes): string =>
  [name, ...Object.entries(attributes).map(([key, value]) => `${key}="${escaped(String(value))}"`)].join(' ');

/** Digits that a simulation cannot feel only make the file harder to read. */
export const figure = (value: number): string => String(Number(value.toPrecision(10)));

export const leaf = (name: string, content: string | number, attributes: Attributes = {}): Lines => [
  `<${opening(name, attributes)}>${typeof content === 'number' ? figure(content) : escaped(content)}</${name}>`,
];

export const block = (name: string, attributes: Attributes, ...children: Lines[]): Lines => [
  `<${opening(name, attributes)}>`,
  ...children.flat().map((line) => line && `  ${line}`),
  `</${name}>`,
];

/** On one line, if that is short. */
export function element(name: string, ...children: Lines[]): Lines {
  const line = `<${name}> ${children.flat().join(' ')} </${name}>`;
  return children.every(({ length }) => length === 1) && line.length <= WIDTH ? [line] : block(name, {}, ...children);
}

/** A comment may not hold two hyphens together. */
export function comment(...texts: string[]): Lines {
  const lines = texts.map((text) => asOneLine(text).replace(/-(?=-)/g, '- '));
  if (lines.every((line) => line === '')) return [];
  return lines.length === 1 ? [`<!-- ${lines[0]} -->`] : ['<!--', ...lines.map((line) => line && `  ${line}`), '-->'];
}

export const GAP: Lines = [''];

export const documentOf = (...parts: Lines[]): string =>
  `${['<?xml version="1.0" encoding="UTF-8"?>', ...parts.flat()].join('\n')}\n`;
