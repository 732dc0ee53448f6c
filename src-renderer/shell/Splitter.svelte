<!-- The line between two panes. `share` is the part of the parent that lies after it. -->
<script lang="ts">
  import { clamp } from '../../src-core/base/numbers.ts';
  import { drag } from '../controls/drag.ts';

  interface Props {
    label: string;
    orientation: 'vertical' | 'horizontal';
    share: number;
    resize: (share: number, isFinal: boolean) => void;
  }

  const { label, orientation, share, resize }: Props = $props();
  const KEY_STEP = 0.02;
  const bounded = (wanted: number) => clamp(wanted, 0.12, 0.8);

  function onpointerdown(press: PointerEvent & { currentTarget: HTMLElement }) {
    const box = press.currentTarget.parentElement?.getBoundingClientRect();
    const before = share;
    if (!box) return;
    const shareAt = ({ clientX, clientY }: PointerEvent) =>
      orientation === 'vertical' ? (box.right - clientX) / box.width : (box.bottom - clientY) / box.height;
    drag(press, {
      move: (event) => resize(bounded(shareAt(event)), false),
      end: (isCancelled) => resize(isCancelled ? before : share, true),
    });
  }

  function onkeydown({ key }: KeyboardEvent) {
    const step = { ArrowLeft: 1, ArrowUp: 1, ArrowRight: -1, ArrowDown: -1 }[key];
    if (step) resize(bounded(share + step * KEY_STEP), true);
  }
</script>

<!-- A separator that can be moved is a widget, which Svelte's check does not know. -->
<!-- svelte-ignore a11y_no_noninteractive_tabindex, a11y_no_noninteractive_element_interactions -->
<div
  role="separator"
  class={orientation}
  tabindex="0"
  aria-label={label}
  aria-orientation={orientation}
  aria-valuenow={Math.round(100 * share)}
  {onpointerdown}
  {onkeydown}
></div>

<style>
  div {
    position: relative;
    z-index: 4;
    background: var(--edge);
    touch-action: none;
  }

  div::after {
    content: '';
    position: absolute;
  }

  /* Wider to grasp, but no longer, or the page would scroll. */
  .vertical::after {
    inset: 0 -3px;
  }

  .horizontal::after {
    inset: -3px 0;
  }

  div:hover {
    background: var(--accent);
    box-shadow: 0 0 0 1px var(--accent);
  }

  .vertical {
    grid-area: 1 / 2 / -1;
    cursor: col-resize;
  }

  .horizontal {
    grid-area: 2 / 1 / 2 / -1;
    cursor: row-resize;
  }
</style>
