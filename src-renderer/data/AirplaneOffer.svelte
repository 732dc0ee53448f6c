<!-- The constants and the sensors' positions of the airplane that was last fitted, for a flight that has none yet. -->
<script lang="ts">
  import type { CaseView } from '../../src-core/protocol/views.ts';
  import { host } from '../host/host.svelte.ts';
  import { preferences } from '../host/preferences.svelte.ts';

  const { view }: { view: CaseView } = $props();
  const { name, commands } = $derived(preferences.lastAirplane);
</script>

{#if view.hasAxes && view.airplane.length === 0 && name && Array.isArray(commands)}
  <p class="banner plain offer">
    <span class="spacer" title={commands.join('\n')}>Is this the same airplane as in {name}?</span>
    <button class="small" onclick={() => host.runAll(commands)}>Use its constants</button>
  </p>
{/if}
