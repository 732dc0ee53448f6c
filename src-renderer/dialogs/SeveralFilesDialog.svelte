<script lang="ts">
  import { counted, listed } from '../../src-core/base/wording.ts';
  import { quoteWord } from '../../src-core/base/words.ts';
  import { host } from '../host/host.svelte.ts';
  import { nameOf } from '../../src-core/base/file-names.ts';
  import { relativeTo } from '../host/paths.ts';
  import { openPath } from '../shell/opening.ts';
  import Dialog from './Dialog.svelte';

  const { paths, close }: { paths: readonly string[]; close: () => void } = $props();

  async function open(commandsFor: (names: string[]) => string[]) {
    const sorted = paths.toSorted((a, b) => a.localeCompare(b, 'en', { numeric: true }));
    close();
    // The first alone may have no time, which is no reason to stop.
    if (!(await openPath(sorted[0])) || !host.view) return;
    const { folder } = host.view;
    await host.runAll(commandsFor(sorted.map((path) => quoteWord(relativeTo(folder, path)))));
  }

  const join = () => open((names) => [`read +join ${names.join(' ')}`]);
  const append = () => open((names) => names.slice(1).map((name) => `read +append ${name}`));
</script>

<Dialog title="How do these {counted(paths.length, 'file')} belong together?" width={520} cancel={close} submit={join}>
  <p class="muted">{listed(paths.map(nameOf), 'and', 6)}</p>
  <p><strong>Join</strong> sets them side by side: other signals of the same flight.</p>
  <p><strong>Append</strong> sets them one after another: other maneuvers with the same signals.</p>
  {#snippet buttons()}
    <button type="button" onclick={append}>Append</button>
    <button class="primary">Join</button>
  {/snippet}
</Dialog>
