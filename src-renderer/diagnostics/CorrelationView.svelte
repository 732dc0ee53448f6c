<script lang="ts">
  import { HIGH_CORRELATION } from '../../src-core/uncertainty/bounds.ts';
  import type { CaseView } from '../../src-core/protocol/views.ts';
  import Empty from '../controls/Empty.svelte';
  import { fixed } from '../controls/figures.ts';
  import { ACTIONS } from '../shell/actions.ts';
  import CorrelationMap from './CorrelationMap.svelte';
  import { strongestPairs } from './correlations.ts';

  const { view }: { view: CaseView } = $props();
  const { uncertainty } = $derived(view);
</script>

{#if uncertainty && uncertainty.names.length > 1}
  {@const { names } = uncertainty}
  <div class="both">
    <CorrelationMap {uncertainty} />
    <div class="pairs">
      <table aria-label="Strongest correlations">
        <thead><tr><th>Strongest pairs</th><th class="number" style:width="58px">r</th></tr></thead>
        <tbody>
          {#each strongestPairs(uncertainty, 14) as { row, column, value } (`${row} ${column}`)}
            <tr class:warning={Math.abs(value) > HIGH_CORRELATION}>
              <td title="{names[column]}, {names[row]}">{names[column]}, {names[row]}</td>
              <td class="number">{fixed(value, 3)}</td>
            </tr>
          {/each}
        </tbody>
      </table>
      <p class="note">
        Beyond ±{HIGH_CORRELATION}, the data can hardly tell the two apart.
      </p>
      {#if uncertainty.mapped.length < names.length}<p class="note">
          Offsets, initial conditions and time skews are left out.
        </p>{/if}
    </div>
  </div>
{:else}
  <Empty title="No correlations yet" text="They come with a fit of two or more parameters, and go with the next edit.">
    <button onclick={ACTIONS.iterate.run}>Fit now</button>
  </Empty>
{/if}

<style>
  .both {
    display: flex;
    flex: 1;
    min-height: 0;
  }

  .pairs {
    width: 200px;
    overflow: hidden;
    border-left: 1px solid var(--line);
  }
</style>
