<!-- The fits that the case keeps, such as one for each axis. -->
<script lang="ts">
  import { quoteWord } from '../../src-core/base/words.ts';
  import type { CaseView } from '../../src-core/protocol/views.ts';
  import { host } from '../host/host.svelte.ts';
  import { VERDICT_TONES } from './fit-state.ts';

  const { view }: { view: CaseView } = $props();
  const { fits } = $derived(view);
</script>

{#if fits.some(({ isPresent }) => !isPresent) || fits.length > 1}
  <span class="segments" role="group" aria-label="Kept fits">
    {#each fits as { name, verdict, converged, isPresent, hasLostItsData } (name)}
      <button
        class="small"
        aria-pressed={isPresent}
        title="Show this fit"
        disabled={host.isOccupied}
        onclick={() => !isPresent && host.run(`fits ${quoteWord(name)}`)}
      >
        {name}
        {#if hasLostItsData}<span class="warning">data changed</span>
        {:else if !converged}<span class="warning">not converged</span>
        {:else if verdict}<span class={VERDICT_TONES[verdict]}>{verdict}</span>{/if}
      </button>
    {/each}
  </span>
{/if}

<style>
  .segments {
    flex-wrap: wrap;
  }

  .good {
    color: var(--good);
  }
</style>
