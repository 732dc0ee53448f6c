<script lang="ts">
  import { controlStrips, responseStrips } from '../../src-core/charts/strips.ts';
  import { listed } from '../../src-core/names.ts';
  import type { CaseView } from '../../src-core/protocol/views.ts';
  import ChartTools from '../charts/ChartTools.svelte';
  import StripStack from '../charts/StripStack.svelte';
  import { Viewport, type Tool } from '../charts/viewport.svelte.ts';
  import Empty from '../controls/Empty.svelte';
  import { fixed, significant } from '../controls/figures.ts';
  import Icon from '../controls/Icon.svelte';
  import { host } from '../host/host.svelte.ts';
  import { nameOf } from '../host/paths.ts';
  import { fileAction } from '../shell/actions.ts';

  const { view }: { view: CaseView } = $props();
  const VALIDATE = fileAction('Validate on another file', 'validate');
  const viewport = new Viewport(() => host.validation?.measured);
  let tool = $state<Tool>('zoom');
</script>

{#if host.validation}
  {@const { file, measured, computed, figures, refitted } = host.validation}
  {@const strips = [
    ...responseStrips(computed.responses, measured, computed),
    ...controlStrips(view.drivingControls, measured),
  ]}
  <div class="bar">
    <strong title={file}>{nameOf(file)}</strong>
    <button class="quiet" onclick={VALIDATE.run}>{VALIDATE.label}</button>
    <ChartTools
      bind:tool
      {viewport}
      figure={{ ...measured, title: nameOf(file), windows: [], strips }}
      name="validation"
    />
  </div>
  <StripStack {strips} {viewport} {tool} failure={computed.failure?.sample} />
  {#if computed.failure}<p class="banner error"><Icon name="warning" />{computed.failure.message}</p>{/if}
  <table aria-label="Validation figures">
    <thead>
      <tr>
        <th style:width="150px">Prediction <span class="muted">(and fit)</span></th>
        {#each figures as { name } (name)}<th class="number">{name}</th>{/each}
      </tr>
    </thead>
    <tbody>
      {#each [['rms', 'Residual rms'], ['theil', "Theil's coefficient"]] as const as [key, label] (key)}
        {@const show = (value: number | null | undefined) => (key === 'rms' ? significant(value) : fixed(value, 3))}
        <tr>
          <td>{label}</td>
          {#each figures as item (item.name)}
            {@const fitted = view.figures.find(({ name }) => name === item.name)}
            <td class="number">{show(item[key])} <span class="muted">({show(fitted?.[key])})</span></td>
          {/each}
        </tr>
      {/each}
    </tbody>
  </table>
  <p class="muted clipped refitted" title={refitted.join(', ')}>
    Refitted for this file: {listed(refitted) || 'nothing'}.
  </p>
{:else}
  <Empty
    title="Predict another maneuver"
    text="The derivatives stay as they are, and only biases and initial conditions are fitted again. The status does not change."
  >
    <button class="primary" onclick={VALIDATE.run}>{VALIDATE.label}</button>
  </Empty>
{/if}

<style>
  table {
    border-top: 1px solid var(--edge);
  }

  .refitted {
    flex: none;
    padding: 2px 10px 5px;
  }
</style>
