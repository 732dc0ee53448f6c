<!-- A text field whose edit is sent as a command. Enter or leaving it commits; Escape takes the edit back. -->
<script lang="ts">
  import type { HTMLInputAttributes } from 'svelte/elements';
  import { host } from '../host/host.svelte.ts';

  interface Props extends HTMLInputAttributes {
    value: string;
    label: string;
    command: (text: string) => string;
    /** Why a text cannot be sent, if it cannot. */
    fault?: (text: string) => string | null;
  }

  const { value, label, command, fault, ...rest }: Props = $props();
  let draft = $state<string | null>(null);
  let error = $state<string | null>(null);

  function edit(input: HTMLInputElement, text: string | null) {
    [draft, error] = [text, null];
    input.setCustomValidity('');
  }

  async function commit(input: HTMLInputElement) {
    const sent = draft;
    if (sent === null) return;
    const text = sent.trim();
    const failure = text === value ? null : (fault?.(text) ?? (await host.runEdit(command(text))));
    if (draft !== sent) return;
    if (failure === null) return edit(input, null);
    error = failure;
    input.setCustomValidity(failure);
    if (document.activeElement === input) input.reportValidity();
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
    if (event.key === 'Escape') edit(event.currentTarget, null);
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
  aria-invalid={error !== null}
  title={error ?? rest.title}
  data-unedited={draft === null ? '' : undefined}
  value={draft ?? value}
  oninput={({ currentTarget }) => edit(currentTarget, currentTarget.value)}
  onchange={({ currentTarget }) => commit(currentTarget)}
  {onkeydown}
/>
