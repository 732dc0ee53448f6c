<!-- The right-hand end of the bar above a stack of charts. -->
<script lang="ts">
  import { inShownUnits } from '../../src-core/charts/strips.ts';
  import { unitChoice } from '../controls/units.ts';
  import type { Figure } from '../../src-core/charts/figure.ts';
  import { stripChartSvg } from '../../src-core/charts/strip-chart-svg.ts';
  import IconButton from '../controls/IconButton.svelte';
  import Menu from '../controls/Menu.svelte';
  import { host } from '../host/host.svelte.ts';
  import { exportPng, exportSvg } from './export.ts';
  import type { Tool, Viewport } from './viewport.svelte.ts';

  interface Props {
    tool: Tool;
    viewport: Viewport;
    figure: Figure;
    /** Of an exported file. */
    name: string;
  }

  let { tool = $bindable(), viewport, figure, name }: Props = $props();

  const TOOLS: readonly [Tool, string, string][] = [
    ['zoom', 'Zoom', 'Drag over the charts to zoom in; the wheel zooms too'],
    ['pan', 'Pan', 'Drag to move along the record; Shift and a drag always does'],
    ['window', 'Window', 'Drag over the part of the record that the fit should use'],
  ];
  const svg = () => stripChartSvg({ ...figure, strips: inShownUnits(figure.strips, unitChoice()) }, viewport.visible);
  const EXPORTS = [
    { label: 'PNG image', run: () => host.attempt(exportPng(name, svg())) },
    { label: 'SVG drawing', run: () => exportSvg(name, svg()) },
  ];
</script>

<span class="row tools">
  <span class="segments" role="group" aria-label="What a drag does">
    {#each TOOLS as [id, label, hint] (id)}
      {#if id !== 'window' || figure.windows.length > 0}
        <button aria-pressed={tool === id} title={hint} onclick={() => (tool = id)}>{label}</button>
      {/if}
    {/each}
  </span>
  <IconButton
    icon="whole"
    label="Show the whole record"
    disabled={!viewport.isZoomed}
    onclick={() => viewport.show(null)}
  />
  <Menu label="Save image" items={EXPORTS} />
</span>

<style>
  .tools {
    flex: none;
    margin-left: auto;
  }
</style>
