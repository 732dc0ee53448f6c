<!-- A line in an XyChart. Points that are not finite are left out. -->
<script lang="ts">
  import { theme } from '../shell/theme.svelte.ts';
  import type { Scale } from './XyChart.svelte';

  interface Props {
    xs: ArrayLike<number>;
    ys: ArrayLike<number>;
    xOf: Scale;
    yOf: Scale;
    hasDots?: boolean;
  }

  const { xs, ys, xOf, yOf, hasDots = false }: Props = $props();
  const points = $derived(
    Array.from(xs, (x, index) => [xOf(x), yOf(ys[index])])
      .filter((point) => point.every(Number.isFinite))
      .map(([x, y]) => `${x.toFixed(1)} ${y.toFixed(1)}`),
  );
</script>

<g fill="none" stroke={theme.charts.measured} stroke-linejoin="round" stroke-linecap="round">
  <polyline points={points.join(' ')} stroke-width="1.3" />
  {#if hasDots}<path d={points.map((point) => `M${point}h0`).join('')} stroke-width="5" />{/if}
</g>
