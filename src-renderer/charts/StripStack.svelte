<!-- Strip charts over one time axis, with one cursor, one zoom, and the gestures that set windows. -->
<script lang="ts">
  import { planDrawing } from '../../src-core/charts/decimate.ts';
  import type { Strip } from '../../src-core/charts/figure.ts';
  import type { Interval } from '../../src-core/charts/scale.ts';
  import { inShownUnits } from '../../src-core/charts/strips.ts';
  import { nearestSample, outsideWindows, timeTicks } from '../../src-core/charts/time-axis.ts';
  import { panned, zoomed } from '../../src-core/charts/zoom.ts';
  import type { SignalStretch } from '../../src-core/base/finding.ts';
  import type { SampleRange } from '../../src-core/signal/series.ts';
  import { drag } from '../controls/drag.ts';
  import { unitChoice } from '../controls/units.ts';
  import { host } from '../host/host.svelte.ts';
  import StripRow from './StripRow.svelte';
  import TimeRuler from './TimeRuler.svelte';
  import { AXIS_WIDTH, RIGHT_MARGIN } from './uplot-strip.ts';
  import type { Tool, Viewport } from './viewport.svelte.ts';
  import { drawnWindowCommands, samplesBetween } from './window-commands.ts';
  import WindowBand from './WindowBand.svelte';

  interface Props {
    strips: readonly Strip[];
    viewport: Viewport;
    /** What a drag does. */
    tool: Tool;
    /** Without them, none are shown or set. */
    windows?: readonly SampleRange[];
    /** What the stretches of the axis are called. */
    spanName?: string;
    /** The sample at which an integration failed. */
    failure?: number;
    /** A stretch of one signal to point out. */
    place?: SignalStretch | null;
  }

  const { strips, viewport, tool, windows, spanName = 'maneuver', failure, place }: Props = $props();
  /** So many strips are squeezed to fit a small window; more would scroll anyway, and get room. */
  const MOST_SQUEEZED = 8;
  const TICK_SPACING = 56;
  const ZOOM_PER_WHEEL_PIXEL = 1.002;
  let scroller: HTMLElement;
  let surface: HTMLElement;
  let width = $state(0);
  let pointer = $state<number | null>(null);
  let selection = $state.raw<Interval | null>(null);
  const { axis, visible } = $derived(viewport);
  const plan = $derived(planDrawing(axis, visible, width));
  const ticks = $derived(timeTicks(axis, visible, width / TICK_SPACING));
  const tickPositions = $derived(ticks.map(({ position }) => position));
  const cursor = $derived(pointer === null ? null : nearestSample(axis, pointer));
  const shaded = $derived(outsideWindows(axis, windows ?? axis.spans).filter((part) => viewport.canBeSeen(part)));
  const positionOf = (event: MouseEvent) => viewport.positionAt(event, surface);

  function pan(press: PointerEvent) {
    const before = visible;
    drag(press, {
      move: ({ clientX }) => viewport.show(panned(before, (press.clientX - clientX) / width)),
      end: (isCancelled) => isCancelled && viewport.show(before),
    });
  }

  function select(press: PointerEvent, use: (anchor: number, reach: number) => unknown) {
    const anchor = positionOf(press);
    let reach = anchor;
    drag(press, {
      move(event) {
        reach = positionOf(event);
        selection = { min: Math.min(anchor, reach), max: Math.max(anchor, reach) };
      },
      end(isCancelled) {
        if (!isCancelled) use(anchor, reach);
        selection = null;
      },
    });
  }

  async function setWindow(anchor: number, reach: number) {
    const drawn = samplesBetween(axis, anchor, reach);
    if (drawn && windows) await host.runAll(drawnWindowCommands(axis, windows, drawn));
  }

  function onpointerdown(press: PointerEvent) {
    scroller.focus({ focusVisible: false });
    if (press.shiftKey || tool === 'pan') pan(press);
    else select(press, tool === 'window' ? setWindow : () => viewport.show(selection));
  }

  /** The wheel zooms, unless there are more charts than fit; it then scrolls, and zooms with Ctrl. */
  function onwheel(event: WheelEvent) {
    const isSideways = Math.abs(event.deltaX) > Math.abs(event.deltaY);
    if (!isSideways && !event.ctrlKey && scroller.scrollHeight > scroller.clientHeight + 1) return;
    event.preventDefault();
    if (isSideways) viewport.show(panned(visible, event.deltaX / width));
    else viewport.show(zoomed(visible, ZOOM_PER_WHEEL_PIXEL ** event.deltaY, positionOf(event)));
  }

  function onkeydown(event: KeyboardEvent) {
    const closer = zoomed(visible, 0.5);
    const sideways = { ArrowLeft: panned(visible, -0.2), ArrowRight: panned(visible, 0.2) };
    const range = { '+': closer, '=': closer, '-': zoomed(visible, 2), '0': axis, ...sideways }[event.key];
    if (!range || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    viewport.show(range);
  }
</script>

{#snippet cover(kind: string, interval: Interval)}
  {@const placement = viewport.placement(interval)}
  {#if placement}<div class={kind} style={placement}></div>{/if}
{/snippet}

{#snippet rule(kind: string, sample: number)}
  <div class={kind} style:left="{viewport.percent(axis.positions[sample])}%"></div>
{/snippet}

<!-- The keys zoom and pan the whole group. -->
<!-- svelte-ignore a11y_no_noninteractive_tabindex, a11y_no_noninteractive_element_interactions -->
<div
  class="scrolling stack"
  role="group"
  aria-label="Strip charts"
  tabindex="0"
  style:--least-height="{strips.length > MOST_SQUEEZED ? 56 : 40}px"
  style:--axis="{AXIS_WIDTH}px"
  style:--margin="{RIGHT_MARGIN}px"
  bind:this={scroller}
  {onkeydown}
>
  {#if windows}
    <div class="edge top">
      <span>Windows</span>
      <WindowBand {viewport} {windows} draw={(press) => select(press, setWindow)} />
    </div>
  {/if}
  <div class="sheet">
    {#each inShownUnits(strips, unitChoice()) as strip, index (index)}
      <StripRow
        {strip}
        {plan}
        {visible}
        timeTicks={tickPositions}
        {cursor}
        isPointedOut={strip.label === place?.signal}
      />
    {/each}
    <div
      class="surface {tool}"
      role="presentation"
      bind:this={surface}
      bind:clientWidth={width}
      onpointermove={(event) => (pointer = positionOf(event))}
      onpointerleave={() => (pointer = null)}
      ondblclick={() => viewport.show(null)}
      {onpointerdown}
      {onwheel}
    >
      {#each shaded as part, index (index)}{@render cover('shade', part)}{/each}
      {#if place}{@render cover('place', {
          min: axis.positions[place.first] - 3 * viewport.grain,
          max: axis.positions[place.last] + 3 * viewport.grain,
        })}{/if}
      {#if selection}{@render cover('selection', selection)}{/if}
      {#if failure !== undefined}{@render rule('failure', failure)}{/if}
      {#if cursor !== null}{@render rule('cursor', cursor)}{/if}
    </div>
  </div>
  <div class="edge bottom">
    <span>Time, s</span>
    <TimeRuler {viewport} {ticks} {cursor} {spanName} />
  </div>
</div>

<style>
  .stack {
    --caption: 92px;

    display: flex;
    flex-direction: column;
    overflow-x: hidden;
    user-select: none;
  }

  .sheet {
    position: relative;
    display: flex;
    flex: 1 0 auto;
    flex-direction: column;
  }

  .edge {
    position: sticky;
    z-index: 1;
    display: flex;
    flex: none;
    padding-right: var(--margin);
    color: var(--muted);
    background: var(--panel);
    font-size: 11px;
  }

  .edge > span {
    width: calc(var(--caption) + var(--axis));
    padding: 2px 10px;
  }

  .top {
    top: 0;
    border-bottom: 1px solid var(--edge);
  }

  .bottom {
    bottom: 0;
  }

  .surface {
    position: absolute;
    inset: 0 var(--margin) 0 calc(var(--caption) + var(--axis));
    overflow: hidden;
    cursor: crosshair;
    touch-action: pan-y;
  }

  .pan {
    cursor: grab;
  }

  .window {
    cursor: col-resize;
  }

  .surface > div {
    position: absolute;
    height: 100%;
    pointer-events: none;
  }

  .shade {
    background: var(--shade);
  }

  .place {
    border-inline: 1px solid var(--warning);
    background: color-mix(in srgb, var(--warning) 12%, transparent);
  }

  .selection {
    border-inline: 1px solid var(--accent);
    background: color-mix(in srgb, var(--accent) 14%, transparent);
  }

  .cursor {
    border-left: 1px solid var(--muted);
  }

  .failure {
    border-left: 2px dotted var(--error);
  }
</style>
