<!-- A browser's own dialog gives no paths, so this one lists the host's folders. -->
<script lang="ts">
  import { describeError } from '../../src-core/base/errors.ts';
  import type { PathQuery } from '../../src-core/protocol/desktop.ts';
  import type { FolderListing } from '../../src-core/protocol/messages.ts';
  import { fileSize } from '../controls/figures.ts';
  import Icon from '../controls/Icon.svelte';
  import { host } from '../host/host.svelte.ts';
  import { isAbsolute, joinPath } from '../host/paths.ts';
  import { nameOf } from '../../src-core/base/file-names.ts';
  import Dialog from './Dialog.svelte';

  type Entry = FolderListing['entries'][number];

  const { query, answer }: { query: PathQuery; answer: (path: string | null) => void } = $props();
  let listing = $state.raw<FolderListing | null>(null);
  let typed = $state('');
  let error = $state<string | null>(null);
  const within = (name: string) => (listing ? joinPath(listing.path, name, listing.separator) : name);
  const path = $derived(isAbsolute(typed) ? typed : within(typed));
  const isReplacing = $derived(query.kind === 'save' && listing?.entries.some((entry) => entry.path === path));

  async function list(folder: string | null) {
    const before = typed;
    try {
      [listing, error] = [await host.call('listFolder', folder), null];
      if (typed !== before) return;
      const saveName = folder === null || folder === path ? query.suggestedName : nameOf(typed);
      typed = query.kind === 'folder' ? listing.path : within(query.kind === 'save' ? (saveName ?? '') : '');
    } catch (failure) {
      error = describeError(failure);
    }
  }

  /** A case is chosen whole where a folder is wanted; elsewhere it is a folder like any other. */
  const isChoosable = ({ kind }: Entry) => kind === (query.kind === 'folder' ? 'case' : 'file');

  function pick(entry: Entry, { detail: clicks }: MouseEvent) {
    if (isChoosable(entry)) {
      // The second click of a double click on a folder lands on whatever the new listing has there.
      if (clicks !== 1 && typed === entry.path) answer(entry.path);
      else typed = entry.path;
    } else if (clicks < 2) void list(entry.path);
  }

  async function submit() {
    // A listing that is still on its way may change the field.
    const chosen = path;
    const folder = query.kind !== 'folder' && (await host.call('listFolder', chosen).catch(() => null))?.path;
    if (folder && folder.replace(/[\\/]$/, '') === chosen.replace(/[\\/]$/, '')) await list(chosen);
    else answer(chosen);
  }

  void list(null);
</script>

<Dialog title={query.title} width={620} cancel={() => answer(null)} {submit}>
  <div class="row">
    <button
      type="button"
      title="Up one folder"
      disabled={!listing?.parent}
      onclick={() => list(listing?.parent ?? null)}
    >
      <Icon name="up" />Up
    </button>
    <span class="clipped muted" title={listing?.path}>{listing?.path}</span>
  </div>
  <ul aria-label="Files">
    {#each listing?.entries ?? [] as entry (entry.path)}
      <li>
        <button
          type="button"
          class="quiet"
          aria-pressed={entry.path === path}
          disabled={query.kind === 'folder' && entry.kind === 'file'}
          onclick={(event) => pick(entry, event)}
        >
          <Icon name={entry.kind} />
          <span class="clipped spacer">{entry.name}</span>
          {#if entry.kind === 'case'}<span class="badge accent">case</span>{/if}
          {#if entry.kind === 'file'}<span class="muted">{fileSize(entry.size)}</span>{/if}
        </button>
      </li>
    {:else}
      {#if listing}<li class="note">This folder is empty.</li>{/if}
    {/each}
  </ul>
  <label>
    Path <input
      class="spacer"
      type="text"
      spellcheck="false"
      readonly={!listing && !error}
      data-first
      bind:value={typed}
    />
  </label>
  {#if error}<p class="error" role="alert">{error}</p>{/if}
  {#snippet buttons()}
    <button class="primary" disabled={typed === ''}>
      {isReplacing ? 'Replace' : query.kind === 'save' ? 'Save' : 'Open'}
    </button>
  {/snippet}
</Dialog>

<style>
  ul {
    height: min(340px, 50vh);
    padding: 3px;
    overflow: auto;
    border: 1px solid var(--edge);
    border-radius: 4px;
  }

  li button {
    display: flex;
    gap: 8px;
    width: 100%;
    text-align: left;
  }
</style>
