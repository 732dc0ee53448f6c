<!-- The fits that the case keeps, such as one for each axis, and the account that `identify` gave of them. -->
<script lang="ts">
  import { quoteWord } from '../../src-core/base/words.ts';
  import type { CaseView } from '../../src-core/protocol/views.ts';
  import { shownText } from '../controls/units.ts';
  import { host } from '../host/host.svelte.ts';
  import { VERDICT_TONES } from './fit-state.ts';

  const { view }: { view: CaseView } = $props();
  const { fits, account } = $derived(view);
</script>

{#if fits.some(({ isPresent }) => !isPresent) || fits.length > 1}
  <p class="row">
    <span class="muted">Show the fit:</span>
    <span class="segments" role="group" aria-label="Kept fits">
      {#each fits as { name, verdict, converged, isPresent, hasLostItsData } (name)}
        <button
          class="small"
          aria-pressed={isPresent}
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
  </p>
{/if}
{#if account.length > 0}
  <details>
    <summary class="muted">What Identify did</summary>
    <ul aria-label="Account">
      {#each account as line, index (index)}<li>{shownText(line)}</li>{/each}
    </ul>
  </details>
{/if}

<style>
  p,
  summary,
  li {
    margin-top: 3px;
  }

  .good {
    color: var(--good);
  }

  summary {
    cursor: pointer;
  }
</style>
