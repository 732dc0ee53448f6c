<!-- The fits that `identify` made, one for each axis, and its account of them. -->
<script lang="ts">
  import type { Identification } from '../../src-core/protocol/results.ts';
  import { host } from '../host/host.svelte.ts';
  import { VERDICT_TONES } from './fit-state.ts';

  const { identification }: { identification: Identification } = $props();
  const { fits, present, account } = $derived(identification);
</script>

{#if fits.length > 1}
  <p class="row">
    <span class="muted">Show the fit:</span>
    <span class="segments" role="group" aria-label="Identified fits">
      {#each fits as { name, verdict } (name)}
        <button
          class="small"
          aria-pressed={name === present}
          disabled={host.isOccupied}
          onclick={() => name !== present && host.run(`revert ${name}`)}
        >
          {name} <span class={VERDICT_TONES[verdict]}>{verdict}</span>
        </button>
      {/each}
    </span>
  </p>
{/if}
<details>
  <summary class="muted">What Identify did</summary>
  <ul aria-label="Account">
    {#each account as line, index (index)}<li>{line}</li>{/each}
  </ul>
</details>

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
