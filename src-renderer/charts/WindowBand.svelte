<!-- The windows, as bars above the charts whose edges can be dragged. -->
<script lang="ts">
  import { clamp } from '../../src-core/base/numbers.ts';
  import { joined } from '../../src-core/charts/scale.ts';
  import { intervalOf } from '../../src-core/charts/time-axis.ts';
  import type { SampleRange } from '../../src-core/signal/series.ts';
  import { drag } from '../controls/drag.ts';
  import IconButton from '../controls/IconButton.svelte';
  import { host } from '../host/host.svelte.ts';
  import { endPreview, preview } from '../host/preview.ts';
  import type { Viewport } from './viewport.svelte.ts';
  import { windowCommand, withEdgeAt } from './window-commands.ts';
  import { placeNames } from './window-names.ts';

  interface Props {
    viewport: Viewport;
    windows: readonly SampleRange[];
    /** A press on the empty band starts a new window. */
    draw: (press: PointerEvent) => void;
  }

  const { viewport, windows, draw }: Props = $props();
  const EDGES = ['first', 'last'] as const;
  const intervals = $derived(windows.map((range) => intervalOf(viewport.axis, range)));
  const named = $derived(viewport.fewInSight(intervals));
  let band: HTMLElement;
  let width = $state(0);
  /** The bar follows the pointer at once, however long the host takes. */
  let moving = $state.raw<{ index: number; range: SampleRange } | null>(null);

  const pixelOf = (position: number) => clamp((viewport.percent(position) * width) / 100, 0, width);
  const barOf = (index: number) => ({
    index,
    left: pixelOf(intervals[index].min),
    right: pixelOf(intervals[index].max),
  });
  const namePlaces = $derived(placeNames((named ?? []).map(barOf), width));

  function dragEdge(press: PointerEvent, index: number, edge: keyof SampleRange) {
    press.stopPropagation();
    const [{ axis }, before] = [viewport, windows];
    let line: string | null = null;
    drag(press, {
      move(event) {
        moving = { index, range: withEdgeAt(axis, before, index, edge, viewport.positionAt(event, band)) };
        line = windowCommand(axis, index, moving.range);
        preview(line);
      },
      async end(isCancelled) {
        await endPreview(isCancelled ? null : line);
        moving = null;
      },
    });
  }
</script>

<div
  class="band"
  role="presentation"
  title="Drag to set a window"
  bind:this={band}
  bind:clientWidth={width}
  onpointerdown={draw}
>
  {#each named ? [] : joined(intervals, viewport.grain) as run, index (index)}
    {@const placement = viewport.placement(run)}
    {#if placement}<div class="sliver" style={placement}></div>{/if}
  {/each}
  {#each named ?? [] as index (index)}
    {@const { min, max } = moving?.index === index ? intervalOf(viewport.axis, moving.range) : intervals[index]}
    {@const placement = viewport.placement({ min, max })}
    {@const place = namePlaces.get(index)}
    {#if placement}
      <div class="window" style={placement} data-window={index + 1}>
        <span class="row name {place?.side}" class:crowded={place?.shows === 'nothing'}>
          {#if place?.shows !== 'button' || windows.length === 1}<span>
              <span class="word">window</span>
              {index + 1}
            </span>{/if}
          {#if windows.length > 1}
            <IconButton
              icon="close"
              label="Delete window {index + 1}"
              onclick={() => host.run(`set window ${index + 1} +delete`)}
            />
          {/if}
        </span>
        {#each EDGES as edge (edge)}
          {#if edge === 'first' ? min >= viewport.visible.min : max <= viewport.visible.max}
            <span
              class="edge {edge}"
              role="presentation"
              title="Drag to move this edge"
              onpointerdown={(press) => dragEdge(press, index, edge)}
            ></span>
          {/if}
        {/each}
      </div>
    {/if}
  {/each}
</div>

<style>
  .band {
    position: relative;
    flex: 1;
    height: 20px;
    cursor: crosshair;
    touch-action: none;
  }

  .window {
    position: absolute;
    top: 2px;
    height: 16px;
    color: var(--accent);
    background: var(--accent-wash);
    font-size: 10.5px;
    container-type: inline-size;
  }

  .sliver {
    position: absolute;
    top: 7px;
    height: 6px;
    background: var(--accent);
  }

  .name {
    justify-content: center;
    gap: 2px;
    height: 100%;
    overflow: hidden;
    white-space: nowrap;
  }

  .after,
  .before {
    position: absolute;
    top: 0;
  }

  .after {
    left: 100%;
    padding-left: 7px;
  }

  .before {
    right: 100%;
    padding-right: 5px;
  }

  .crowded {
    background: var(--panel);
  }

  .window:is(:hover, :focus-within) {
    z-index: 1;
  }

  /* A button that stands between two windows shows which of them it would delete. */
  .window:has(:global(button:is(:hover, :focus-visible))) {
    outline: 2px solid var(--error);
  }

  .window:not(:hover, :focus-within) .crowded {
    opacity: 0;
    pointer-events: none;
  }

  .name :global(button) {
    height: 16px;
    color: inherit;
  }

  .edge {
    position: absolute;
    top: -2px;
    width: 12px;
    height: 20px;
    background: linear-gradient(var(--accent) 0 0) center / 4px 16px no-repeat;
    cursor: ew-resize;
  }

  .edge:hover {
    background-size: 6px 20px;
  }

  .first {
    left: -4px;
  }

  .last {
    right: -4px;
  }

  @container (width < 90px) {
    .word {
      display: none;
    }
  }
</style>
