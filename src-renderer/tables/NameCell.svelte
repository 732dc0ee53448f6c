<!-- A row's name, which opens and closes its further settings. -->
<script lang="ts">
  import Icon from '../controls/Icon.svelte';

  interface Props {
    name: string;
    hint: string;
    isOpen: boolean;
    /** It has further settings in force. */
    isMarked: boolean;
  }

  let { name, hint, isOpen = $bindable(), isMarked }: Props = $props();
</script>

<th scope="row">
  <button class="link" title={hint} aria-expanded={isOpen} onclick={() => (isOpen = !isOpen)}>
    <span class="clipped">{name}</span>
    <span class="arrow" class:isMarked><Icon name={isOpen ? 'up' : 'down'} /></span>
  </button>
</th>

<style>
  th {
    padding-right: 0;
  }

  th button.link,
  th button.link:hover:enabled {
    display: flex;
    justify-content: start;
    gap: 0;
    width: 100%;
    color: inherit;
  }

  .arrow {
    display: none;
    color: var(--muted);
  }

  .isMarked {
    color: var(--accent);
  }

  .isMarked,
  :global(tr:hover) .arrow,
  :is(:focus-visible, [aria-expanded='true']) .arrow {
    display: flex;
  }
</style>
