<!-- A checkbox that sends a command, and then shows what came of it. -->
<script lang="ts">
  import type { HTMLInputAttributes } from 'svelte/elements';
  import { runFromControl } from './refusal.svelte.ts';

  interface Props extends HTMLInputAttributes {
    checked: boolean;
    /** The command that turns it on, and the one that turns it off. */
    on: string;
    off: string;
  }

  const { checked, on, off, ...rest }: Props = $props();

  const toggle = (input: HTMLInputElement) =>
    runFromControl(input, input.checked ? on : off, () => (input.checked = checked));
</script>

<input type="checkbox" {...rest} {checked} onchange={({ currentTarget }) => toggle(currentTarget)} />
