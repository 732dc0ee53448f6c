<script lang="ts">
  import { keyOf } from '../../src-core/base/names.ts';
  import { clamp } from '../../src-core/base/numbers.ts';
  import type { CaseView } from '../../src-core/protocol/views.ts';
  import Icon from '../controls/Icon.svelte';
  import { host } from '../host/host.svelte.ts';
  import { preferences, setPreference } from '../host/preferences.svelte.ts';
  import { layout } from '../shell/layout.svelte.ts';
  import { RowFilter } from './filter.svelte.ts';
  import FilterBar from './FilterBar.svelte';
  import Groups from './Groups.svelte';
  import ParameterRow from './ParameterRow.svelte';
  import { rowsOf } from './rows.ts';

  type Column = readonly [heading: string, width: number, hint: string];

  const { view }: { view: CaseView } = $props();
  const COLUMNS = {
    intervals: [
      ['95% interval', 160, 'The one to quote. Until the review has run, it comes from the corrected bound alone'],
      ['Grade', 68, 'firm, loose or unknown'],
    ],
    bounds: [
      ['Bound', 60, 'Cramer-Rao bound: one standard deviation, if the residuals are white'],
      ['Corrected', 68, 'The bound corrected for coloured residuals'],
      ['%', 38, 'The corrected bound as a percentage of the value'],
      ['Change', 62, 'In the last iteration'],
    ],
    predicted: [
      ['Predicted', 84, 'What you expected beforehand, as from a wind tunnel'],
      ['Against the interval', 138, ''],
    ],
    descriptions: [],
  } as const satisfies Record<string, readonly Column[]>;
  const CHOICES = { intervals: 'Intervals', bounds: 'Bounds', predicted: 'Predicted' } as const;
  /** Of the switch and the value, and the least that is any use to a description. */
  const [FIXED_WIDTH, DESCRIPTION_WIDTH] = [34 + 84, 220];
  const MOST_SQUEEZE = 70;

  const filter = new RowFilter('parameters');
  let width = $state(0);
  const rows = $derived(rowsOf(view.model.parameters, view.status.parameters));
  const matching = $derived(filter.apply(rows));
  const offsets = $derived(
    filter.text === '' && matching.some(({ role }) => role === null)
      ? matching.filter(({ role }) => role !== null)
      : [],
  );
  const unfolded = $derived(offsets.filter(({ name }) => preferences.showsOffsets || layout.pinned.has(keyOf(name))));
  const hasFit = $derived(view.fit !== null || rows.some(({ bound }) => bound !== null));
  const chosen = $derived(
    (Object.keys(CHOICES) as (keyof typeof CHOICES)[]).find((each) => each === preferences.parameterColumns) ??
      'intervals',
  );
  const shows = $derived(hasFit || chosen === 'predicted' ? chosen : 'descriptions');
  const columns: readonly Column[] = $derived(COLUMNS[shows]);
  const longest = (key: 'name' | 'unit') => Math.min(14, Math.max(4, ...matching.map((row) => row[key].length)));
  const nameWidth = $derived(Math.round(16 + 7 * longest('name')));
  const unitWidth = $derived(Math.round(6 + 6 * longest('unit')));
  const leastWidth = $derived(columns.reduce((sum, [, each]) => sum + each, FIXED_WIDTH + nameWidth + unitWidth));
  /** Long names take their room from the intervals, which can go on two lines. */
  const squeeze = $derived(shows === 'intervals' ? clamp(leastWidth - width, 0, MOST_SQUEEZE) : 0);
  const hasDescription = $derived(shows === 'descriptions' || width > leastWidth + DESCRIPTION_WIDTH);
  const span = $derived(columns.length + Number(hasDescription));
  const freeCount = $derived(rows.filter(({ active }) => active).length);
</script>

{#snippet groups(some: typeof rows)}
  <Groups rows={some} columns={4 + span}>
    {#snippet row(item)}
      <ParameterRow
        row={item}
        uncertainty={view.uncertainty}
        review={view.review}
        isBuilt={view.isBuilt}
        {shows}
        {span}
        {hasDescription}
      />
    {/snippet}
  </Groups>
{/snippet}

<FilterBar {filter} noun="parameters">
  <span class="muted">{freeCount} free</span>
  <select
    aria-label="Columns"
    value={chosen}
    onchange={({ currentTarget }) => setPreference('parameterColumns', currentTarget.value)}
  >
    {#each Object.entries(CHOICES) as [value, label] (value)}<option {value}>{label}</option>{/each}
  </select>
  <button
    class="quiet"
    title="Put the free parameters back to their predicted values"
    disabled={freeCount === 0}
    onclick={() => host.run('param active +reset')}
  >
    Reset
  </button>
</FilterBar>
<div class="scrolling" bind:clientWidth={width}>
  <table aria-label="Parameters" style:min-width="{leastWidth - squeeze}px">
    <thead>
      <tr>
        <th class="switch free">Free</th>
        <th style:width="{nameWidth}px">Name</th>
        <th class="number" style:width="84px">Value</th>
        <th class="unit" style:width="{unitWidth}px">Unit</th>
        {#each columns as [heading, each, hint], index (heading)}
          <th class:number={heading !== 'Grade'} style:width="{each - (index === 0 ? squeeze : 0)}px" title={hint}>
            {heading}
          </th>
        {/each}
        {#if hasDescription}<th>Description</th>{/if}
      </tr>
    </thead>
    {@render groups(matching.filter((row) => !offsets.includes(row)))}
    {#if offsets.length > 0}
      <tbody>
        <tr>
          <td class="fold" colspan={4 + span}>
            <button
              class="link"
              aria-expanded={preferences.showsOffsets}
              onclick={() => setPreference('showsOffsets', !preferences.showsOffsets)}
            >
              <Icon name={preferences.showsOffsets ? 'down' : 'right'} />Offsets and initial conditions
            </button>
            <span class="muted">({offsets.filter(({ active }) => active).length} free)</span>
          </td>
        </tr>
      </tbody>
      {#if unfolded.length > 0}{@render groups(unfolded)}{/if}
    {/if}
  </table>
  {#if view.uncertainty && shows === 'predicted'}<p class="note">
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

  .fold {
    height: 26px;
    border-top: 1px solid var(--line);
  }
</style>
