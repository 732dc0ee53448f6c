<script lang="ts">
  import { quoteEstimate } from '../../src-core/protocol/estimates.ts';
  import { type Review, standingOf } from '../../src-core/protocol/results.ts';
  import type { UncertaintyView } from '../../src-core/protocol/views.ts';
  import type { Estimate, ParameterStatus } from '../../src-core/status/status.ts';
  import Check from '../controls/Check.svelte';
  import { percentOf, prettyUnit, significant } from '../controls/figures.ts';
  import GradeBadge from '../controls/GradeBadge.svelte';
  import NumberField from '../controls/NumberField.svelte';
  import { shownAs } from '../controls/units.ts';
  import { correctedBoundOf } from '../fit/fit-state.ts';
  import { host } from '../host/host.svelte.ts';
  import { fieldId } from '../shell/layout.svelte.ts';
  import IntervalMark from './IntervalMark.svelte';
  import NameCell from './NameCell.svelte';
  import { MOST_ROWS, type Row } from './rows.ts';
  import SwitchCell from './SwitchCell.svelte';

  interface Props {
    row: Row<ParameterStatus>;
    uncertainty: UncertaintyView | null;
    review: Review;
    /** By `envelope`, whose own bounds are the only ones. */
    isBuilt: boolean;
    /** What stands beside the value. */
    shows: 'intervals' | 'bounds' | 'predicted' | 'descriptions';
    /** How many columns that takes, with the description where there is room. */
    span: number;
    hasDescription: boolean;
  }

  const { row, uncertainty, review, isBuilt, shows, span, hasDescription }: Props = $props();
  const { name, active, each } = $derived(row);
  /** A corrected bound above this share of its estimate is marked. */
  const DOUBTFUL_SHARE = 0.2;
  const SETTINGS = [
    ['min', 'Minimum'],
    ['max', 'Maximum'],
    ['prior', 'Prior σ'],
  ] as const;
  const shown = $derived(shownAs(row.unit));
  const dependsOn = $derived(standingOf(review, name)?.dependsOn ?? []);
  let isOpen = $state(false);
  /** More rows than this for each offset would bury the derivatives. */
  const MOST_UNFOLDED = 3;
  const isShort = $derived((each?.length ?? 0) <= MOST_UNFOLDED);
  let showsWindows = $derived(isShort);
  const set = (key: string) => (text: string) => `param ${name} ${key}=${text}`;
  const scale = $derived(Math.abs(row.predicted) || (row.unit === '1/deg' ? 0.01 : row.unit === 's' ? 0.05 : 1));
</script>

{#snippet estimate(label: string, { value, bound }: Estimate, qualifier: string)}
  {@const corrected = correctedBoundOf(uncertainty, label)}
  {@const standing = standingOf(review, label)}
  {@const quoted = quoteEstimate(value, isBuilt ? bound : corrected, standing, shown.factor)}
  <td class="edit">
    <NumberField
      label="{label} value"
      data-field={fieldId('parameters', label)}
      {value}
      digits={5}
      rounded={quoted.interval ? quoted.value : undefined}
      {scale}
      unit={row.unit}
      lowest={row.min}
      highest={row.max}
      command={(text) => `param ${name} ${text}${qualifier}`}
    />
  </td>
  <td class="muted aside unit" title={shown.unit}>{prettyUnit(shown.unit)}</td>
  {#if shows === 'predicted'}
    <td class="edit">
      {#if !qualifier}{@render predicted()}{/if}
    </td>
    <td>
      {#if quoted.interval}<IntervalMark interval={quoted.interval} predicted={row.predicted} />{/if}
    </td>
  {:else if !active || shows === 'descriptions'}
    <td colspan={span} class="muted" title={row.description}>{row.description}</td>
  {:else if shows === 'bounds'}
    <td class="number" class:muted={!uncertainty} data-column="bound">
      {significant(bound && bound * shown.factor, 2)}
    </td>
    <td class="number" data-column="corrected">{significant(corrected && corrected * shown.factor, 2)}</td>
    <td class="number aside {Number(corrected) > DOUBTFUL_SHARE * Math.abs(value) ? 'warning' : 'muted'}">
      {percentOf(corrected, value)}
    </td>
    <td class="number muted aside">{qualifier ? '' : significant(row.change * shown.factor, 2)}</td>
  {:else}
    <td class="number words" data-interval>{quoted.range || (standing ? 'not determined' : '')}</td>
    <td>
      {#if standing}<GradeBadge grade={standing.grade} dependsOn={standing.dependsOn} />{/if}
    </td>
  {/if}
  {#if hasDescription && shows !== 'descriptions' && (active || shows === 'predicted')}
    <td class="muted" title={row.description}>{row.description}</td>
  {/if}
{/snippet}

{#snippet predicted()}
  <NumberField label="{name} predicted" value={row.predicted} unit={row.unit} digits={4} command={set('predicted')} />
{/snippet}

<tr class:inactive={!active} data-name={name}>
  <SwitchCell command="param" {row} />
  <NameCell
    {name}
    hint="{name}: {row.description || 'a parameter'}. Click for limits and a prior."
    bind:isOpen
    isMarked={SETTINGS.some(([key]) => row[key] !== null)}
  />
  {#if each}
    <td colspan={2 + span} class="muted">
      <button class="link" aria-expanded={showsWindows} onclick={() => (showsWindows = !showsWindows)}>
        {showsWindows ? 'Hide' : 'Show'} its {each.length > MOST_ROWS ? `first ${MOST_ROWS} of ` : ''}{each.length} values,
        one for each window
      </button>
    </td>
  {:else}
    {@render estimate(name, row, '')}
  {/if}
</tr>
{#each (showsWindows && each?.slice(0, MOST_ROWS)) || [] as item, index (index)}
  <tr class:inactive={!active} data-name="{name}[{index + 1}]">
    <td></td>
    <td class="muted aside">window {index + 1}</td>
    {@render estimate(`${name}[${index + 1}]`, item, ` window=${index + 1}`)}
  </tr>
{/each}
{#if isOpen}
  <tr class="details">
    <td colspan={4 + span}>
      {#if row.description}<p class="muted">{row.description}</p>{/if}
      {#if dependsOn.length > 0}<p class="muted">Its interval depends on {dependsOn.join(', ')}.</p>{/if}
      <div class="row">
        {#if each || shows !== 'predicted'}<label>Predicted {@render predicted()}</label>{/if}
        {#each SETTINGS as [key, label] (key)}
          <label>
            {label}
            <NumberField
              label="{name} {label}"
              value={row[key]}
              unit={row.unit}
              isOptional
              placeholder="none"
              command={set(key)}
            />
          </label>
        {/each}
        <label>
          <Check checked={each !== null} on="param {name} +each" off="param {name} -each" />A value for each window
        </label>
        <button class="small" onclick={() => host.run(`param ${name} +reset`)}>Reset to predicted</button>
      </div>
    </td>
  </tr>
{/if}

<style>
  .unit {
    padding: 0 0 0 2px;
  }

  td.number {
    padding-left: 0;
  }

  .aside {
    font-size: 11.5px;
  }
</style>
