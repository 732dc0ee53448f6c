<!-- Gain, phase and coherence, with the band's two edges to drag. -->
<script lang="ts">
  import { clamp } from '../../src-core/base/numbers.ts';
  import { bodeCharts, bodeShapes, bodeSpan } from '../../src-core/charts/bode.ts';
  import type { FrequencyResponse } from '../../src-core/protocol/frequency.ts';
  import XyChart, { type Scale } from '../charts/XyChart.svelte';
  import { drag } from '../controls/drag.ts';
  import { endPreview, preview } from '../host/preview.ts';
  import { theme } from '../shell/theme.svelte.ts';

  const { found }: { found: FrequencyResponse } = $props();
  /** In decades. */
  const NARROWEST = 0.1;
  const [min, max] = $derived(bodeSpan(found).map(Math.log10));
  const range = $derived({ min, max });
  const charts = $derived(bodeCharts(found));
  let moving = $state.raw<number[] | null>(null);
  const edges = $derived(moving ?? found.band.map(Math.log10));

  function dragEdge(press: PointerEvent, edge: number, xOf: Scale) {
    const before = edges;
    const [least, most] = edge === 0 ? [range.min, before[1] - NARROWEST] : [before[0] + NARROWEST, range.max];
    let line: string | null = null;
    drag(press, {
      move({ clientX }) {
        moving = before.with(edge, clamp(before[edge] + (clientX - press.clientX) / (xOf(1) - xOf(0)), least, most));
        preview((line = `set band ${moving.map((log) => Number((10 ** log).toPrecision(3))).join(' ')}`));
      },
      async end(isCancelled) {
        await endPreview(isCancelled ? null : line);
        moving = null;
      },
    });
  }
</script>

{#each charts as chart, index (chart.label)}
  <div class="chart" style:flex={index < 2 ? 3 : 2}>
    <XyChart
      label={chart.label}
      x={{ range, isLog: true, isTight: true, label: index === charts.length - 1 ? 'frequency, rad/s' : undefined }}
      y={{ range: chart.range, label: chart.label }}
    >
      {#snippet children(xOf, yOf)}
        {@const shapes = bodeShapes(found, chart, (frequency) => xOf(Math.log10(frequency)), yOf)}
        {@const [top, foot] = [yOf(chart.range.max), yOf(chart.range.min)]}
        <path d={shapes.margin} fill={theme.charts.measured} opacity="0.2" />
        <path d={shapes.measured} fill="none" stroke={theme.charts.measured} stroke-width="1.3" />
        <path
          data-model={found.band.join()}
          d={shapes.computed}
          fill="none"
          stroke={theme.charts.computed}
          stroke-width="1.6"
          stroke-dasharray="6 3"
        />
        {#each edges as log, edge (edge)}
          <path class="outside" d="M{xOf(log)} {top}V{foot}H{xOf(edge ? range.max : range.min)}V{top}z" />
          <path class="edge" d="M{xOf(log)} {top}V{foot}" />
          <path
            class="grip"
            role="presentation"
            data-edge={edge}
            d="M{xOf(log)} {top}V{foot}"
            onpointerdown={(press) => dragEdge(press, edge, xOf)}
          >
            <title>{(10 ** log).toPrecision(3)} rad/s: drag to move this edge of the band</title>
          </path>
        {/each}
      {/snippet}
    </XyChart>
  </div>
{/each}

<style>
  .chart {
    display: flex;
    min-height: 0;
  }

  .outside {
    fill: var(--muted);
    opacity: 0.13;
  }

  .edge {
    stroke: var(--accent);
    stroke-width: 1.5;
  }

  .grip {
    stroke: transparent;
    stroke-width: 12;
    cursor: ew-resize;
  }
</style>
