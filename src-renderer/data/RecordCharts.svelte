<!-- The whole record, from which maneuvers are picked: the chosen columns, then the model's signals. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import { traceStrip } from '../../src-core/charts/strips.ts';
  import type { CaseView } from '../../src-core/protocol/views.ts';
  import type { MeasuredView } from '../../src-core/protocol/traces.ts';
  import ChartTools from '../charts/ChartTools.svelte';
  import StripStack from '../charts/StripStack.svelte';
  import { caseViewport, type Tool } from '../charts/viewport.svelte.ts';
  import Empty from '../controls/Empty.svelte';
  import { host } from '../host/host.svelte.ts';
  import { Query } from '../host/query.svelte.ts';

  interface Props {
    view: CaseView;
    measured: MeasuredView;
    columns: readonly string[];
    /** What the bar starts with. */
    children: Snippet;
  }

  const { view, measured, columns, children }: Props = $props();
  let tool = $state<Tool>('window');
  const traces = new Query(
    () => columns,
    (names) => Promise.all(names.map((name) => host.call('column', name))),
  );
  // A maneuver shows best in the controls.
  const signals = $derived(
    measured.signals.toSorted((a, b) => Number(b.kind === 'control') - Number(a.kind === 'control')),
  );
  const strips = $derived([
    ...(traces.answer ?? []).map((trace) => traceStrip(trace)),
    ...signals.map((signal) => traceStrip(signal, 'measured')),
  ]);
  const figure = $derived({ ...measured, title: view.status.title, windows: view.windows, strips });
</script>

<div class="bar">
  {@render children()}
  {#if strips.length > 0}<ChartTools bind:tool viewport={caseViewport} {figure} name="data" />{/if}
</div>
{#if strips.length > 0}
  <StripStack {strips} viewport={caseViewport} {tool} windows={view.windows} />
{:else if columns.length === 0}
  <Empty title="Nothing to chart yet" text="Map columns to the model's signals, or tick some under Columns." />
{/if}
