<!-- Each sensor against what the others say that it should read. -->
<script lang="ts">
  import { isSameValue } from '../../src-core/base/same-value.ts';
  import { responseStrips } from '../../src-core/charts/strips.ts';
  import type { SensorFigures } from '../../src-core/protocol/results.ts';
  import type { CaseView } from '../../src-core/protocol/views.ts';
  import ChartTools from '../charts/ChartTools.svelte';
  import StripStack from '../charts/StripStack.svelte';
  import { type Tool, Viewport } from '../charts/viewport.svelte.ts';
  import Empty from '../controls/Empty.svelte';
  import { significant } from '../controls/figures.ts';
  import Icon from '../controls/Icon.svelte';
  import { host } from '../host/host.svelte.ts';
  import { shownAs, shownText } from '../controls/units.ts';

  const { view }: { view: CaseView } = $props();
  const ROWS = { scale: 'Scale', bias: 'Bias', lag: 'Lag, s' } as const;
  const { reconstruction } = $derived(host.results);
  const found = $derived(view.sensors);
  const isOutdated = $derived(found !== null && !isSameValue(found.mappings, view.status.mappings));
  const speed = $derived(shownAs('ft/s'));
  const viewport = new Viewport(() => reconstruction?.measured);
  let tool = $state<Tool>('zoom');
  const cells = (kind: string) =>
    Object.values(found?.figures ?? {}).map((figures) => figures[kind as keyof SensorFigures]);
</script>

{#if found}
  {@const { figures, remedies, wind, isApplied } = found}
  {@const measured = reconstruction?.measured}
  {@const strips =
    reconstruction && measured
      ? responseStrips(reconstruction.computed.responses, measured, reconstruction.computed)
      : []}
  <div class="bar">
    {#if !isApplied && !isOutdated && remedies.some(({ commands }) => commands.length > 0)}
      <button class="primary" disabled={host.isOccupied} onclick={() => host.run('calibrate +apply')}>
        Mend the data
      </button>
    {:else}<strong>{remedies.length === 0 ? 'The sensors agree' : isApplied ? 'Mended' : 'Checked'}</strong>{/if}
    <span class="muted clipped">
      {#if wind}Wind, {speed.unit}: {significant(wind.north.value * speed.factor, 3)} north, {significant(
          wind.east.value * speed.factor,
          3,
        )} east.{/if}
      {#if isOutdated}The mappings have changed since this check.{:else if measured}The computed traces are the
        kinematics alone, without gusts.{/if}
    </span>
    {#if measured}
      <ChartTools
        bind:tool
        {viewport}
        figure={{ ...measured, title: view.status.title, windows: [], strips }}
        name="sensors"
      />
    {:else}
      <span class="spacer"></span>
      <button
        title="It also draws the sensors against each other"
        disabled={host.isOccupied}
        onclick={() => host.run('calibrate')}
      >
        Check again
      </button>
    {/if}
  </div>
  {#if measured}<StripStack {strips} {viewport} {tool} />{/if}
  <div class="found">
    <ul aria-label="Faults of the sensors">
      {#each remedies as { message, commands } (message)}
        <li title={commands.join('\n')}><Icon name={isApplied ? 'check' : 'warning'} />{shownText(message)}</li>
      {/each}
    </ul>
    <table aria-label="Calibration">
      <thead>
        <tr>
          <th style:width="56px"><span class="unseen">Figure</span></th>
          {#each Object.keys(figures) as name (name)}<th class="number">{name}</th>{/each}
        </tr>
      </thead>
      <tbody>
        {#each Object.entries(ROWS) as [kind, label] (kind)}
          <tr>
            <td>{label}</td>
            {#each cells(kind) as cell, index (index)}
              <td class="number" title={cell && `${significant(cell.value, 4)} ± ${significant(cell.bound, 2)}`}>
                {cell && Number(cell.value.toFixed(3))}
              </td>
            {/each}
          </tr>
        {/each}
      </tbody>
    </table>
  </div>
{:else}
  <Empty
    title="Do the sensors agree with each other?"
    text="Kinematics alone show a reversed sign, a wrong unit, a bias, a vane's factor or a late signal. No mass or derivative is needed."
  >
    <button class="primary" disabled={!host.measured || host.isOccupied} onclick={() => host.run('calibrate')}>
      Check the sensors
    </button>
  </Empty>
{/if}

<style>
  .found {
    flex: none;
    max-height: 40%;
    overflow: auto;
    border-top: 1px solid var(--edge);
  }

  ul {
    display: flex;
    flex-wrap: wrap;
    gap: 0 16px;
    padding: 3px 10px;
  }

  li {
    display: flex;
    gap: 4px;
  }
</style>
