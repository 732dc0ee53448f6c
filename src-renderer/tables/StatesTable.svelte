<script lang="ts">
  import type { CaseView } from '../../src-core/protocol/views.ts';
  import NumberField from '../controls/NumberField.svelte';
  import { fieldId } from '../shell/layout.svelte.ts';
  import { RowFilter } from './filter.svelte.ts';
  import FilterBar from './FilterBar.svelte';
  import Groups from './Groups.svelte';
  import { rowsOf } from './rows.ts';
  import LeadingCells from './LeadingCells.svelte';

  const { view }: { view: CaseView } = $props();
  const filter = new RowFilter('states');
</script>

<FilterBar {filter} noun="states" />
<div class="scrolling">
  <table aria-label="States">
    <thead>
      <tr>
        <th class="switch">On</th>
        <th style:width="90px">Name</th>
        <th style:width="66px">Unit</th>
        <th class="number" style:width="90px" title="The integration fails when the state passes this size">Limit</th>
        <th>Description</th>
      </tr>
    </thead>
    <Groups rows={filter.apply(rowsOf(view.model.states, view.status.states))} columns={5}>
      {#snippet row(item)}
        <tr class:inactive={!item.active} data-name={item.name}>
          <LeadingCells command="state" row={item} />
          <td class="edit">
            <NumberField
              label="{item.name} limit"
              data-field={fieldId('states', item.name)}
              value={item.limit}
              isOptional
              placeholder="none"
              command={(text) => `state ${item.name} limit=${text}`}
            />
          </td>
          <td class="muted" title={item.description}>{item.description}</td>
        </tr>
      {/snippet}
    </Groups>
  </table>
  <p class="note">An active state is integrated. An inactive one is taken from its measurement.</p>
</div>
