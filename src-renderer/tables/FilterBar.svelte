<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { RowFilter } from './filter.svelte.ts';

  interface Props {
    filter: RowFilter;
    /** What the table lists, in the plural. */
    noun: string;
    hasActive?: boolean;
    children?: Snippet;
  }

  const { filter, noun, hasActive = true, children }: Props = $props();
</script>

<div class="bar">
  <input
    type="search"
    aria-label="Filter {noun}"
    placeholder="Search"
    bind:value={() => filter.text, (text) => filter.search(text)}
  />
  {#if hasActive}
    <label>
      <input type="checkbox" bind:checked={() => filter.isActiveOnly, (isOn) => filter.showActiveOnly(isOn)} />
      Active only
    </label>
  {/if}
  <span class="spacer"></span>
  {@render children?.()}
</div>

<style>
  [type='search'] {
    flex: 1 1 70px;
    max-width: 150px;
    margin-right: 4px;
  }
</style>
