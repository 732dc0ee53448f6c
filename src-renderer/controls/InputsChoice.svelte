<!-- A program variable that names none, all or some of the inputs. -->
<script lang="ts">
  import Choice from './Choice.svelte';

  interface Props {
    variable: string;
    label: string;
    value: string;
    inputs: readonly string[];
  }

  const { variable, label, value, inputs }: Props = $props();
  const named = $derived(value === 'none' || value === 'all' ? [] : value.split(','));
  // Besides each input alone, the present ones with one more: any set is then a few choices away.
  const larger = $derived(inputs.filter((input) => !named.includes(input)).map((input) => [...named, input].join(',')));
</script>

<Choice {variable} {label} {value} choices={[...new Set(['none', 'all', ...inputs, value, ...larger])]} />
