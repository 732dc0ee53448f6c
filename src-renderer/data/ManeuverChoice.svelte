<!-- Chooses among the maneuvers that a file names. -->
<script lang="ts">
  import type { ImportView } from '../../src-core/protocol/views.ts';
  import type { DataFile } from '../../src-core/status/status.ts';
  import { host } from '../host/host.svelte.ts';
  import { rereadCommand } from '../../src-core/protocol/read-commands.ts';

  const { parts, dataFiles }: { parts: ImportView['parts']; dataFiles: readonly DataFile[] } = $props();
  const chosen = $derived(parts.filter(({ isChosen }) => isChosen).map(({ name }) => name));

  function toggle(toggled: string) {
    const names = parts.filter(({ name, isChosen }) => isChosen !== (name === toggled)).map(({ name }) => name);
    const [first] = dataFiles;
    void host.run(rereadCommand({ ...first, options: { ...first.options, maneuvers: names.join(',') } }, dataFiles));
  }
</script>

<div class="bar" role="group" aria-label="Maneuvers of the file">
  <span class="muted">Maneuvers</span>
  {#each parts as { name, isChosen } (name)}
    <button
      class="small"
      aria-pressed={isChosen}
      disabled={isChosen && chosen.length === 1}
      onclick={() => toggle(name)}
    >
      {name}
    </button>
  {/each}
</div>
