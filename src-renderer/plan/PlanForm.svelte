<!-- Puts a `design` command together. -->
<script lang="ts">
  import { parseNumber } from '../../src-core/base/numbers.ts';
  import { designCommand, type PlanQuestion, type Shape, SHAPES } from '../../src-core/protocol/plan.ts';
  import type { CaseView } from '../../src-core/protocol/views.ts';
  import { editable, prettyUnit } from '../controls/figures.ts';
  import { runFromControl } from '../controls/refusal.svelte.ts';
  import { inModelUnit, shownAs } from '../controls/units.ts';
  import { host } from '../host/host.svelte.ts';
  import { planForms, usualControls } from './form.svelte.ts';

  type List = 'keys' | 'limits';

  const { view, question }: { view: CaseView; question: PlanQuestion } = $props();
  const SHAPE_LABELS: Record<Shape, string> = {
    doublet: 'Doublet',
    '3211': '3-2-1-1',
    sweep: 'Sweep',
    multisine: 'Multisine',
    best: 'Best steps',
  };
  const responses = $derived(view.model.responses.filter((_, i) => view.status.responses[i].active));
  const offered = $derived(
    view.model.controls.filter(({ name }) => usualControls(view).includes(name) || question.controls.includes(name)),
  );
  const controlUnits = $derived([
    ...new Set(offered.filter(({ name }) => question.controls.includes(name)).map(({ unit }) => unit)),
  ]);
  const amplitudeUnit = $derived(controlUnits.length === 1 ? controlUnits[0] : '');
  const change = (changes: Partial<PlanQuestion>) => planForms.keep(view, { ...question, ...changes });

  function toggle(control: string) {
    const isChosen = (name: string) => question.controls.includes(name) !== (name === control);
    change({ controls: offered.map(({ name }) => name).filter(isChosen) });
  }

  function positiveOf(text: string): number | undefined {
    const value = parseNumber(text);
    return value !== undefined && value > 0 ? value : undefined;
  }

  /** What `design` will refuse is kept as it was typed, since the refusal quotes it. */
  function enter(list: List, key: string, typed: string, factor: number) {
    const text = positiveOf(typed) === undefined ? typed : inModelUnit(typed, factor);
    const others = Object.entries(question[list]).filter(([name]) => name !== key);
    change({ [list]: Object.fromEntries(text === '' ? others : [...others, [key, text]]) });
  }
</script>

{#snippet field(list: List, key: string, label: string, placeholder: string, modelUnit: string)}
  {@const { unit, factor } = shownAs(modelUnit)}
  {@const text = new Map(Object.entries(question[list])).get(key) ?? ''}
  {@const value = positiveOf(text)}
  <input
    type="text"
    aria-label={label}
    aria-invalid={text !== '' && value === undefined}
    {placeholder}
    value={value === undefined ? text : editable(value * factor)}
    onchange={({ currentTarget }) => enter(list, key, currentTarget.value.trim(), factor)}
  />
  <span class="muted">{prettyUnit(unit)}</span>
{/snippet}

<div class="bar">
  <select
    aria-label="Shape"
    value={question.shape}
    onchange={({ currentTarget }) => change({ shape: SHAPES[currentTarget.selectedIndex] })}
  >
    {#each SHAPES as name (name)}<option value={name}>{SHAPE_LABELS[name]}</option>{/each}
  </select>
  {#each offered as { name } (name)}
    <label>
      <input type="checkbox" checked={question.controls.includes(name)} onchange={() => toggle(name)} />{name}
    </label>
  {/each}
  <label>Length {@render field('keys', 'seconds', 'Seconds', 'auto', 's')}</label>
  <label>
    Amplitude {@render field(
      'keys',
      'amplitude',
      'Amplitude',
      editable(shownAs(amplitudeUnit).factor, 3),
      amplitudeUnit,
    )}
  </label>
  <!-- These two come only from a typed command, and must not act unseen. -->
  {#if 'step' in question.keys}<label>Step {@render field('keys', 'step', 'Step time', 'auto', 's')}</label>{/if}
  {#if 'rate' in question.keys}<label>
      Sampled at {@render field('keys', 'rate', 'Sample rate', 'auto', 'Hz')}
    </label>{/if}
  <button
    class="primary"
    disabled={question.controls.length === 0 || host.isOccupied}
    onclick={({ currentTarget }) => runFromControl(currentTarget, designCommand(question))}
  >
    Design
  </button>
</div>
<div class="bar">
  <span class="muted" title="The largest excursion from trim that each response may make">Limits:</span>
  {#each responses as { name, unit } (name)}
    <label>{name} {@render field('limits', name, `Limit of ${name}`, 'none', unit)}</label>
  {/each}
</div>

<style>
  input[type='text'] {
    width: 52px;
  }

  label {
    gap: 4px;
    margin-right: 6px;
  }
</style>
