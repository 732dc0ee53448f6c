<!-- The flights that are saved in a folder which is no case itself, each in a status file of its own. -->
<script lang="ts">
  import { extensionOf } from '../../src-core/base/file-names.ts';
  import { host } from '../host/host.svelte.ts';
  import { Query } from '../host/query.svelte.ts';
  import { openPath } from '../shell/opening.ts';

  const { folder }: { folder: string } = $props();
  const listing = new Query(
    () => folder,
    (path) => host.call('listFolder', path),
  );
  const flights = $derived(
    (listing.answer?.entries ?? []).flatMap(({ name, path, kind }) => {
      const flight = /^current\.(.+)/i.exec(name)?.[1];
      return flight && kind === 'file' && extensionOf(name) !== '.bak' ? { flight, path } : [];
    }),
  );
</script>

{#if flights.length > 0}
  <div class="row" role="group" aria-label="Saved flights">
    <span>Saved in this folder:</span>
    {#each flights as { flight, path } (path)}<button onclick={() => openPath(path)}>{flight}</button>{/each}
  </div>
{/if}

<style>
  div {
    flex: 0 0 100%;
    flex-wrap: wrap;
    justify-content: center;
    margin-top: 12px;
  }
</style>
