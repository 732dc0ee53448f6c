<script lang="ts">
  import Dialog from './Dialog.svelte';
  import { replaceQuestion } from './question.svelte.ts';

  const { answer } = replaceQuestion;
</script>

<Dialog title="Replace the file?" cancel={() => answer(null)} submit={() => answer(true)}>
  <p>{replaceQuestion.open?.subject}</p>
  <p class="muted">If you replace it, the old file is kept beside it, with .bak after its name.</p>
  {#snippet buttons()}<button class="primary">Replace</button>{/snippet}
</Dialog>
