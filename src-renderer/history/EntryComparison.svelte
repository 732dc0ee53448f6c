<script lang="ts">
  import type { CaseView } from '../../src-core/protocol/views.ts';
  import type { HistoryEntry } from '../../src-core/status/history-store.ts';
  import { fixed, prettyUnit, significant } from '../controls/figures.ts';
  import IconButton from '../controls/IconButton.svelte';
  import { shownUnitFor, shownValue } from '../controls/units.ts';
  import { host } from '../host/host.svelte.ts';
  import { comparison } from './comparison.svelte.ts';
  import { differences } from './differences.ts';

  const { view, entry }: { view: CaseView; entry: HistoryEntry } = $props();
  const rows = $derived([
    { name: 'Cost', then: entry.cost ?? undefined, now: view.cost ?? undefined, inBounds: null },
    { name: 'Merit', then: entry.merit ?? undefined, now: view.merit ?? undefined, inBounds: null },
    ...differences(entry.status.parameters, view.status.parameters).map((row) => ({
      ...row,
      then: shownValue('parameters', row.name, row.then),
      now: shownValue('parameters', row.name, row.now),
    })),
  ]);
</script>

<section class="pane" aria-label="Comparison">
  <div class="bar">
    <h2 class="spacer clipped">Entry {entry.id} against the present status</h2>
    {#if view.modelText !== entry.modelText}
      <button title="The model has been edited since this entry" onclick={() => host.run(`revert ${entry.id} +model`)}>
        Revert with its model
      </button>
    {/if}
    <IconButton icon="close" label="Close the comparison" onclick={() => comparison.choose(null)} />
  </div>
  <!-- It scrolls, so the keyboard must be able to reach it. -->
  <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
  <div class="scrolling" role="group" aria-label="Differences" tabindex="0">
    <table>
      <thead>
        <tr>
          <th>Name</th>
          <th style:width="64px">Unit</th>
          <th class="number">Entry {entry.id}</th>
          <th class="number">Now</th>
          <th class="number">Change</th>
          <th class="number" title="The change, divided by the larger Cramer-Rao bound">In bounds</th>
        </tr>
      </thead>
      <tbody>
        {#each rows as { name, then, now, inBounds }, index (index)}
          <tr data-name={name} class:inactive={then === now}>
            <th scope="row">{name}</th>
            <td class="muted">{prettyUnit(shownUnitFor('parameters', name).unit)}</td>
            <td class="number">{significant(then, 5)}</td>
            <td class="number">{significant(now, 5)}</td>
            <td class="number">{significant((now ?? NaN) - (then ?? NaN))}</td>
            <td class="number">{fixed(inBounds, 1)}</td>
          </tr>
        {/each}
      </tbody>
    </table>
  </div>
</section>

<style>
  section {
    flex: 1.3;
    border-top: 1px solid var(--edge);
  }

  .bar {
    min-height: 28px;
    padding-block: 2px;
    background: var(--ground);
  }
</style>
