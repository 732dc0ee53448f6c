<!-- Files may be dropped anywhere on the window. -->
<script lang="ts">
  import { droppedPaths } from '../host/drop.ts';
  import { host } from '../host/host.svelte.ts';
  import { openPaths } from './opening.ts';

  /** Each element that the pointer crosses sends its own enter and leave. */
  let depth = $state(0);

  const hasFiles = (event: DragEvent) => event.dataTransfer?.types.includes('Files') ?? false;

  async function ondrop(event: DragEvent) {
    depth = 0;
    if (!event.dataTransfer || !hasFiles(event)) return;
    event.preventDefault();
    await openPaths((await host.attempt(droppedPaths(event.dataTransfer))) ?? []);
  }
</script>

<svelte:window
  ondragenter={(event) => hasFiles(event) && depth++}
  ondragleave={() => (depth = Math.max(depth - 1, 0))}
  ondragover={(event) => hasFiles(event) && event.preventDefault()}
  {ondrop}
/>

{#if depth > 0}<div class="target">Drop data files or a case folder to open them</div>{/if}

<style>
  .target {
    position: fixed;
    inset: 12px;
    z-index: 20;
    display: grid;
    place-items: center;
    border: 2px dashed var(--accent);
    border-radius: 10px;
    color: var(--accent);
    background: color-mix(in srgb, var(--accent-wash) 92%, transparent);
    font-size: 16px;
    font-weight: 600;
    pointer-events: none;
  }
</style>
