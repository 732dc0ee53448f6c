<!-- Chooses a pair of signals, and shows their frequency response. -->
<script lang="ts">
  import { quoteWord } from '../../src-core/base/words.ts';
  import type { CaseView } from '../../src-core/protocol/views.ts';
  import Empty from '../controls/Empty.svelte';
  import { significant } from '../controls/figures.ts';
  import { runFromControl } from '../controls/refusal.svelte.ts';
  import { importQuery } from '../data/import-query.ts';
  import { chooseCaseFile } from '../dialogs/questions.svelte.ts';
  import { host } from '../host/host.svelte.ts';
  import { Query } from '../host/query.svelte.ts';
  import BodeCharts from './BodeCharts.svelte';
  import { pairQuery } from './pair-query.ts';
  import TransferFunctionOffer from './TransferFunctionOffer.svelte';
  import SeriesKey from '../charts/SeriesKey.svelte';
  import { theme } from '../shell/theme.svelte.ts';

  const { view }: { view: CaseView } = $props();
  const imported = importQuery();
  const namesOf = (items: readonly { name: string }[] = []) => items.map(({ name }) => name);
  const names = $derived([...new Set([...namesOf(host.measured?.signals), ...namesOf(imported.answer?.columns)])]);
  let chosen = $state<{ response?: string; input?: string }>({});
  $effect(() => {
    const { response, input } = host.results.bode ?? {};
    if (response) chosen = { response, input };
  });
  const suggested = pairQuery(() => view);
  const isTable = $derived(suggested.answer?.isTable ?? false);
  const known = (name: string | undefined) => (isTable ? undefined : names.find((each) => each === name));
  const input = $derived(known(chosen.input) ?? suggested.answer?.input);
  const response = $derived(known(chosen.response) ?? suggested.answer?.response);
  const query = new Query(
    () => [response, input, view.status, host.measured] as const,
    async ([response, input]) => (response && input ? host.call('frequencyResponse', response, input) : undefined),
  );
  const { band, reference } = $derived(view.status.options);

  async function save() {
    const file = await chooseCaseFile({
      kind: 'save',
      title: 'Save as SVG, CSV, JSON or MAT',
      suggestedName: 'bode.svg',
    });
    if (file && response && input)
      await host.run(`bode ${quoteWord(response)} ${quoteWord(input)} file=${quoteWord(file)}`);
  }
</script>

{#snippet choice(
  label: string,
  value: string | undefined,
  choices: readonly string[],
  choose: (name: string, select: HTMLSelectElement) => unknown,
)}
  <label>
    <span class="muted">{label}</span>
    <select aria-label={label} {value} onchange={({ currentTarget }) => choose(currentTarget.value, currentTarget)}>
      {#each choices as name (name)}<option>{name}</option>{/each}
    </select>
  </label>
{/snippet}

<div class="bar">
  {#if !isTable}
    {@render choice('Response', response, names, (name) => (chosen = { response: name, input }))}
    {@render choice('Input', input, names, (name) => (chosen = { response, input: name }))}
    <span title="The column that was injected into a closed loop">
      {@render choice('Reference', reference, [...new Set(['none', reference, ...names])], (name, select) =>
        runFromControl(select, `set reference ${quoteWord(name)}`, () => (select.value = reference)),
      )}
    </span>
  {/if}
  {#if band !== 'auto'}<button class="quiet" onclick={() => host.run('set band auto')}>Automatic band</button>{/if}
  {#if !view.traits.matchesSpectra && query.answer?.model}
    <button onclick={() => host.runAll(['set estimator frequency', 'iterate 100'])}>Fit in this band</button>
  {/if}
  <span class="spacer"></span>
  {#if response && input}
    <TransferFunctionOffer {view} class="quiet" text="Transfer function…" shown={{ response, input }} />
  {/if}
  <button class="quiet" disabled={!query.answer} onclick={save}>Save…</button>
</div>
{#if query.answer}
  {@const { model } = query.answer}
  <p class="row key">
    <SeriesKey color={theme.charts.measured} /><span class="muted">measured, ±2 bounds</span>
    {#if model}
      <SeriesKey isDashed color={theme.charts.computed} /><span class="muted">model</span>
      <span class="spacer" data-transfer-function>{model.transferFunction}</span>
      <span class="muted" title="The weighted error of gain and phase. Under 100 is acceptable, and under 50 close">
        Weighted error {significant(model.cost, 3)}
      </span>
    {/if}
  </p>
  <BodeCharts found={query.answer} />
{:else if query.error || suggested.answer === null}
  <Empty title="No frequency response" text={query.error ?? 'Read a record with an input and a response.'} />
{/if}

<style>
  .key {
    flex: none;
    padding: 4px 10px 0;
    font-size: 12px;
  }

  label,
  .key {
    white-space: nowrap;
  }

  [data-transfer-function] {
    white-space: normal;
  }

  select {
    max-width: 130px;
  }
</style>
