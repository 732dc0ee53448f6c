<script lang="ts">
  import { controlStrips, responseStrips } from '../../src-core/charts/strips.ts';
  import type { ResponseFigures } from '../../src-core/estimators/results.ts';
  import { counted } from '../../src-core/base/wording.ts';
  import { predictedResponses } from '../../src-core/protocol/results.ts';
  import type { CaseView } from '../../src-core/protocol/views.ts';
  import ChartTools from '../charts/ChartTools.svelte';
  import StripStack from '../charts/StripStack.svelte';
  import { Viewport, type Tool } from '../charts/viewport.svelte.ts';
  import Empty from '../controls/Empty.svelte';
  import { fixed, significant } from '../controls/figures.ts';
  import Icon from '../controls/Icon.svelte';
  import { shownText, shownValue } from '../controls/units.ts';
  import { host } from '../host/host.svelte.ts';
  import { nameOf } from '../../src-core/base/file-names.ts';
  import { fileAction } from '../shell/actions.ts';
  import { validationChoice } from './validation-choice.svelte.ts';

  const { view }: { view: CaseView } = $props();
  const VALIDATE = fileAction('Validate on another file', 'validate');
  const viewport = new Viewport(() => host.results.validation?.measured);
  let tool = $state<Tool>('zoom');
  const fittedRms = (response: string) => view.figures.find(({ name }) => name === response)?.rms;
  const { validation, predictions } = $derived(host.results);

  async function showWindows() {
    if (predictions || (await host.run('validate +windows')) === null) validationChoice.kind = 'windows';
  }

  function showFile() {
    if (validation) validationChoice.kind = 'file';
    else VALIDATE.run();
  }
</script>

{#snippet line(label: string, figures: readonly ResponseFigures[], show: (item: ResponseFigures) => string)}
  <tr>
    <td>{label}</td>
    {#each figures as item (item.name)}<td class="number">{show(item)}</td>{/each}
  </tr>
{/snippet}

{#snippet kinds(isOfFile: boolean)}
  <span class="segments" role="group" aria-label="What is validated">
    <button class="small" title={VALIDATE.label} aria-pressed={isOfFile} onclick={showFile}>File</button>
    <button
      class="small"
      title="Predict each window from the others"
      aria-pressed={!isOfFile}
      disabled={!predictions && host.isOccupied}
      onclick={showWindows}
    >
      Windows
    </button>
  </span>
{/snippet}

{#if validation && (validationChoice.kind === 'file' || !predictions)}
  {@const { file, measured, computed, refitted } = validation}
  {@const { figures } = computed}
  {@const strips = [
    ...responseStrips(computed.responses, measured, computed),
    ...controlStrips(view.drivingControls, measured),
  ]}
  <div class="bar">
    {#if view.windows.length > 1}{@render kinds(true)}{/if}
    <strong class="clipped" title={file}>{nameOf(file)}</strong>
    <span class="muted" title={refitted.join(', ')}>{counted(refitted.length, 'offset')} refitted</span>
    <button class="quiet" onclick={VALIDATE.run}>Another file…</button>
    <ChartTools
      bind:tool
      {viewport}
      figure={{ ...measured, title: nameOf(file), windows: [], strips }}
      name="validation"
    />
  </div>
  <StripStack {strips} {viewport} {tool} failure={computed.failure?.sample} />
  {#if computed.failure}<p class="banner error"><Icon name="warning" />{shownText(computed.failure.message)}</p>{/if}
  <table aria-label="Validation figures">
    <thead>
      <tr>
        <th style:width="170px">Response</th>
        {#each figures as { name } (name)}<th class="number">{name}</th>{/each}
      </tr>
    </thead>
    <tbody>
      {@render line('Residual rms', figures, ({ name, rms }) => significant(shownValue('responses', name, rms)))}
      {@render line('Residual rms of the fit', figures, ({ name }) =>
        significant(shownValue('responses', name, fittedRms(name))),
      )}
      {@render line("Theil's coefficient", figures, ({ theil }) => fixed(theil, 3))}
    </tbody>
  </table>
{:else if predictions}
  {@const names = predictedResponses(predictions)}
  <div class="bar">
    {@render kinds(false)}
    <strong class="spacer">R² of each window, computed from a fit to the others</strong>
  </div>
  <div class="scrolling">
    <table aria-label="Predictions">
      <thead>
        <tr>
          <th>Window</th>{#each names as name (name)}<th class="number">{name}</th>{/each}
        </tr>
      </thead>
      <tbody>
        {#each predictions as { window, rSquared } (window)}
          <tr>
            <td>{window}</td>{#each names as name (name)}<td class="number">{fixed(rSquared[name], 3)}</td>{/each}
          </tr>
        {/each}
      </tbody>
    </table>
    <p class="note">
      1 is a perfect match. A response that hardly moves in a window scores low there, whatever the model.
    </p>
  </div>
{:else}
  <Empty
    title="Try the model on another maneuver"
    text="The derivatives stay as they are, and only biases and initial conditions are fitted again. The status does not change."
  >
    <button class="primary" onclick={VALIDATE.run}>{VALIDATE.label}</button>
    {#if view.windows.length > 1}<button onclick={showWindows}> Predict each window from the others </button>{/if}
  </Empty>
{/if}

<style>
  table:not(.scrolling *) {
    border-top: 1px solid var(--edge);
  }
</style>
