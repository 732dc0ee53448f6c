<!-- Where each signal of the model comes from: a column of its own name, or a mapping. -->
<script lang="ts">
  import { columnReference } from '../../src-core/data/mapping/evaluate.ts';
  import { measuredSignalsOf } from '../../src-core/model/model.ts';
  import { indexOfName } from '../../src-core/base/names.ts';
  import type { CaseView } from '../../src-core/protocol/views.ts';
  import Menu from '../controls/Menu.svelte';
  import { host } from '../host/host.svelte.ts';
  import { fileAction } from '../shell/actions.ts';
  import { RowFilter } from '../tables/filter.svelte.ts';
  import FilterBar from '../tables/FilterBar.svelte';
  import Groups from '../tables/Groups.svelte';
  import { importQuery } from './import-query.ts';
  import MappingOffers from './MappingOffers.svelte';
  import SignalRow from './SignalRow.svelte';

  const { view }: { view: CaseView } = $props();
  const GROUPS = { response: 'Responses', control: 'Controls', extra: 'Extras', state: 'States' };
  const listId = $props.id();
  const filter = new RowFilter('signals');
  const query = importQuery();
  const { proposals, presets, columns } = $derived(query.answer ?? { proposals: [], presets: [], columns: [] });
  const { mappings } = $derived(view.status);
  const supplied = $derived(host.measured?.signals ?? []);
  const rows = $derived(measuredSignalsOf(view.model).map((signal) => ({ ...signal, group: GROUPS[signal.kind] })));
  const menu = $derived([
    ...presets.map(({ name, fits }) => ({
      label: `Use the ${name} preset`,
      isDisabled: !fits,
      run: () => host.run(`map +preset ${name}`),
    })),
    null,
    fileAction('Load mappings', 'map +load'),
    { ...fileAction('Save mappings', 'map +save', 'signals.map'), isDisabled: mappings.length === 0 },
    { label: 'Remove all mappings', isDisabled: mappings.length === 0, run: () => host.run('map all +delete') },
    null,
    { label: 'Help on mappings', run: () => host.run('help map') },
  ]);
</script>

<FilterBar {filter} noun="signals" hasActive={false}>
  <span class="muted">{supplied.length} of {rows.length} supplied</span>
  <Menu label="Mappings" items={menu} />
</FilterBar>
<MappingOffers {proposals} />
<div class="scrolling">
  <table aria-label="Signals">
    <thead>
      <tr>
        <th style:width="80px">Name</th>
        <th style:width="52px">Unit</th>
        <th style:width="34%">Column or expression</th>
        <th>Note</th>
      </tr>
    </thead>
    <Groups rows={filter.apply(rows)} columns={4}>
      {#snippet row(signal)}
        <SignalRow
          {signal}
          {listId}
          source={supplied[indexOfName(supplied, signal.name)]?.source}
          isUnitAssumed={supplied[indexOfName(supplied, signal.name)]?.hasKnownUnit === false}
          mapping={mappings.find((mapping) => mapping.signal === signal.name)}
          proposal={proposals.find((proposal) => proposal.signal === signal.name)}
        />
      {/snippet}
    </Groups>
  </table>
  <p class="note">
    An expression may combine and filter columns: <code>("Right aileron" - "Left aileron")/2</code>,
    <code>lowpass(-az, 5)</code>, <code>unit(q, "rad/s")</code>.
  </p>
</div>
<datalist id={listId}>
  {#each columns as { name, unit } (name)}<option value={columnReference(name)}>{unit}</option>{/each}
</datalist>
