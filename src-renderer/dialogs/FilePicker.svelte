<!-- A browser's own dialog gives no paths, so this one lists the host's folders. -->
<script lang="ts">
  import { describeError } from '../../src-core/base/errors.ts';
  import type { PathQuery } from '../../src-core/protocol/desktop.ts';
  import type { FolderListing } from '../../src-core/protocol/messages.ts';
  import { fileSize } from '../controls/figures.ts';
  import Icon from '../controls/Icon.svelte';
  import { host } from '../host/host.svelte.ts';
  import { isAbsolute, isCompanion, joinPath } from '../host/paths.ts';
  import { nameOf } from '../../src-core/base/file-names.ts';
  import Dialog from './Dialog.svelte';

  type Entry = FolderListing['entries'][number];

  const { query, answer }: { query: PathQuery; answer: (paths: string[] | null) => void } = $props();
  let listing = $state.raw<FolderListing | null>(null);
  let typed = $state('');
  let error = $state<string | null>(null);
  /** More than one, or else none: a single file is in the field. */
  let several = $state.raw<readonly string[]>([]);
  const within = (name: string) => (listing ? joinPath(listing.path, name, listing.separator) : name);
  const path = $derived(isAbsolute(typed) ? typed : within(typed));

  async function list(folder: string | null) {
    const before = typed;
    try {
      [listing, error, several] = [await host.call('listFolder', folder), null, []];
      if (typed !== before) return;
      const saveName = folder === null || folder === path ? query.suggestedName : nameOf(typed);
      typed = query.kind === 'folder' ? listing.path : within(query.kind === 'save' ? (saveName ?? '') : '');
    } catch (failure) {
      error = describeError(failure);
    }
  }

  /** A case is chosen whole where a folder is wanted; elsewhere it is a folder like any other. */
  const isChoosable = ({ kind }: Entry) => kind === (query.kind === 'folder' ? 'case' : 'file');

  const files = $derived(listing?.entries.filter(isChoosable).map((entry) => entry.path) ?? []);
  const dataFiles = $derived(files.filter((file) => !isCompanion(file)));
  const chosen = $derived(several.length > 0 ? several : files.filter((file) => file === path));

  function choose(paths: readonly string[]) {
    [several, typed] = [paths.length > 1 ? paths : [], paths.at(0) ?? within('')];
  }

  function pick(entry: Entry, { detail: clicks, shiftKey, ctrlKey, metaKey }: MouseEvent) {
    // Enter on a file is a click with no count.
    if (clicks === 0 && several.includes(entry.path)) answer([...several]);
    else if (query.allowsSeveral && isChoosable(entry) && shiftKey) {
      const ends = [chosen.at(0) ?? entry.path, entry.path].map((file) => files.indexOf(file));
      choose(files.slice(Math.min(...ends), Math.max(...ends) + 1));
    } else if (query.allowsSeveral && isChoosable(entry) && (ctrlKey || metaKey)) {
      choose(files.filter((file) => chosen.includes(file) !== (file === entry.path)));
    } else if (isChoosable(entry)) {
      // The second click of a double click on a folder lands on whatever the new listing has there.
      if (clicks !== 1 && typed === entry.path) answer([entry.path]);
      else choose([entry.path]);
    } else if (clicks < 2) void list(entry.path);
  }

  async function submit() {
    if (several.length > 0) return answer([...several]);
    // A listing that is still on its way may change the field.
    const given = path;
    const folder = query.kind !== 'folder' && (await host.call('listFolder', given).catch(() => null))?.path;
    if (folder && folder.replace(/[\\/]$/, '') === given.replace(/[\\/]$/, '')) await list(given);
    else answer([given]);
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
    <span class="clipped muted spacer" title={listing?.path}>{listing?.path}</span>
    {#if query.allowsSeveral && dataFiles.length > 1}
      <button type="button" title="Or pick several with Ctrl or Shift" onclick={() => choose(dataFiles)}>
        All data files
      </button>
    {/if}
  </div>
  <ul aria-label="Files" data-repeats>
    {#each listing?.entries ?? [] as entry (entry.path)}
      <li>
        <button
          type="button"
          class="quiet"
          aria-pressed={chosen.includes(entry.path)}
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
      oninput={() => (several = [])}
    />
  </label>
  {#if error}<p class="error" role="alert">{error}</p>{/if}
  {#snippet buttons()}
    <button class="primary" disabled={typed === ''}>
      {query.kind === 'save' ? 'Save' : several.length > 0 ? `Open ${several.length} files` : 'Open'}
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
