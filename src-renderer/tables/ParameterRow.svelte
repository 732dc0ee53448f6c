<script lang="ts">
  import { type Review, standingOf } from '../../src-core/protocol/results.ts';
  import type { UncertaintyView } from '../../src-core/protocol/views.ts';
  import type { Estimate, ParameterStatus } from '../../src-core/status/status.ts';
  import Check from '../controls/Check.svelte';
  import { percentOf, prettyUnit, significant } from '../controls/figures.ts';
  import GradeBadge from '../controls/GradeBadge.svelte';
  import NumberField from '../controls/NumberField.svelte';
  import { shownAs } from '../controls/units.ts';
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
    /** Until there has been a fit, the place of the bounds is better spent on the description. */
    hasFit: boolean;
    /** There is room for a column of descriptions. */
    isWide: boolean;
  }

  const { row, uncertainty, review, hasFit, isWide }: Props = $props();
  const { name, active, each } = $derived(row);
  /** A corrected bound above this share of its estimate is marked. */
  const DOUBTFUL_SHARE = 0.2;
  const SETTINGS = [
    ['min', 'Minimum'],
    ['max', 'Maximum'],
    ['prior', 'Prior σ'],
  ] as const;
  const shown = $derived(shownAs(row.unit));
  const standing = $derived(standingOf(review, name));
  const reach = $derived(1.96 * (uncertainty?.correctedBounds?.[uncertainty.names.indexOf(name)] ?? 0));
  /** Until the review has run, the bar shows what the corrected bound gives. */
  const interval = $derived(
    standing?.interval ?? (reach > 0 ? ([row.value - reach, row.value + reach] as const) : null),
  );
  let isOpen = $state(false);
  /** More rows than this for each offset would bury the derivatives. */
  const MOST_UNFOLDED = 3;
  const isShort = $derived((each?.length ?? 0) <= MOST_UNFOLDED);
  let showsWindows = $derived(isShort);
  const set = (key: string) => (text: string) => `param ${name} ${key}=${text}`;
  const scale = $derived(Math.abs(row.predicted) || (row.unit === '1/deg' ? 0.01 : row.unit === 's' ? 0.05 : 1));
</script>

{#snippet estimate(label: string, { value, bound }: Estimate, qualifier: string)}
  {@const corrected = uncertainty?.correctedBounds?.[uncertainty.names.indexOf(label)] ?? null}
  <td class="edit">
    <NumberField
      label="{label} value"
      data-field={fieldId('parameters', label)}
      {value}
      digits={5}
      {scale}
      unit={row.unit}
      lowest={row.min}
      highest={row.max}
      command={(text) => `param ${name} ${text}${qualifier}`}
    />
  </td>
  <td class="muted aside unit" title={shown.unit}>{prettyUnit(shown.unit)}</td>
  {#if active && hasFit}
    <td class="number" class:muted={!uncertainty} data-column="bound">{significant(bound && bound * shown.factor)}</td>
    <td class="number muted aside">{percentOf(bound, value)}</td>
    <td class="number" data-column="corrected">{significant(corrected && corrected * shown.factor)}</td>
    <td class="number aside {Number(corrected) > DOUBTFUL_SHARE * Math.abs(value) ? 'warning' : 'muted'}">
      {percentOf(corrected, value)}
    </td>
  {:else}
    <td colspan="4" class="muted" title={row.description}>{isWide ? '' : row.description}</td>
  {/if}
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
    <td colspan="6" class="muted">
      <button class="link" aria-expanded={showsWindows} onclick={() => (showsWindows = !showsWindows)}>
        {showsWindows ? 'Hide' : 'Show'} its {each.length > MOST_ROWS ? `first ${MOST_ROWS} of ` : ''}{each.length} values,
        one for each window
      </button>
    </td>
  {:else}
    {@render estimate(name, row, '')}
  {/if}
  <td class="edit muted aside">
    <NumberField label="{name} predicted" value={row.predicted} unit={row.unit} digits={4} command={set('predicted')} />
  </td>
  <td class="number muted aside">{active && hasFit ? significant(row.change * shown.factor, 2) : ''}</td>
  {#if isWide}<td class="muted" title={row.description}>{row.description}</td>{/if}
</tr>
{#if active && hasFit && !each}
  <tr class="meaning">
    <td></td>
    <td colspan="6" class="muted" title={row.description}>
      {#if standing}
        <GradeBadge grade={standing.grade} dependsOn={standing.dependsOn} />
        <span data-interval>{standing.interval?.map((end) => significant(end * shown.factor, 4)).join(' to ')}</span>
        {#if !isWide && row.description}· {row.description}{/if}
      {:else}{isWide ? '' : row.description}{/if}
    </td>
    <td colspan="3">
      {#if interval}<IntervalMark {interval} predicted={row.predicted} />{/if}
    </td>
    {#if isWide}<td></td>{/if}
  </tr>
{/if}
{#each (showsWindows && each?.slice(0, MOST_ROWS)) || [] as item, index (index)}
  <tr class:inactive={!active} data-name="{name}[{index + 1}]">
    <td></td>
    <td class="muted">window {index + 1}</td>
    {@render estimate(`${name}[${index + 1}]`, item, ` window=${index + 1}`)}
    <td colspan={isWide ? 3 : 2}></td>
  </tr>
{/each}
{#if isOpen}
  <tr class="details">
    <td colspan={isWide ? 11 : 10}>
      {#if row.description && !isWide}<p class="muted">{row.description}</p>{/if}
      <div class="row">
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

  tr:has(+ .meaning) > :global(*) {
    border-bottom: none;
  }

  .meaning td {
    height: 12px;
    padding-top: 0;
    padding-bottom: 1px;
    font-size: 10.5px;
    line-height: 11px;
  }

  .aside {
    font-size: 11.5px;
  }
</style>
