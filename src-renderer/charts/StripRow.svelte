<!-- One chart of the stack, with its name, its key and the read-out at the cursor. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import { decimate, type DrawingPlan } from '../../src-core/charts/decimate.ts';
  import { seriesColors, type Strip } from '../../src-core/charts/figure.ts';
  import type { Interval } from '../../src-core/charts/scale.ts';
  import { valueRange, withMarksInside } from '../../src-core/charts/value-range.ts';
  import { prettyUnit, significant } from '../controls/figures.ts';
  import { theme } from '../shell/theme.svelte.ts';
  import SeriesKey from './SeriesKey.svelte';
  import { StripCanvas } from './uplot-strip.ts';

  interface Props {
    strip: Strip;
    plan: DrawingPlan;
    visible: Interval;
    timeTicks: number[];
    /** The sample under the cursor. */
    cursor: number | null;
    isPointedOut: boolean;
  }

  const { strip, plan, visible, timeTicks, cursor, isPointedOut }: Props = $props();
  let [width, height] = $state([0, 0]);
  const hasRoom = $derived(width > 0 && height > 0);
  const colors = $derived(seriesColors(strip.series, theme.charts));
  const keys = $derived(
    strip.series.map((each, index) => ({ ...each, color: colors[index] })).filter(({ label }) => label),
  );
  const roles = $derived(strip.series.map(({ role }) => role).join());
  let drawn: Strip['series'] = [];
  /** It changes only with the values, so that a control's strip is not drawn again for each new fit. */
  const series = $derived.by(() => {
    const isSame =
      drawn.length === strip.series.length && drawn.every(({ values }, index) => values === strip.series[index].values);
    return isSame ? drawn : (drawn = strip.series);
  });
  const frame = $derived.by(() => {
    const points = series.map(({ values }) => decimate(values, plan));
    const range = valueRange(series, points);
    return {
      width,
      height,
      visible,
      timeTicks,
      range,
      positions: plan.positions,
      points: withMarksInside(series, points, range),
    };
  });

  function chart(parent: HTMLElement) {
    // New values only redraw the canvas; new pens replace it.
    const [{ grid, text }] = [theme.charts, roles];
    const canvas = untrack(() => {
      const pens = strip.series.map(({ role }, index) => ({ role, color: colors[index] }));
      return new StripCanvas(parent, { pens, grid, text }, frame);
    });
    $effect(() => canvas.draw(frame));
    return () => canvas.destroy();
  }
</script>

<figure
  aria-label={strip.label}
  class:major={strip.series.length > 1}
  style:min-height="max(var(--least-height), {22 + 13 * keys.length}px)"
>
  <figcaption class:isPointedOut>
    <div class="clipped" title="{strip.label} {strip.unit}">
      <strong>{strip.label}</strong>
      <span class="muted">{prettyUnit(strip.unit)}</span>
    </div>
    {#each keys as { label, role, values, unit, color }, index (index)}
      <div class="row key" title={label}>
        {#if strip.series.length > 1}<SeriesKey
            {color}
            isWide={role === 'band'}
            isDashed={role === 'computed'}
            isRing={role === 'wild'}
          />{/if}
        {#if cursor === null || role === 'band'}
          <span class="muted clipped">
            {label === strip.label ? '' : label}{unit && unit !== strip.unit ? `, ${prettyUnit(unit)}` : ''}
          </span>
        {:else}
          <span data-series={label}>{significant(values[cursor], 5)}</span>
        {/if}
      </div>
    {/each}
  </figcaption>
  <div class="plot" bind:clientWidth={width} bind:clientHeight={height}>
    {#if hasRoom}<div {@attach chart}></div>{/if}
  </div>
</figure>

<style>
  .isPointedOut {
    background: var(--warning-wash);
  }

  figure {
    display: flex;
    flex: 2 0 0;
    border-bottom: 1px solid var(--edge);
  }

  .major {
    flex-grow: 3;
  }

  figcaption {
    flex: none;
    width: var(--caption);
    padding: 2px 0 0 10px;
  }

  .key {
    gap: 5px;
    height: 13px;
    font-size: 11px;
  }

  .plot {
    flex: 1;
    contain: strict;
  }
</style>
