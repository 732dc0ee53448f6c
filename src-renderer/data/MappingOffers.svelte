<!-- The mappings that the program proposes for signals that the data do not yet supply. -->
<script lang="ts">
  import type { Proposal } from '../../src-core/data/time-history.ts';
  import { listed } from '../../src-core/base/wording.ts';
  import { host } from '../host/host.svelte.ts';

  const { proposals }: { proposals: readonly Proposal[] } = $props();
  const lines = $derived(proposals.map(({ signal, expression }) => `${signal} = ${expression}`));
</script>

{#if proposals.length > 0}
  <p class="banner plain offer">
    <span class="spacer" title={lines.join('\n')}>
      Columns were found for {listed(
        proposals.map(({ signal }) => signal),
        'and',
        9,
      )}.
    </span>
    <button class="small" onclick={() => host.run('map +auto')}>Use these columns</button>
  </p>
{/if}
