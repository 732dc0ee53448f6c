<!-- As many charts to a row as fit, or one wide chart to each. -->
<script lang="ts">
  import type { Plot } from '../../src-core/protocol/airplane.ts';
  import PlotChart from './PlotChart.svelte';

  const { plots, isWide = false }: { plots: readonly Plot[]; isWide?: boolean } = $props();
</script>

<div class="plots" class:isWide>
  {#each plots as plot, index (index)}<div><PlotChart {plot} /></div>{/each}
</div>

<style>
  .plots {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(max(250px, 30%), 1fr));
    grid-auto-rows: 205px;
    padding: 6px 0;
  }

  .isWide {
    grid-template-columns: 1fr;
    grid-auto-rows: 145px;
  }

  .plots > div {
    display: flex;
  }
</style>
