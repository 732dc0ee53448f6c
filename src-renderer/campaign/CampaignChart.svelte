<!-- One estimate against a flight condition, a point for each case. -->
<script lang="ts">
  import { paddedRange } from '../../src-core/charts/scale.ts';
  import XyChart from '../charts/XyChart.svelte';
  import Empty from '../controls/Empty.svelte';
  import { significant } from '../controls/figures.ts';
  import { theme } from '../shell/theme.svelte.ts';
  import { campaign } from './campaign.svelte.ts';
  import type { Point } from './points.ts';

  const { all, xLabel, yLabel }: { all: readonly Point[]; xLabel: string; yLabel: string } = $props();
  const points = $derived(
    all.flatMap(({ row, x, value, bound, correctedBound, predicted }) =>
      x === null || value === null ? [] : { row, x, value, predicted, bar: correctedBound ?? bound ?? 0 },
    ),
  );
  const xRange = $derived(paddedRange([points.map(({ x }) => x)]));
  const yRange = $derived(
    paddedRange(points.map(({ value, bar, predicted }) => [value - bar, value + bar, predicted])),
  );
  const { measured, computed } = $derived(theme.charts);
</script>

{#if points.length > 0}
  <p class="row muted key">
    <span style:color={measured}>●</span> estimate ± corrected bound
    <span style:color={measured}>○</span> not converged
    <span style:color={computed}>◇</span> predicted
    <span class="spacer"></span>Click a point to open its case.
  </p>
  <XyChart label="{yLabel} against {xLabel}" x={{ range: xRange, label: xLabel }} y={{ range: yRange, label: yLabel }}>
    {#snippet children(xOf, yOf)}
      {#each points as { x, predicted }, index (index)}
        {#if predicted !== null}<path
            d="M{xOf(x)} {yOf(predicted) - 5}l5 5-5 5-5-5z"
            fill="none"
            stroke={computed}
          />{/if}
      {/each}
      {#each points as { row, x, value, bar }, index (index)}
        <!-- The table beneath opens the same cases from the keyboard. -->
        <g
          class="point"
          role="presentation"
          data-case={row.name}
          stroke={measured}
          onclick={() => campaign.openCase(row)}
        >
          <title>{row.name}: {significant(value, 5)} ± {significant(bar)}</title>
          <path d="M{xOf(x) - 3} {yOf(value + bar)}h6m-3 0V{yOf(value - bar)}m-3 0h6" />
          <circle cx={xOf(x)} cy={yOf(value)} r="3.5" fill={row.outcome === 'converged' ? measured : 'var(--panel)'} />
          <circle class="reach" cx={xOf(x)} cy={yOf(value)} r="8" />
        </g>
      {/each}
    {/snippet}
  </XyChart>
{:else}
  <Empty title="Nothing to plot" text="No case has an estimate." />
{/if}

<style>
  .key {
    flex: none;
    padding: 5px 14px 0 10px;
    font-size: 11.5px;
  }

  .key span:not(:first-child) {
    margin-left: 8px;
  }

  .point {
    stroke-width: 1.3;
    cursor: pointer;
  }

  .reach {
    fill: transparent;
    stroke: none;
  }

  .point:hover .reach {
    stroke: inherit;
  }
</style>
