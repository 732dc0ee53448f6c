<!-- The constants, and the flags, which are constants that are true or false. -->
<script lang="ts">
  import type { CaseView } from '../../src-core/protocol/views.ts';
  import Check from '../controls/Check.svelte';
  import ConstantRow from './ConstantRow.svelte';
  import { RowFilter } from './filter.svelte.ts';
  import FilterBar from './FilterBar.svelte';
  import Groups from './Groups.svelte';
  import { rowsOf } from './rows.ts';

  const { view }: { view: CaseView } = $props();
  const filter = new RowFilter('constants');
  const flags = $derived(
    filter.apply(rowsOf(view.model.flags, view.status.flags).map((flag) => ({ ...flag, group: 'Flags' }))),
  );
</script>

<FilterBar {filter} noun="constants" hasActive={false}>
  <span class="muted">A unit may follow a value: <code>1200 kg</code></span>
</FilterBar>
<div class="scrolling">
  <table aria-label="Constants and flags">
    <thead>
      <tr>
        <th style:width="118px">Name</th>
        <th class="number" style:width="104px">Value</th>
        <th style:width="58px">Unit</th>
        <th>Description</th>
      </tr>
    </thead>
    <Groups rows={filter.apply(rowsOf(view.model.constants, view.status.constants))} columns={4}>
      {#snippet row(item)}<ConstantRow {view} row={item} />{/snippet}
    </Groups>
    {#if flags.length > 0}
      <Groups rows={flags} columns={4}>
        {#snippet row({ name, active, description })}
          <tr data-name={name}>
            <th scope="row">{name}</th>
            <td class="number">
              <Check aria-label={name} checked={active} on="flag {name} +on" off="flag {name} +off" />
            </td>
            <td></td>
            <td class="muted" title={description}>{description}</td>
          </tr>
        {/snippet}
      </Groups>
    {/if}
  </table>
</div>
