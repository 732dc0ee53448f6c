<script lang="ts">
  import { axesOf, shapesOf } from '../../src-core/charts/plot.ts';
  import type { Plot } from '../../src-core/protocol/airplane.ts';
  import XyChart from '../charts/XyChart.svelte';
  import { unitChoice } from '../controls/units.ts';
  import { theme } from '../shell/theme.svelte.ts';

  const { plot }: { plot: Plot } = $props();
  const axes = $derived(axesOf(plot, unitChoice()));
  const { measured, computed } = $derived(theme.charts);
</script>

<XyChart label="{plot.y.name} against {plot.x.name}" x={axes.x} y={axes.y}>
  {#snippet children(xOf, yOf)}
    {@const shapes = shapesOf(plot, axes, xOf, yOf)}
    <path d={shapes.uncovered} fill="var(--muted)" opacity="0.14" />
    <path d={shapes.band} fill={plot.measured ? measured : computed} opacity="0.22" />
    <path d={shapes.points} stroke={measured} stroke-width={shapes.pointSize} stroke-linecap="round" opacity="0.65" />
    <path d={shapes.measured} fill="none" stroke={measured} />
    <path d={shapes.model} fill="none" stroke={computed} stroke-width="1.7" />
  {/snippet}
</XyChart>
