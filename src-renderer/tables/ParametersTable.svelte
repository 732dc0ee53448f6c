<script lang="ts">
  import type { CaseView } from '../../src-core/protocol/views.ts';
  import { host } from '../host/host.svelte.ts';
  import { RowFilter } from './filter.svelte.ts';
  import FilterBar from './FilterBar.svelte';
  import Groups from './Groups.svelte';
  import ParameterRow from './ParameterRow.svelte';
  import { rowsOf } from './rows.ts';

  const { view }: { view: CaseView } = $props();
  const OTHER_COLUMNS_WIDTH = 440;
  const filter = new RowFilter('parameters');
  let width = $state(0);
  const isWide = $derived(width > 760);
  const rows = $derived(rowsOf(view.model.parameters, view.status.parameters));
  const shown = $derived(filter.apply(rows));
  const longest = (key: 'name' | 'unit') => Math.min(14, Math.max(4, ...shown.map((row) => row[key].length)));
  const nameWidth = $derived(Math.round(16 + 7 * longest('name')));
  const unitWidth = $derived(Math.round(6 + 6 * longest('unit')));
  const hasFit = $derived(view.fit !== null || rows.some(({ bound }) => bound !== null));
  const freeCount = $derived(rows.filter(({ active }) => active).length);
</script>

<FilterBar {filter} noun="parameters">
  <span class="muted">{freeCount} of {rows.length} free</span>
  <button
    class="quiet"
    title="Put the free parameters back to their predicted values"
    disabled={freeCount === 0}
    onclick={() => host.run('param active +reset')}
  >
    Reset
  </button>
</FilterBar>
<div class="scrolling" bind:offsetWidth={width}>
  <table aria-label="Parameters" style:min-width="{OTHER_COLUMNS_WIDTH + nameWidth + unitWidth}px">
    <thead>
      <tr>
        <th class="switch free">Free</th>
        <th style:width="{nameWidth + (isWide ? 20 : 0)}px">Name</th>
        <th class="number" style:width="84px">Value</th>
        <th class="unit" style:width="{unitWidth}px">Unit</th>
        {#if hasFit}
          <th
            class="number"
            style:width="56px"
            title="Cramer-Rao bound: one standard deviation, if the residuals are white"
          >
            Bound
          </th>
          <th class="number" style:width="34px" title="The bound as a percentage of the value">%</th>
          <th class="number" style:width="62px" title="The bound corrected for coloured residuals"> Corrected </th>
          <th class="number" style:width="34px" title="The corrected bound as a percentage of the value">%</th>
        {:else}
          <th colspan="4" style:width="186px">{isWide ? 'Bounds come with a fit' : 'Description'}</th>
        {/if}
        <th class="number" style:width="72px">Predicted</th>
        <th class="number" style:width="64px" title="The change in the last iteration">Change</th>
        {#if isWide}<th>Description</th>{/if}
      </tr>
    </thead>
    <Groups rows={shown} columns={isWide ? 11 : 10}>
      {#snippet row(item)}<ParameterRow
          row={item}
          uncertainty={view.uncertainty}
          review={view.review}
          {hasFit}
          {isWide}
        />{/snippet}
    </Groups>
  </table>
  {#if view.uncertainty}<p class="note">
      Each bar is an estimate's 95% interval. The tick marks zero, and the diamond the predicted value.
    </p>{/if}
</div>

<style>
  .free {
    width: 34px;
    padding-right: 0;
  }

  .number {
    padding-left: 0;
  }

  .unit {
    padding-left: 2px;
  }
</style>
