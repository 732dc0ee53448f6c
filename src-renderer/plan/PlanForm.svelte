<!-- Puts a `design` command together. It starts from the plan that is shown, however that was asked for. -->
<script lang="ts">
  import { parseNumber } from '../../src-core/base/numbers.ts';
  import { designCommand, type PlanQuestion, type Shape, SHAPES } from '../../src-core/protocol/plan.ts';
  import type { CaseView } from '../../src-core/protocol/views.ts';
  import { editable, prettyUnit } from '../controls/figures.ts';
  import { inModelUnit, shownAs } from '../controls/units.ts';
  import { host } from '../host/host.svelte.ts';

  const { view }: { view: CaseView } = $props();
  const SHAPE_LABELS: Record<Shape, string> = {
    doublet: 'Doublet',
    '3211': '3-2-1-1',
    sweep: 'Sweep',
    multisine: 'Multisine',
    best: 'Best steps',
  };
  const driving = $derived(
    view.drivingControls.length > 0 ? view.drivingControls : view.model.controls.map(({ name }) => name),
  );
  const responses = $derived(view.model.responses.filter((_, i) => view.status.responses[i].active));
  let edited = $state.raw<PlanQuestion | null>(null);
  const question = $derived(edited ?? { shape: '3211' as const, controls: driving, keys: {} });
  $effect(() => {
    if (host.results.plan) edited = host.results.plan.question;
  });
  const offered = $derived(
    view.model.controls.filter(({ name }) => driving.includes(name) || question.controls.includes(name)),
  );
  const chosen = $derived(offered.map(({ name }) => name).filter((name) => question.controls.includes(name)));
  const controlUnits = $derived([...new Set(offered.map(({ unit }) => unit))]);

  function toggle(name: string) {
    edited = {
      ...question,
      controls: chosen.includes(name) ? chosen.filter((each) => each !== name) : [...chosen, name],
    };
  }

  function setKey(key: string, text: string) {
    const others = Object.entries(question.keys).filter(([name]) => name !== key);
    edited = { ...question, keys: Object.fromEntries(text === '' ? others : [...others, [key, text]]) };
  }

  function design() {
    const isLeftOut = (key: string) => view.status.responses.some(({ name, active }) => name === key && !active);
    const keys = Object.fromEntries(Object.entries(question.keys).filter(([key]) => !isLeftOut(key)));
    return host.run(designCommand({ ...question, controls: chosen, keys }));
  }
</script>

{#snippet field(key: string, label: string, placeholder: string, modelUnit: string)}
  {@const { unit, factor } = shownAs(modelUnit)}
  {@const text = new Map(Object.entries(question.keys)).get(key) ?? ''}
  {@const value = parseNumber(text)}
  <input
    type="text"
    aria-label={label}
    {placeholder}
    value={value === undefined ? text : editable(value * factor)}
    onchange={({ currentTarget }) => setKey(key, inModelUnit(currentTarget.value.trim(), factor))}
  />
  <span class="muted">{prettyUnit(unit)}</span>
{/snippet}

<div class="bar">
  <select
    aria-label="Shape"
    value={question.shape}
    onchange={({ currentTarget }) => (edited = { ...question, shape: SHAPES[currentTarget.selectedIndex] })}
  >
    {#each SHAPES as name (name)}<option value={name}>{SHAPE_LABELS[name]}</option>{/each}
  </select>
  {#each offered as { name } (name)}
    <label><input type="checkbox" checked={chosen.includes(name)} onchange={() => toggle(name)} />{name}</label>
  {/each}
  <label>Length {@render field('seconds', 'Seconds', 'auto', 's')}</label>
  <label>
    Amplitude {@render field('amplitude', 'Amplitude', '1', controlUnits.length === 1 ? controlUnits[0] : '')}
  </label>
  <button class="primary" disabled={chosen.length === 0 || host.isOccupied} onclick={design}>Design</button>
</div>
<div class="bar">
  <span class="muted" title="The largest excursion from trim that each response may make">Limits:</span>
  {#each responses as { name, unit } (name)}
    <label>{name} {@render field(name, `Limit of ${name}`, 'none', unit)}</label>
  {/each}
</div>

<style>
  input[type='text'] {
    width: 44px;
  }

  label {
    gap: 4px;
    margin-right: 6px;
  }
</style>
