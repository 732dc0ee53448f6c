<!-- A program variable with a few values. -->
<script lang="ts">
  import { host } from '../host/host.svelte.ts';

  interface Props {
    variable: string;
    label: string;
    value: string;
    choices: readonly string[];
  }

  const { variable, label, value, choices }: Props = $props();

  async function choose(select: HTMLSelectElement) {
    if (await host.run(`set ${variable} ${select.value}`)) select.value = value;
  }
</script>

<select aria-label={label} {value} onchange={({ currentTarget }) => choose(currentTarget)}>
  {#each choices as choice (choice)}
    <option>{choice}</option>
  {/each}
</select>
