<!-- A table's body: its rows under their group headings. -->
<script lang="ts" generics="Item extends Declaration">
  import type { Snippet } from 'svelte';
  import type { Declaration } from '../../src-core/model/outline.ts';
  import { grouped } from './rows.ts';

  const { rows, columns, row }: { rows: readonly Item[]; columns: number; row: Snippet<[Item]> } = $props();
</script>

{#each grouped(rows) as [group, members] (group)}
  <tbody>
    {#if group}<tr><th scope="rowgroup" colspan={columns}>{group}</th></tr>{/if}
    {#each members as member (member.name)}{@render row(member)}{/each}
  </tbody>
{:else}
  <tbody><tr><td class="muted" colspan={columns}>None.</td></tr></tbody>
{/each}
