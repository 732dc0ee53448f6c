<script lang="ts">
  import { unlessBadInput } from '../../src-core/base/errors.ts';
  import { parseModel } from '../../src-core/model/parse.ts';
  import type { CaseView } from '../../src-core/protocol/views.ts';
  import type { HistoryEntry } from '../../src-core/status/history-store.ts';
  import { inUnit, shownUnitOf } from '../../src-core/status/shown-units.ts';
  import { fixed, prettyUnit, significant } from '../controls/figures.ts';
  import IconButton from '../controls/IconButton.svelte';
  import { unitChoice } from '../controls/units.ts';
  import { host } from '../host/host.svelte.ts';
  import { comparison } from './comparison.svelte.ts';
  import { type Difference, differences } from './differences.ts';

  const { view, entry }: { view: CaseView; entry: HistoryEntry } = $props();
  const isOfOtherModel = $derived(entry.modelText !== view.modelText);
  /** The entry's model may have had other parameters, or the same ones in other units. */
  const declaredThen = $derived(
    (isOfOtherModel && unlessBadInput(() => parseModel(entry.modelText, 'model').outline.parameters, null)) || null,
  );

  function shown({ name, then, now, inBounds }: Difference) {
    const [unitThen, unitNow] = [declaredThen ?? view.model.parameters, view.model.parameters].map((declared) =>
      shownUnitOf(declared, name.replace(/\[\d+\]$/, ''), unitChoice()),
    );
    const unit = [...new Set([unitThen.unit, unitNow.unit].filter(Boolean))].join(', ');
    return { name, unit, then: inUnit(then, unitThen), now: inUnit(now, unitNow), inBounds };
  }

  const rows = $derived([
    { name: 'Cost', unit: '', then: entry.cost ?? undefined, now: view.cost ?? undefined, inBounds: null },
    { name: 'Merit', unit: '', then: entry.merit ?? undefined, now: view.merit ?? undefined, inBounds: null },
    ...differences(entry.status.parameters, view.status.parameters).map(shown),
  ]);
</script>

<section class="pane" aria-label="Comparison">
  <div class="bar">
    <h2 class="spacer clipped">Entry {entry.id} against the present status</h2>
    {#if isOfOtherModel}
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
        {#each rows as { name, unit, then, now, inBounds }, index (index)}
          <tr data-name={name} class:inactive={then === now}>
            <th scope="row">{name}</th>
            <td class="muted">{prettyUnit(unit)}</td>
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
