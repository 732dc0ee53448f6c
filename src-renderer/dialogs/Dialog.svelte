<script lang="ts">
  import type { Snippet } from 'svelte';

  interface Props {
    title: string;
    width?: number;
    cancel: () => void;
    submit: () => void;
    children: Snippet;
    /** They follow Cancel. The one of type `submit` answers Enter. */
    buttons: Snippet;
  }

  const { title, width = 440, cancel, submit, children, buttons }: Props = $props();

  function show(dialog: HTMLDialogElement) {
    const opener = document.activeElement;
    dialog.showModal();
    dialog.querySelector<HTMLElement>('[data-first]')?.focus();
    return () => opener instanceof HTMLElement && opener.focus();
  }

  function onsubmit(event: SubmitEvent) {
    event.preventDefault();
    submit();
  }
</script>

<dialog aria-label={title} style:width="{width}px" oncancel={cancel} {@attach show}>
  <form {onsubmit}>
    <h2>{title}</h2>
    {@render children()}
    <div class="row buttons">
      <button type="button" onclick={cancel}>Cancel</button>
      {@render buttons()}
    </div>
  </form>
</dialog>

<style>
  form {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 10px;
  }

  h2 {
    font-size: 14px;
  }

  .buttons {
    justify-content: end;
    margin-top: 4px;
  }
</style>
