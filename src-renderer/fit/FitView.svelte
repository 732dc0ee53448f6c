<script lang="ts">
  import { freeStrip, responseStrips, switchedStrips } from '../../src-core/charts/strips.ts';
  import type { CaseView } from '../../src-core/protocol/views.ts';
  import ChartTools from '../charts/ChartTools.svelte';
  import StripStack from '../charts/StripStack.svelte';
  import { caseViewport, type Tool } from '../charts/viewport.svelte.ts';
  import Check from '../controls/Check.svelte';
  import Empty from '../controls/Empty.svelte';
  import Icon from '../controls/Icon.svelte';
  import { comparison } from '../history/comparison.svelte.ts';
  import { host } from '../host/host.svelte.ts';
  import { Query } from '../host/query.svelte.ts';
  import { layout } from '../shell/layout.svelte.ts';
  import ChartComposer from './ChartComposer.svelte';

  const { view }: { view: CaseView } = $props();
  const SWITCHES = [
    ['controls', 'u', 'Controls'],
    ['residuals', 'res', 'Residuals'],
    ['states', 'states', 'States'],
    ['extras', 'extras', 'Extras'],
  ] as const;
  const FILTER_SWITCHES = [
    ['unfiltered', 'unfiltered', 'Unfiltered'],
    ['disturbance', 'disturbance', 'Disturbance'],
  ] as const;
  const switches = $derived([
    ...SWITCHES,
    ...(view.status.options.estimator === 'filter-error' ? FILTER_SWITCHES : []),
  ]);
  let tool = $state<Tool>('zoom');
  let isComposing = $state(false);
  const { measured, computed } = $derived(host);
  const isFree = $derived(view.plot.charts.length > 0);
  const chartsKey = $derived(JSON.stringify(view.plot.charts));

  const free = new Query(
    () => [chartsKey, measured, isFree && computed],
    () => Promise.all(view.plot.charts.map((names) => Promise.all(names.map((name) => host.call('signal', name))))),
  );

  const strips = $derived.by(() => {
    if (!measured) return [];
    if (isFree) return (free.answer ?? []).map(freeStrip);
    const active =
      computed?.responses ?? view.model.responses.filter((_, index) => view.status.responses[index].active);
    if (active.length === 0) return [];
    return [
      ...responseStrips(active, measured, computed, comparison.overlay, view.plot.unfiltered),
      ...switchedStrips(view, measured, computed),
    ];
  });
</script>

<div class="bar">
  {#if isFree}
    <button onclick={() => host.run('plot')}><Icon name="left" />Back to the fit</button>
  {:else}
    {#each switches as [setting, word, label] (setting)}
      <label><Check checked={view.plot[setting]} on="plot +{word}" off="plot -{word}" />{label}</label>
    {/each}
  {/if}
  <button class="quiet" disabled={!measured} onclick={() => (isComposing = true)}>Any signals…</button>
  {#if measured && strips.length > 0}
    {@const figure = { ...measured, title: view.status.title, windows: view.windows, strips }}
    <ChartTools bind:tool viewport={caseViewport} {figure} name="fit" />
  {/if}
</div>

{#if strips.length > 0}
  <StripStack
    {strips}
    viewport={caseViewport}
    {tool}
    windows={view.windows}
    place={layout.place}
    failure={computed?.failure?.sample}
  />
{:else if !measured}
  <Empty title="No data" text="This case has no measured time history yet.">
    <button class="primary" onclick={() => layout.showView('import')}>Read data</button>
  </Empty>
{:else if !isFree}
  <Empty title="Nothing to fit yet" text="Choose the responses that the model should match.">
    <button class="primary" onclick={() => layout.showTable('setup')}>Set up the fit</button>
  </Empty>
{:else if free.error}
  <Empty title="These charts cannot be drawn" text={free.error} />
{/if}

{#if computed?.failure}<p class="banner error"><Icon name="warning" />{computed.failure.message}</p>{/if}
{#if comparison.overlay && !isFree}
  <p class="banner plain">
    <span class="spacer">
      {comparison.overlay.computed
        ? `The grey traces are the fit of ${comparison.overlay.label}.`
        : `The fit of ${comparison.overlay.label} cannot be computed with the present data.`}
    </span>
    <button class="small" onclick={() => comparison.choose(null)}>Stop comparing</button>
  </p>
{/if}
{#if isComposing}<ChartComposer shown={view.plot.charts} close={() => (isComposing = false)} />{/if}

<style>
  label {
    margin-right: 5px;
  }
</style>
