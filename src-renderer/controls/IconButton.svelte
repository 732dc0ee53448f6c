<script lang="ts">
  import type { HTMLButtonAttributes } from 'svelte/elements';
  import Icon, { type IconName } from './Icon.svelte';

  const { icon, label, ...rest }: { icon: IconName; label: string } & HTMLButtonAttributes = $props();
</script>

<button type="button" aria-label={label} title={label} {...rest} class={['quiet', rest.class]}>
  <Icon name={icon} />
</button>

<style>
  button.quiet {
    aspect-ratio: 1;
    padding: 0;
  }
</style>
