<script lang="ts">
  import type { CaseView } from '../../src-core/protocol/views.ts';
  import { host } from '../host/host.svelte.ts';
  import { RowFilter } from './filter.svelte.ts';
  import FilterBar from './FilterBar.svelte';
  import Groups from './Groups.svelte';
  import ParameterRow from './ParameterRow.svelte';
  import { rowsOf } from './rows.ts';

  const { view }: { view: CaseView } = $props();
  const filter = new RowFilter('parameters');
  let width = $state(0);
  const isWide = $derived(width > 760);
  const rows = $derived(rowsOf(view.model.parameters, view.status.parameters));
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
  <table aria-label="Parameters">
    <thead>
      <tr>
        <th class="switch free">Free</th>
        <th style:width={isWide ? '104px' : undefined}>Name</th>
        <th class="number" style:width="86px">Value</th>
        <th class="unit" style:width="42px">Unit</th>
        <th
          class="number"
          style:width="56px"
          title="Cramer-Rao bound: one standard deviation, if the residuals are white"
        >
          Bound
        </th>
        <th class="number" style:width="34px" title="The bound as a percentage of the value">%</th>
        <th class="number" style:width="62px" title="The bound corrected for coloured residuals: the one to quote">
          Corrected
        </th>
        <th class="number" style:width="34px" title="The corrected bound as a percentage of the value">%</th>
        <th class="number" style:width="76px">Predicted</th>
        <th class="number" style:width="64px" title="The change in the last iteration">Change</th>
        {#if isWide}<th>Description</th>{/if}
      </tr>
    </thead>
    <Groups rows={filter.apply(rows)} columns={isWide ? 11 : 10}>
      {#snippet row(item)}<ParameterRow row={item} uncertainty={view.uncertainty} {isWide} />{/snippet}
    </Groups>
  </table>
</div>

<style>
  table {
    min-width: 556px;
  }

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
