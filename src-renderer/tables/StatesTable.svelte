<script lang="ts">
  import type { CaseView } from '../../src-core/protocol/views.ts';
  import type { StateStatus } from '../../src-core/status/status.ts';
  import { significant } from '../controls/figures.ts';
  import NumberField from '../controls/NumberField.svelte';
  import { shownAs } from '../controls/units.ts';
  import { fieldId } from '../shell/layout.svelte.ts';
  import { RowFilter } from './filter.svelte.ts';
  import FilterBar from './FilterBar.svelte';
  import Groups from './Groups.svelte';
  import { type Row, rowsOf } from './rows.ts';
  import LeadingCells from './LeadingCells.svelte';

  const { view }: { view: CaseView } = $props();
  const filter = new RowFilter('states');
  const isFiltered = $derived(view.traits.filters);

  function originOf({ active, noise, noiseBound, isNoiseFixed, unit }: Row<StateStatus>): string {
    if (isNoiseFixed) return 'fixed';
    if (!isFiltered || !active || noise === null) return '';
    return noise === 0
      ? 'not needed'
      : noiseBound === null
        ? ''
        : `± ${significant(noiseBound * shownAs(unit).factor, 2)}`;
  }
</script>

<FilterBar {filter} noun="states" />
<div class="scrolling">
  <table aria-label="States">
    <thead>
      <tr>
        <th class="switch">On</th>
        <th style:width="76px">Name</th>
        <th style:width="46px">Unit</th>
        <th class="number" style:width="56px" title="The integration fails when the state passes this size">Limit</th>
        <th
          class="number"
          style:width="60px"
          title="For filter error, in the state's unit per root second. Type a value to fix it; clear it to have it estimated"
        >
          Process noise
        </th>
        <th style:width="80px"><span class="unseen">How the noise was found</span></th>
        <th>Description</th>
      </tr>
    </thead>
    <Groups rows={filter.apply(rowsOf(view.model.states, view.status.states))} columns={7}>
      {#snippet row(item)}
        <tr class:inactive={!item.active} data-name={item.name}>
          <LeadingCells command="state" row={item} />
          <td class="edit">
            <NumberField
              label="{item.name} limit"
              data-field={fieldId('states', item.name)}
              value={item.limit}
              unit={item.unit}
              isOptional
              placeholder="none"
              command={(text) => `state ${item.name} limit=${text}`}
            />
          </td>
          <td class="edit">
            <NumberField
              label="{item.name} process noise"
              value={item.isNoiseFixed || (isFiltered && item.active) ? item.noise : null}
              digits={3}
              unit={item.unit}
              isOptional
              placeholder="auto"
              command={(text) => `state ${item.name} noise=${text === 'none' ? 'auto' : text}`}
            />
          </td>
          <td class="muted">{originOf(item)}</td>
          <td class="muted" title={item.description}>{item.description}</td>
        </tr>
      {/snippet}
    </Groups>
  </table>
  <p class="note">
    An active state is integrated. An inactive one is taken from its measurement. Only filter error uses process noise.
  </p>
</div>
