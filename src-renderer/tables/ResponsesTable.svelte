<script lang="ts">
  import { indexOfName } from '../../src-core/base/names.ts';
  import type { CaseView } from '../../src-core/protocol/views.ts';
  import Check from '../controls/Check.svelte';
  import { fixed, significant } from '../controls/figures.ts';
  import NumberField from '../controls/NumberField.svelte';
  import { shownValue } from '../controls/units.ts';
  import { host } from '../host/host.svelte.ts';
  import { fieldId } from '../shell/layout.svelte.ts';
  import { RowFilter } from './filter.svelte.ts';
  import FilterBar from './FilterBar.svelte';
  import Groups from './Groups.svelte';
  import { rowsOf } from './rows.ts';
  import LeadingCells from './LeadingCells.svelte';

  const { view }: { view: CaseView } = $props();
  const filter = new RowFilter('responses');
  const isMeasured = (name: string) => indexOfName(host.measured?.signals ?? [], name) >= 0;
  const isFiltered = $derived(view.traits.filters);
</script>

<FilterBar {filter} noun="responses">
  <label title="Estimate each weight from its response's residuals while iterating">
    <Check checked={view.status.options.weights === 'auto'} on="set weights auto" off="set weights fixed" />
    Automatic weights
  </label>
</FilterBar>
<div class="scrolling">
  <table aria-label="Responses">
    <thead>
      <tr>
        <th class="switch" style:width="32px">On</th>
        <th>Name</th>
        <th style:width="52px">Unit</th>
        <th class="number" style:width="68px" title="Multiplies the square of the residual, in the model's own unit">
          Weight
        </th>
        <th class="number" style:width="68px" title="Of the residuals">rms</th>
        {#if isFiltered}
          <th class="number" style:width="68px" title="Of the sensor">Noise</th>
          <th class="number" style:width="58px" title="Of the filter's trace, one step ahead, which flatters any model">
            R², filter
          </th>
          <th class="number" style:width="66px" title="Of the model on its own, with no filter">R², alone</th>
        {:else}<th class="number" style:width="78px">% of cost</th>
          <th class="number" style:width="56px">R²</th>
          <th class="number" style:width="52px" title="Theil's coefficient: 0 is a perfect match, 1 the worst">
            Theil
          </th>{/if}
      </tr>
    </thead>
    <Groups rows={filter.apply(rowsOf(view.model.responses, view.status.responses))} columns={8}>
      {#snippet row(item)}
        {@const figures = view.figures.find(({ name }) => name === item.name)}
        <tr class:inactive={!item.active} data-name={item.name}>
          <LeadingCells command="response" row={item} />
          <td class="edit">
            <NumberField
              label="{item.name} weight"
              data-field={fieldId('responses', item.name)}
              value={item.weight}
              scale={1}
              lowest={0}
              command={(text) => `response ${item.name} weight=${text}`}
            />
          </td>
          {#if item.active && figures && isMeasured(item.name)}
            {@const percent = figures.share === null ? null : 100 * figures.share}
            <td class="number">{significant(shownValue('responses', item.name, figures.rms))}</td>
            {#if isFiltered}
              <td class="number">{significant(shownValue('responses', item.name, item.noise))}</td>
              <td class="number">{fixed(figures.rSquared, 4)}</td>
              <td class="number">{fixed(figures.unfilteredRSquared ?? null, 4)}</td>
            {:else}<td class="number share" style:--share={figures.share ?? 0}>{fixed(percent, 0)}</td>
              <td class="number">{fixed(figures.rSquared, 4)}</td>
              <td class="number">{fixed(figures.theil, 3)}</td>{/if}
          {:else}
            <td colspan="4" class="muted">
              {[item.description, isMeasured(item.name) ? '' : 'not in the data'].filter(Boolean).join('; ')}
            </td>
          {/if}
        </tr>
      {/snippet}
    </Groups>
  </table>
</div>

<style>
  table {
    min-width: 456px;
  }

  .number {
    padding-left: 0;
  }

  .share {
    background:
      linear-gradient(var(--accent) 0 0) 10px / calc(var(--share) * 38px) 5px no-repeat,
      linear-gradient(var(--line) 0 0) 10px / 38px 5px no-repeat;
  }
</style>
