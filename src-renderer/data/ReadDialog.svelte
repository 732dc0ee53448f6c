<!-- Builds a `read` command, for a file that does not say all about itself. -->
<script lang="ts" module>
  import type { DataFile } from '../../src-core/status/status.ts';

  export interface Reading extends DataFile {
    readonly isAppended: boolean;
    /** Why the last try failed. */
    readonly error: string | null;
  }
</script>

<script lang="ts">
  import { untrack } from 'svelte';
  import { READ_OPTIONS } from '../../src-core/data/formats/options.ts';
  import Dialog from '../dialogs/Dialog.svelte';
  import { host } from '../host/host.svelte.ts';
  import { nameOf } from '../../src-core/base/file-names.ts';
  import { readCommand, rereadCommand } from '../../src-core/protocol/read-commands.ts';

  const { reading, close }: { reading: Reading; close: () => void } = $props();
  const options = $state(untrack(() => ({ ...reading.options })));
  let error = $derived(reading.error);

  async function submit() {
    const dataFile = { ...reading, options };
    error = await host.run(
      reading.isAppended
        ? readCommand(dataFile, '+append')
        : rereadCommand(dataFile, host.view?.status.dataFiles ?? []),
    );
    if (error === null) close();
  }
</script>

<Dialog title="How to read {nameOf(reading.file)}" width={720} cancel={close} {submit}>
  {#if error}
    <p class="banner error offer" role="alert">{error}</p>
  {:else}
    <p class="muted">What you leave empty is worked out from the file.</p>
  {/if}
  <div class="options">
    {#each READ_OPTIONS as { key, description, choices = [] } (key)}
      <label for="read-{key}"><code>{key}</code></label>
      <input
        id="read-{key}"
        type="text"
        spellcheck="false"
        list="choices-{key}"
        placeholder={choices.length > 0 ? 'choose…' : ''}
        bind:value={options[key]}
      />
      <datalist id="choices-{key}">
        {#each choices as choice (choice)}<option value={choice}></option>{/each}
      </datalist>
      <span class="muted">{description}</span>
    {/each}
  </div>
  {#snippet buttons()}<button class="primary">Read</button>{/snippet}
</Dialog>

<style>
  .options {
    display: grid;
    grid-template-columns: max-content 110px 1fr;
    align-items: center;
    gap: 4px 10px;
    line-height: 1.25;
  }
</style>
