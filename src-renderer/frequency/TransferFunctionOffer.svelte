<!-- The short way from a sweep to a transfer function, which needs no aircraft and no constants. -->
<script lang="ts">
  import { columnReference } from '../../src-core/data/mapping/evaluate.ts';
  import Dialog from '../dialogs/Dialog.svelte';
  import { host } from '../host/host.svelte.ts';
  import { layout } from '../shell/layout.svelte.ts';

  const { columns }: { columns: readonly string[] } = $props();
  const FORMS = {
    'second-order': 'Second order, with a zero and a delay',
    'first-order': 'First order, with a delay',
  };
  let choice = $state<{ input: string; response: string; form: string } | null>(null);

  function open() {
    const signals = host.measured?.signals ?? [];
    const firstOf = (kind: string) => signals.find((each) => each.kind === kind && columns.includes(each.name))?.name;
    const input = firstOf('control') ?? columns[0];
    choice = {
      input,
      response: firstOf('response') ?? columns.find((name) => name !== input) ?? input,
      form: 'second-order',
    };
  }

  async function fit({ input, response, form }: NonNullable<typeof choice>) {
    choice = null;
    const mappings = [`map u = ${columnReference(input)}`, `map y = ${columnReference(response)}`];
    if ((await host.runAll([`model ${form}`, ...mappings, 'set estimator frequency', 'guess', 'iterate 100'])) !== null)
      return;
    layout.showView('frequency');
    layout.showTable('parameters');
  }
</script>

{#if columns.length > 1}
  <p class="muted">
    For a frequency sweep, you can <button class="link" onclick={open}>fit a transfer function</button> and skip the rest.
  </p>
{/if}
{#if choice}
  <Dialog
    title="Fit a transfer function"
    width={440}
    cancel={() => (choice = null)}
    submit={() => choice && fit(choice)}
  >
    <div class="choices">
      {#each [['input', 'Input'], ['response', 'Response']] as const as [key, label] (key)}
        <label>
          {label}
          <select bind:value={choice[key]}>
            {#each columns as name (name)}<option>{name}</option>{/each}
          </select>
        </label>
      {/each}
      <label>
        Form
        <select bind:value={choice.form}>
          {#each Object.entries(FORMS) as [value, label] (value)}<option {value}>{label}</option>{/each}
        </select>
      </label>
    </div>
    {#snippet buttons()}<button class="primary" disabled={choice?.input === choice?.response}>Fit</button>{/snippet}
  </Dialog>
{/if}

<style>
  .choices {
    display: grid;
    gap: 6px;
  }

  label {
    display: grid;
    grid-template-columns: 80px 1fr;
  }
</style>
