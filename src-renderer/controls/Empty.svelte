<!-- Stands where a view has nothing to show, and says how to get something. -->
<script lang="ts">
  import type { Snippet } from 'svelte';

  const { title, text, children }: { title: string; text?: string | null; children?: Snippet } = $props();
</script>

<div class="empty">
  <h2>{title}</h2>
  {#if text}<p class="muted">{text}</p>{/if}
  {#if children}<div class="row">{@render children()}</div>{/if}
</div>

<style>
  .empty {
    display: grid;
    justify-items: center;
    gap: 6px;
    max-width: 460px;
    margin: auto;
    padding: 24px;
    text-align: center;
    overflow-wrap: anywhere;
  }

  h2 {
    font-size: 14px;
  }

  .row {
    flex-wrap: wrap;
    justify-content: center;
    margin-top: 6px;
  }
</style>
