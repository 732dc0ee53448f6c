<!-- The short way from a sweep to a transfer function, which needs no aircraft and no constants. -->
<script lang="ts">
  import { columnReference } from '../../src-core/data/mapping/evaluate.ts';
  import type { CaseView } from '../../src-core/protocol/views.ts';
  import { importQuery } from '../data/import-query.ts';
  import Dialog from '../dialogs/Dialog.svelte';
  import { host } from '../host/host.svelte.ts';
  import { layout } from '../shell/layout.svelte.ts';
  import { pairQuery } from './pair-query.ts';

  interface Props {
    view: CaseView;
    class: string;
    text: string;
    /** The pair that the user is looking at. */
    shown?: { response: string; input: string };
  }

  const { view, class: look, text, shown }: Props = $props();
  const FORMS = {
    'second-order': 'Second order, with a zero and a delay',
    'first-order': 'First order, with a delay',
    'second-order-integrator': 'Integrator and second order',
    'first-order-integrator': 'Integrator and first order',
  };
  const SIGNALS = [
    ['input', 'Input'],
    ['response', 'Response'],
  ] as const;
  const [imported, suggested] = [importQuery(), pairQuery(() => view)];
  const columns = $derived(imported.answer?.columns.map(({ name }) => name) ?? []);
  const isTable = $derived(suggested.answer?.isTable ?? false);
  let choice = $state<{ input: string; response: string; form: string } | null>(null);

  /** What a signal is mapped from: a column's name, or else an expression. */
  function sourceOf(name: string): string {
    const expression = view.status.mappings.find(({ signal }) => signal === name)?.expression;
    return columns.find((column) => columnReference(column) === expression) ?? expression ?? name;
  }

  const expressionOf = (source: string) => (columns.includes(source) ? columnReference(source) : source);

  function open() {
    const { input, response } = shown ?? suggested.answer ?? { input: columns[0], response: columns[1] };
    const form = Object.keys(FORMS).find((name) => name === view.status.modelFile) ?? 'second-order';
    choice = { input: sourceOf(input), response: sourceOf(response), form };
  }

  async function fit({ input, response, form }: NonNullable<typeof choice>) {
    choice = null;
    const mappings = isTable ? [] : [`map u = ${expressionOf(input)}`, `map y = ${expressionOf(response)}`];
    if ((await host.runAll([`model ${form}`, ...mappings, 'set estimator frequency', 'iterate 100'])) !== null) return;
    layout.showView('frequency');
    layout.showTable('parameters');
  }
</script>

<button class={look} disabled={suggested.answer === undefined} onclick={open}>{text}</button>{#if choice}
  <Dialog
    title="Fit a transfer function"
    width={440}
    cancel={() => (choice = null)}
    submit={() => choice && fit(choice)}
  >
    <div class="choices">
      {#each isTable ? [] : SIGNALS as [key, label] (key)}
        <label>
          {label}
          <select bind:value={choice[key]}>
            {#each new Set([...columns, choice[key]]) as name (name)}<option>{name}</option>{/each}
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
