<script lang="ts">
  import { paddedRange } from '../../src-core/charts/scale.ts';
  import type { CaseView } from '../../src-core/protocol/views.ts';
  import XyChart from '../charts/XyChart.svelte';
  import Empty from '../controls/Empty.svelte';
  import { fixed, significant } from '../controls/figures.ts';
  import Icon from '../controls/Icon.svelte';
  import { shownText } from '../controls/units.ts';
  import { host } from '../host/host.svelte.ts';
  import { Query } from '../host/query.svelte.ts';
  import { fileAction } from '../shell/actions.ts';
  import { layout } from '../shell/layout.svelte.ts';
  import { theme } from '../shell/theme.svelte.ts';

  const { view }: { view: CaseView } = $props();
  const trim = $derived(host.results.trim);
  /** 0 is the trim. */
  const window = $derived(layout.modesWindow <= view.status.windows.length ? layout.modesWindow || Number(!trim) : 1);
  const exporting = $derived(
    fileAction('Export state-space matrices', window ? `modes window=${window}` : 'modes', 'state-space.mat'),
  );
  const query = new Query(
    () => ({ status: view.status, window, trim }),
    ({ window }) => host.call('modes', window),
  );
  const modes = $derived(query.answer?.modes ?? []);
  const x = $derived({ range: paddedRange([modes.map(({ real }) => real), [0]], 0.2), label: 'real part, 1/s' });
  const y = $derived({
    range: paddedRange([modes.flatMap(({ imaginary }) => [imaginary, -imaginary])], 0.15),
    label: 'imaginary part, rad/s',
  });
</script>

<div class="bar">
  <label class="muted spacer">
    Linearized at the mean condition of window
    <select bind:value={() => window, (number) => (layout.modesWindow = number)}>
      {#if trim}<option value={0}>none: at the trim</option>{/if}
      {#each view.status.windows.keys() as index (index)}<option value={index + 1}>{index + 1}</option>{/each}
    </select>
  </label>
  <button disabled={modes.length === 0} onclick={() => exporting.run()}>{exporting.label}</button>
</div>
{#if modes.length > 0}
  <table aria-label="Modes">
    <thead>
      <tr>
        <th>Mode</th>
        <th class="number" style:width="20%">Eigenvalue, 1/s</th>
        <th class="number" style:width="14%">Frequency, rad/s</th>
        <th class="number" style:width="12%">Damping</th>
        <th class="number" style:width="10%">Period, s</th>
        <th class="number" style:width="11%">To half, s</th>
        <th class="number" style:width="13%">To double, s</th>
      </tr>
    </thead>
    <tbody>
      {#each modes as mode, index (index)}
        <tr>
          <th scope="row">
            {mode.name ?? `mode ${index + 1}`}
            {#if mode.timeToDouble !== null}<span class="badge warning">unstable</span>{/if}
          </th>
          <td class="number">
            {significant(mode.real, 4)}{mode.imaginary === 0 ? '' : ` ± ${significant(Math.abs(mode.imaginary), 4)}i`}
          </td>
          <td class="number">{significant(mode.naturalFrequency, 4)}</td>
          <td class="number">{fixed(mode.damping, 3)}</td>
          {#each [mode.period, mode.timeToHalf, mode.timeToDouble] as seconds, column (column)}
            <td class="number">{significant(seconds)}</td>
          {/each}
        </tr>
      {/each}
    </tbody>
  </table>
  {#if query.answer?.handling}<p class="note">{query.answer.handling.join(' ')}</p>{/if}
  {#each query.answer?.caveats ?? [] as caveat (caveat)}<p class="banner">
      <Icon name="warning" />{shownText(caveat)}
    </p>{/each}
  <div class="plane">
    <XyChart label="Eigenvalues in the complex plane" {x} {y}>
      {#snippet children(xOf, yOf)}
        <path class="boundary" d="M{xOf(0)} {yOf(y.range.min)}V{yOf(y.range.max)}" />
        {#each modes as { name, real, imaginary }, index (index)}
          {#each [imaginary, -imaginary] as part, sign (sign)}
            <path d="M{xOf(real) - 4} {yOf(part) - 4}l8 8m0-8l-8 8" stroke={theme.charts.measured} stroke-width="2" />
          {/each}
          <!-- Slow roots lie close together, so neighbours are named on opposite sides. -->
          <text x={xOf(real)} y={yOf(Math.abs(imaginary)) + (index % 2 ? 17 : -9)}>{name ?? index + 1}</text>
        {/each}
      {/snippet}
    </XyChart>
  </div>
{:else if query.answer || query.error}
  <Empty title="No modes" text={shownText(query.error ?? 'A model has modes only where it has active states.')} />
{/if}

<style>
  .plane {
    display: flex;
    flex: 1;
    padding: 10px 0 4px;
    border-top: 1px solid var(--line);
  }

  .boundary {
    stroke: var(--muted);
    stroke-dasharray: 3 3;
  }

  text {
    fill: var(--ink);
    stroke: var(--panel);
    stroke-width: 4;
    paint-order: stroke;
    font-size: 11.5px;
    text-anchor: middle;
  }
</style>
