<script lang="ts">
  import { freeStrip, responseStrips, switchedStrips } from '../../src-core/charts/strips.ts';
  import { isAdrift } from '../../src-core/protocol/estimates.ts';
  import type { CaseView } from '../../src-core/protocol/views.ts';
  import ChartTools from '../charts/ChartTools.svelte';
  import StripStack from '../charts/StripStack.svelte';
  import { caseViewport, type Tool, Viewport } from '../charts/viewport.svelte.ts';
  import Check from '../controls/Check.svelte';
  import Empty from '../controls/Empty.svelte';
  import Icon from '../controls/Icon.svelte';
  import { shownText } from '../controls/units.ts';
  import { comparison } from '../history/comparison.svelte.ts';
  import { host } from '../host/host.svelte.ts';
  import { Query } from '../host/query.svelte.ts';
  import { layout } from '../shell/layout.svelte.ts';
  import ChartComposer from './ChartComposer.svelte';
  import { placeAfterCut, windowsOnly } from '../../src-core/charts/windows-only.ts';
  import Menu from '../controls/Menu.svelte';

  const { view }: { view: CaseView } = $props();
  const SWITCHES = [
    ['controls', 'u', 'Controls'],
    ['residuals', 'res', 'Residuals'],
    ['windows', 'windows', 'Windows only'],
  ] as const;
  const RARER_SWITCHES = [
    ['states', 'States'],
    ['extras', 'Extras'],
  ] as const;
  const FILTER_SWITCHES = [['disturbance', 'Disturbances']] as const;
  const TRACES = [
    ['Model', '+', "The model's own response, from the inputs alone"],
    ['Filter', '-', "The filter's trace, one step ahead. It lies on the data for almost any model"],
  ] as const;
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

  const more = $derived([
    ...[...RARER_SWITCHES, ...(view.traits.filters ? FILTER_SWITCHES : [])].map(([setting, label]) => ({
      label,
      isChecked: view.plot[setting] && !isFree,
      run: () => host.run(`plot ${view.plot[setting] && !isFree ? '-' : '+'}${setting}`),
    })),
    null,
    { label: 'Any signals…', isDisabled: !measured, run: () => (isComposing = true) },
  ]);

  const isCut = $derived(view.plot.windows && !isFree && view.windows.length > 0);
  const whole = $derived(measured && { ...measured, title: view.status.title, windows: view.windows, strips });
  const figure = $derived(whole && isCut ? windowsOnly(whole) : whole);
  const cutViewport = new Viewport(() => (isCut ? figure : null));
  const viewport = $derived(isCut ? cutViewport : caseViewport);
  const placed = (sample: number | undefined) =>
    isCut && sample !== undefined ? placeAfterCut(sample, view.windows) : sample;
  const place = $derived.by(() => {
    const [first, last] = [placed(layout.place?.first), placed(layout.place?.last)];
    return layout.place && first !== undefined ? { ...layout.place, first, last: last ?? first } : null;
  });
</script>

<div class="bar">
  {#if isFree}
    <button onclick={() => host.run('plot')}><Icon name="left" />Back to the fit</button>
  {:else}
    {#each SWITCHES as [setting, word, label] (setting)}
      <label><Check checked={view.plot[setting]} on="plot +{word}" off="plot -{word}" />{label}</label>
    {/each}
  {/if}
  <Menu label="More" items={more} />
  {#if view.traits.filters && !isFree}
    <span class="segments" role="group" aria-label="Computed trace">
      {#each TRACES as [label, sign, hint] (label)}
        <button
          class="small"
          title={hint}
          aria-pressed={view.plot.unfiltered === (sign === '+')}
          onclick={() => host.run(`plot ${sign}unfiltered`)}
        >
          {label}
        </button>
      {/each}
    </span>
  {/if}
  {#if figure && strips.length > 0}
    <ChartTools bind:tool {viewport} {figure} name="fit" />
  {/if}
</div>

{#if figure && strips.length > 0}
  <StripStack
    strips={figure.strips}
    {viewport}
    tool={isCut && tool === 'window' ? 'zoom' : tool}
    windows={isCut ? undefined : view.windows}
    spanName={isCut ? 'window' : undefined}
    {place}
    failure={placed(computed?.failure?.sample)}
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

{#if computed?.failure}<p class="banner error"><Icon name="warning" />{shownText(computed.failure.message)}</p>{/if}
{#if view.plot.unfiltered && view.uncertainty && !isFree && isAdrift(view.figures)}
  <p class="banner plain">
    <span class="spacer">
      Alone, the model leaves the data. An unstable airplane's always does; otherwise it is wrong, or the gusts are
      strong.
    </span>
    <button class="small" onclick={() => host.run('plot -unfiltered')}>Show the filter's trace</button>
  </p>
{/if}
{#if comparison.overlay && !isFree}
  <p class="banner plain">
    <span class="spacer">
      {#if !comparison.overlay.computed}
        The fit of {comparison.overlay.label} cannot be computed with the present data.
      {:else if comparison.overlay.computed.responses.some(({ name }) => view.figures.some((own) => own.name === name))}
        The grey traces are the fit of {comparison.overlay.label}.
      {:else}
        The fit of {comparison.overlay.label} has none of these responses.
      {/if}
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
