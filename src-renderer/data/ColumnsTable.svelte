<!-- A preview of the data file as it is, before any mapping. -->
<script lang="ts">
  import type { SvelteSet } from 'svelte/reactivity';
  import type { ImportView } from '../../src-core/protocol/views.ts';
  import { MOST_ROWS } from '../tables/rows.ts';
  import ColumnRow from './ColumnRow.svelte';

  const { columns, charted }: { columns: ImportView['columns']; charted: SvelteSet<string> } = $props();
</script>

<div class="scrolling">
  <table aria-label="Columns of the file">
    <thead>
      <tr>
        <th style:width="46px">Chart</th>
        <th>Column</th>
        <th style:width="54px">Unit</th>
        {#each ['Lowest', 'Highest'] as title (title)}<th class="number" style:width="74px">{title}</th>{/each}
        <th class="number" style:width="60px">Missing</th>
        <th style:width="112px">Whole record</th>
      </tr>
    </thead>
    <tbody>
      {#each columns.slice(0, MOST_ROWS) as column (column)}
        {@const { name, unit } = column}
        <ColumnRow
          {name}
          {unit}
          isCharted={charted.has(name)}
          toggle={() => charted.delete(name) || charted.add(name)}
        />
      {/each}
    </tbody>
  </table>
  {#if columns.length > MOST_ROWS}<p class="note">The filter finds the other {columns.length - MOST_ROWS}.</p>{/if}
</div>
