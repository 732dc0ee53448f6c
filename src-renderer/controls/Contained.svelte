<!-- A part of the window that shows its failure in its own place, and is tried again whenever the case changes. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import { host } from '../host/host.svelte.ts';
  import Empty from './Empty.svelte';

  const { name, children }: { name: string; children: Snippet } = $props();
  let reset: (() => void) | null = null;

  function onerror(error: unknown, again: () => void) {
    console.error(error);
    reset = again;
  }

  function retry() {
    const again = reset;
    reset = null;
    again?.();
  }

  $effect(() => {
    void [name, host.view, host.results];
    // Deferred, so that what the part reads does not count as a change.
    if (reset) queueMicrotask(retry);
  });
</script>

<svelte:boundary {onerror}>
  {@render children()}
  {#snippet failed(error)}
    <div class="scrolling" role="alert">
      <Empty
        title="{name} cannot be shown"
        text="This is a fault of pEst, and your work is unharmed: {error instanceof Error
          ? error.message
          : String(error)}"
      >
        <button onclick={retry}>Try again</button>
      </Empty>
    </div>
  {/snippet}
</svelte:boundary>

<style>
  div {
    display: flex;
    flex: 1;
  }
</style>
