import { replaceControls } from '../base/characters.ts';

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#39;' };

/** Text that is safe inside an HTML or SVG element or a quoted attribute. XML forbids most control characters. */
export function escapeMarkup(text: string): string {
  return replaceControls(text, '?', '\t\n\r').replace(/[&<>"']/g, (character) => ENTITIES[character]);
}
