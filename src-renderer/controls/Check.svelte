<!-- A checkbox that sends a command, and goes back if the command fails. -->
<script lang="ts">
  import type { HTMLInputAttributes } from 'svelte/elements';
  import { host } from '../host/host.svelte.ts';

  interface Props extends HTMLInputAttributes {
    checked: boolean;
    /** The command that turns it on, and the one that turns it off. */
    on: string;
    off: string;
  }

  const { checked, on, off, ...rest }: Props = $props();

  async function toggle(input: HTMLInputElement) {
    if (await host.run(input.checked ? on : off)) input.checked = checked;
  }
</script>

<input type="checkbox" {...rest} {checked} onchange={({ currentTarget }) => toggle(currentTarget)} />
