<!--
  A text field whose edit is sent as a command. Enter or leaving it commits; Escape takes the edit back.
  A refused entry stays to be mended only while the field has the focus and its value has not changed.
-->
<script lang="ts">
  import { untrack } from 'svelte';
  import type { HTMLInputAttributes } from 'svelte/elements';
  import { host } from '../host/host.svelte.ts';
  import { refusal } from './refusal.svelte.ts';
  import { shownText } from './units.ts';

  interface Props extends HTMLInputAttributes {
    value: string;
    label: string;
    command: (text: string) => string;
    /** The value shown is not exact, so typing the same text is an edit. */
    isRounded?: boolean;
    /** Why a text cannot be sent, if it cannot. */
    fault?: (text: string) => string | null;
    /** Puts the command's refusal of a text in terms of what was typed. */
    reword?: (reason: string, text: string) => string;
  }

  const { value, label, command, isRounded = false, fault, reword, ...rest }: Props = $props();
  let draft = $state<string | null>(null);
  let error = $state<string | null>(null);
  const isRefused = $derived(error !== null);
  /** The draft whose command is under way. Enter, the change and the blur all ask for the same commit. */
  let sent: string | null = null;
  const present = $derived(value);

  function edit(text: string | null) {
    [draft, error] = [text, null];
  }

  $effect(() => {
    void present;
    if (untrack(() => isRefused)) edit(null);
  });

  async function reasonAgainst(text: string): Promise<string | null> {
    const [ownReason, reworded] = [fault?.(text), reword];
    if (ownReason) return ownReason;
    const reason = await host.runEdit(command(text));
    return reason && (reworded?.(reason, text) ?? reason);
  }

  async function commit(input: HTMLInputElement) {
    const typed = draft;
    if (typed === null || typed === sent) return;
    if (typed.trim() === value && !isRounded) return edit(null);
    const place = input.getBoundingClientRect();
    sent = typed;
    const reason = await reasonAgainst(typed.trim());
    if (sent === typed) sent = null;
    if (draft !== typed) return;
    if (reason !== null) refusal.shown = { reason, place };
    if (reason !== null && document.activeElement === input) error = reason;
    else edit(null);
  }

  /** The arrow keys move along a table's column, as in a spreadsheet. */
  function focusNeighbour(input: HTMLInputElement, step: number) {
    const column = input.closest('td')?.cellIndex;
    const fields = [...(input.closest('table')?.querySelectorAll<HTMLInputElement>('input[type=text]') ?? [])];
    const inColumn = fields.filter((field) => field.closest('td')?.cellIndex === column);
    const next = inColumn[inColumn.indexOf(input) + step];
    next?.focus();
    next?.select();
  }

  function onkeydown(event: KeyboardEvent & { currentTarget: HTMLInputElement }) {
    rest.onkeydown?.(event);
    if (event.defaultPrevented) return;
    if (event.key === 'Enter') void commit(event.currentTarget);
    if (event.key === 'Escape') edit(null);
    if ((event.key === 'ArrowDown' || event.key === 'ArrowUp') && !rest.list) {
      event.preventDefault();
      focusNeighbour(event.currentTarget, event.key === 'ArrowDown' ? 1 : -1);
    }
  }
</script>

<input
  type="text"
  spellcheck="false"
  autocomplete="off"
  {...rest}
  aria-label={label}
  aria-invalid={isRefused}
  title={error === null ? rest.title : shownText(error)}
  data-unedited={draft === null ? '' : undefined}
  value={draft ?? value}
  oninput={({ currentTarget }) => edit(currentTarget.value)}
  onchange={({ currentTarget }) => isRefused || commit(currentTarget)}
  onblur={({ currentTarget }) => (isRefused ? edit(null) : commit(currentTarget))}
  {onkeydown}
/>
