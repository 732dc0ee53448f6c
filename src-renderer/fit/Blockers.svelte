<script lang="ts">
  import type { Blocker } from '../../src-core/estimators/results.ts';
  import Icon from '../controls/Icon.svelte';
  import { shownText } from '../controls/units.ts';
  import { host } from '../host/host.svelte.ts';
  import { layout } from '../shell/layout.svelte.ts';

  const { blockers }: { blockers: readonly Blocker[] } = $props();
</script>

<ul aria-label="What blocks a fit">
  {#each blockers as blocker, index (`${index} ${blocker.message}`)}
    <li>
      <span class="warning"><Icon name="right" /></span>
      <button class="link" onclick={() => layout.goTo(blocker)}>{shownText(blocker.message)}</button>
      {#if blocker.cure}
        {@const { cure } = blocker}
        <button class="cure" title={cure} onclick={() => host.run(cure)}>Apply</button>
      {/if}
    </li>
  {/each}
</ul>

<style>
  li {
    display: flex;
    gap: 4px;
    padding: 1px 0;
    overflow-wrap: anywhere;
  }

  .cure {
    flex: none;
    align-self: start;
  }
</style>
