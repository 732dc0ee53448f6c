<!-- What is left to do with a model of the whole airplane: trim it, match it, export it. -->
<script lang="ts">
  import { host } from '../host/host.svelte.ts';
  import { exportAction } from '../shell/actions.ts';
  import { layout } from '../shell/layout.svelte.ts';

  const { trim, matches = [] } = $derived(host.results);
</script>

<span>
  {#if matches.length === 0}
    {#if !trim}<button class="link" onclick={() => layout.showView('trim')}>Trim it</button>, and{/if}
    <button class="link" onclick={() => layout.showView('match')}>{trim ? 'Match' : 'match'} records</button> that it has
    not seen. Then
  {:else if matches.some(({ passed }) => !passed)}
    <button class="link" onclick={() => layout.showView('match')}>Look into the failed match</button> before you
  {:else}
    Every record matches. Now
  {/if}
  <button class="link" onclick={exportAction('.xml').run}>export it for JSBSim</button>.
</span>
