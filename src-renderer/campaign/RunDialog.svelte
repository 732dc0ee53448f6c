<script lang="ts">
  import type { PathQuery } from '../../src-core/protocol/desktop.ts';
  import Dialog from '../dialogs/Dialog.svelte';
  import { choosePath } from '../dialogs/questions.svelte.ts';
  import { campaign } from './campaign.svelte.ts';

  const { close }: { close: () => void } = $props();
  const { paths } = campaign;

  const FIELDS: readonly [keyof typeof paths, PathQuery, string][] = [
    ['cases', { kind: 'folder', title: 'Folder of cases' }, 'Each case folder inside it gives one row.'],
    ['commands', { kind: 'file', title: 'Command file' }, 'It runs in every case. One line is enough: iterate 100'],
    [
      'table',
      { kind: 'save', title: 'Table to write', suggestedName: 'campaign.csv' },
      'To resume an interrupted run, give the same name.',
    ],
  ];

  async function browse(key: keyof typeof paths, query: PathQuery) {
    paths[key] = (await choosePath(query)) ?? paths[key];
    if (paths.cases && !paths.table)
      paths.table = `${paths.cases}${paths.cases.includes('\\') ? '\\' : '/'}campaign.csv`;
  }

  function submit() {
    close();
    void campaign.run();
  }
</script>

<Dialog title="Run a campaign" width={600} cancel={close} {submit}>
  {#each FIELDS as [key, query, hint] (key)}
    <div class="field">
      <label for="campaign-{key}">{query.title}</label>
      <input id="campaign-{key}" type="text" required spellcheck="false" bind:value={paths[key]} />
      <button type="button" aria-label="Choose: {query.title}" onclick={() => browse(key, query)}>Choose…</button>
      <p class="muted">{hint}</p>
    </div>
  {/each}
  {#snippet buttons()}<button class="primary">Run</button>{/snippet}
</Dialog>

<style>
  .field {
    display: grid;
    grid-template-columns: 100px 1fr auto;
    gap: 2px 6px;
  }

  p {
    grid-column: 2 / -1;
  }
</style>
