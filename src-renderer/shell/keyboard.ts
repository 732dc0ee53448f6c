import type { MenuAction } from '../../src-core/protocol/desktop.ts';
import { isTable, STAGE_IDS, TABLE_IDS } from '../../src-core/protocol/panels.ts';
import { focusTab } from '../controls/tab-id.ts';
import { host } from '../host/host.svelte.ts';
import { ACTIONS, perform } from './actions.ts';
import { layout } from './layout.svelte.ts';

/** While text is being edited, undo belongs to that text. */
function isEditingText(): boolean {
  const focused = document.activeElement;
  if (!(focused instanceof HTMLInputElement)) return focused instanceof HTMLElement && focused.isContentEditable;
  return focused.type !== 'checkbox' && focused.value !== '' && !('unedited' in focused.dataset);
}

const isDialogOpen = () => document.querySelector('dialog[open]') !== null;

export function onMenu(id: MenuAction): void {
  if ((id === 'undo' || id === 'redo') && isEditingText()) document.execCommand(id);
  else if (!isDialogOpen()) perform(ACTIONS[id]);
}

export function onKey(event: KeyboardEvent): void {
  if (event.defaultPrevented || isDialogOpen()) return;
  if (event.altKey) return chooseTab(event);
  if (event.key === 'Escape' && host.isBusy) return perform(ACTIONS.stop);
  const key = event.key?.length === 1 ? event.key.toUpperCase() : event.key;
  const pressed = `${event.ctrlKey || event.metaKey ? 'Ctrl+' : ''}${event.shiftKey ? 'Shift+' : ''}${key}`;
  const action = Object.values(ACTIONS).find(({ shortcut }) => shortcut === pressed);
  if (!action || ((action === ACTIONS.undo || action === ACTIONS.redo) && isEditingText())) return;
  event.preventDefault();
  // A value that is half typed belongs in the fit or the file that the key asks for.
  if (document.activeElement instanceof HTMLInputElement) {
    const field = document.activeElement;
    field.blur();
    field.focus();
  }
  perform(action);
}

/** What the digits' keys give with Shift where Alt only makes a shortcut of them. */
const SHIFTED_DIGITS = ')!@#$%^&*(';

/** On a Mac, Option and a digit always type something, such as the brackets of a French keyboard. */
function typesCharacter({ key }: KeyboardEvent, digit: number): boolean {
  const focused = document.activeElement;
  const isInText =
    focused instanceof HTMLInputElement
      ? focused.type !== 'checkbox'
      : focused instanceof HTMLElement && focused.isContentEditable;
  return isInText && (navigator.userAgent.includes('Mac') || ![String(digit), SHIFTED_DIGITS[digit]].includes(key));
}

function chooseTab(event: KeyboardEvent): void {
  const digit = Number(/^Digit(\d)$/.exec(event.code)?.[1]);
  if (!digit || event.ctrlKey || !host.view || typesCharacter(event, digit)) return;
  const id = (event.shiftKey ? TABLE_IDS : STAGE_IDS).at(digit - 1);
  if (!id) return;
  event.preventDefault();
  // First, so that a half-typed value is sent before its field goes.
  focusTab(id);
  if (isTable(id)) layout.showTable(id);
  else layout.showStage(id);
}
