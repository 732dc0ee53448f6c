<script lang="ts">
  import { nameOf } from '../../src-core/base/file-names.ts';
  import { counted, listed } from '../../src-core/base/wording.ts';
  import Dialog from './Dialog.svelte';
  import { severalFilesQuestion } from './questions.svelte.ts';

  const { paths }: { paths: readonly string[] } = $props();
  const { answer } = severalFilesQuestion;
</script>

<Dialog
  title="How do these {counted(paths.length, 'file')} belong together?"
  width={520}
  cancel={() => answer(null)}
  submit={() => answer('join')}
>
  <p class="muted">{listed(paths.map(nameOf), 'and', 6)}</p>
  <p><strong>Join</strong> sets them side by side: other signals of the same flight.</p>
  <p><strong>Append</strong> sets them one after another: other maneuvers with the same signals.</p>
  {#snippet buttons()}
    <button type="button" onclick={() => answer('append')}>Append</button>
    <button class="primary">Join</button>
  {/snippet}
</Dialog>
