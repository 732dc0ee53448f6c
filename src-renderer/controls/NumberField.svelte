<!-- A number that can be typed and, given a `scale`, dragged or stepped with Alt and the arrow keys. -->
<script lang="ts">
  import type { HTMLInputAttributes } from 'svelte/elements';
  import { parseNumber } from '../../src-core/base/numbers.ts';
  import { quoted } from '../../src-core/base/wording.ts';
  import { endPreview, preview } from '../host/preview.ts';
  import { drag } from './drag.ts';
  import Field from './Field.svelte';
  import { editable } from './figures.ts';
  import { runFromControl } from './refusal.svelte.ts';
  import { scrubbed } from './scrub.ts';
  import { inModelUnit, shownAs } from './units.ts';

  interface Props extends HTMLInputAttributes {
    value: number | null;
    label: string;
    command: (text: string) => string;
    digits?: number;
    /** An estimate as its bound supports it, shown in the value's place. */
    rounded?: string;
    /** An empty field is sent as `none`. */
    isOptional?: boolean;
    /** A unit may follow the number. */
    takesUnit?: boolean;
    /** A typical size, for dragging from zero. Without it the number cannot be dragged. */
    scale?: number;
    lowest?: number | null;
    highest?: number | null;
    /** The model's unit, in which the value, its limits and the command all are. Another may be shown. */
    unit?: string;
  }

  const {
    value,
    label,
    command,
    digits,
    rounded,
    isOptional,
    takesUnit,
    scale,
    lowest,
    highest,
    unit = '',
    ...rest
  }: Props = $props();
  const FINE = 0.1;
  const KEY_PIXELS = 10;
  const DRAG_HINT = 'Click to type, or drag sideways (Shift for fine steps)';
  let dragged = $state<number | null>(null);
  const shown = $derived(dragged ?? value);
  const isRounded = $derived(rounded !== undefined && dragged === null);
  const { factor } = $derived(shownAs(unit));

  function fault(text: string): string | null {
    if (text === '' && isOptional) return null;
    if (parseNumber(takesUnit ? text.split(/\s+/)[0] : text) !== undefined) return null;
    return takesUnit ? 'Type a number, with a unit after a blank if you wish: 12.5 kg' : 'Type a number.';
  }

  function moved(start: number, pixels: number): number {
    const free = scrubbed(start, pixels, Math.abs(start) || (scale ?? 1));
    return Math.min(Math.max(free, lowest ?? -Infinity), highest ?? Infinity);
  }

  function onpointerdown(press: PointerEvent & { currentTarget: HTMLInputElement }) {
    const input = press.currentTarget;
    if (scale === undefined || value === null || document.activeElement === input) return;
    const start = value;
    let [lastX, pixels] = [press.clientX, 0];
    drag(press, {
      move({ clientX, shiftKey }) {
        pixels += (clientX - lastX) * (shiftKey ? FINE : 1);
        lastX = clientX;
        dragged = moved(start, pixels);
        preview(command(String(dragged)));
      },
      async end(isCancelled) {
        await endPreview(isCancelled ? null : command(String(dragged)));
        dragged = null;
      },
      click() {
        input.focus();
        input.select();
      },
    });
  }

  function onkeydown(event: KeyboardEvent & { currentTarget: HTMLInputElement }) {
    const direction = { ArrowUp: 1, ArrowDown: -1 }[event.key];
    if (!event.altKey || !direction || scale === undefined || value === null) return;
    event.preventDefault();
    void runFromControl(
      event.currentTarget,
      command(String(moved(value, direction * KEY_PIXELS * (event.shiftKey ? FINE : 1)))),
    );
  }
</script>

<Field
  title={scale === undefined
    ? undefined
    : `${isRounded ? `${editable(factor * Number(value), 10)}. ` : ''}${DRAG_HINT}`}
  {...rest}
  class={['number', scale !== undefined && 'draggable', rest.class]}
  value={isRounded ? String(rounded) : shown === null ? '' : editable(factor * shown, digits)}
  {isRounded}
  {label}
  command={(text) => command(inModelUnit(text, factor) || 'none')}
  {fault}
  reword={(reason, text) => reason.replace(quoted(inModelUnit(text, factor)), () => quoted(text))}
  {onpointerdown}
  {onkeydown}
/>

<style>
  :global(input.draggable:not(:focus)) {
    cursor: ew-resize;
    touch-action: pan-y;
  }
</style>
