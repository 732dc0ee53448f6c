<!-- Puts a `design` command together. -->
<script lang="ts">
  import { quoteWord } from '../../src-core/base/words.ts';
  import { SHAPES } from '../../src-core/protocol/plan.ts';
  import type { CaseView } from '../../src-core/protocol/views.ts';
  import { host } from '../host/host.svelte.ts';

  const { view }: { view: CaseView } = $props();
  const controls = $derived(
    view.drivingControls.length > 0 ? view.drivingControls : view.model.controls.map(({ name }) => name),
  );
  const responses = $derived(view.status.responses.filter(({ active }) => active).map(({ name }) => name));
  let shape = $state('best');
  let leftOut = $state<Record<string, boolean>>({});
  let values = $state<Record<string, string>>({});
  const chosen = $derived(controls.filter((name) => !leftOut[name]));

  function design() {
    const pairs = ['seconds', 'amplitude', ...responses]
      .filter((key) => values[key]?.trim())
      .map((key) => `${key}=${quoteWord(values[key].trim())}`);
    return host.run(['design', shape, ...chosen, ...pairs].join(' '));
  }
</script>

{#snippet field(key: string, label: string, placeholder: string)}
  <label>{key} <input type="text" aria-label={label} {placeholder} bind:value={values[key]} /></label>
{/snippet}

<div class="bar">
  <select aria-label="Shape" bind:value={shape}>
    {#each SHAPES as name (name)}<option>{name}</option>{/each}
  </select>
  {#each controls as name (name)}
    <label>
      <input type="checkbox" checked={!leftOut[name]} onchange={() => (leftOut[name] = !leftOut[name])} />{name}
    </label>
  {/each}
  {@render field('seconds', 'Seconds', 'auto')}
  {@render field('amplitude', 'Amplitude', '1')}
  <button class="primary" disabled={chosen.length === 0 || host.isBusy} onclick={design}>Design</button>
</div>
<div class="bar">
  <span class="muted">Largest excursions:</span>
  {#each responses as name (name)}{@render field(name, `Limit of ${name}`, 'none')}{/each}
</div>

<style>
  input[type='text'] {
    width: 52px;
  }

  label {
    margin-right: 6px;
  }
</style>
