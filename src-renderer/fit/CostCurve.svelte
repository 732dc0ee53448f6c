<script lang="ts">
  import { paddedRange } from '../../src-core/charts/scale.ts';
  import Curve from '../charts/Curve.svelte';
  import XyChart from '../charts/XyChart.svelte';

  const { costs, label }: { costs: readonly number[]; label: string } = $props();
  const MOST_POINTS = 200;
  const last = $derived(costs.length - 1);
  const count = $derived(Math.min(costs.length, MOST_POINTS));
  const iterations = $derived(Array.from({ length: count }, (_, point) => Math.round((point * last) / (count - 1))));
  const isLog = $derived(costs[last] > 0 && costs[0] > 10 * costs[last]);
  const heights = $derived(iterations.map((iteration) => (isLog ? Math.log10(costs[iteration]) : costs[iteration])));
  const range = $derived(isLog || costs[last] < 0 ? paddedRange([heights], 0) : paddedRange([heights, [0]]));
</script>

<XyChart label="Cost at each iteration" x={{ range: { min: 0, max: last }, label, isWhole: true }} y={{ range, isLog }}>
  {#snippet children(xOf, yOf)}<Curve xs={iterations} ys={heights} {xOf} {yOf} hasDots={count <= 30} />{/snippet}
</XyChart>
