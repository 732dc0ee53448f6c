<script lang="ts">
  import Dialog from './Dialog.svelte';
  import { unsavedQuestion } from './questions.svelte.ts';

  const { answer } = unsavedQuestion;
</script>

<Dialog title="Save your work?" cancel={() => answer(null)} submit={() => answer('save')}>
  <p>{unsavedQuestion.open?.subject}</p>
  {#snippet buttons()}
    <button type="button" onclick={() => answer('discard')}>Don't save</button>
    <button class="primary" data-first>Save</button>
  {/snippet}
</Dialog>
