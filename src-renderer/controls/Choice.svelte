<!-- A program variable with a few values. -->
<script lang="ts">
  import { runFromControl } from './refusal.svelte.ts';

  interface Props {
    variable: string;
    label: string;
    value: string;
    choices: readonly string[];
  }

  const { variable, label, value, choices }: Props = $props();

  const choose = (select: HTMLSelectElement) =>
    runFromControl(select, `set ${variable} ${select.value}`, () => (select.value = value));
</script>

<select aria-label={label} {value} onchange={({ currentTarget }) => choose(currentTarget)}>
  {#each choices as choice (choice)}
    <option>{choice}</option>
  {/each}
</select>
