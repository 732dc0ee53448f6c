<!-- Where the accelerometers and vanes are. One that is unknown is estimated, within the size of the airplane. -->
<script lang="ts">
  import {
    isPositionUnknown,
    knownPositionCommand,
    SENSOR_PAIRS,
    sizeOf,
    unknownPositionCommand,
  } from '../../src-core/flight/positions.ts';
  import type { CaseView } from '../../src-core/protocol/views.ts';
  import Check from '../controls/Check.svelte';
  import { prettyUnit } from '../controls/figures.ts';
  import NumberField from '../controls/NumberField.svelte';
  import { shownAs } from '../controls/units.ts';
  import { layout } from '../shell/layout.svelte.ts';

  const { view, signals }: { view: CaseView; signals: readonly string[] } = $props();
  const size = $derived(sizeOf(view.status));
  const allPositions = $derived(
    view.model.physics.sensors.flatMap(({ name, signal, part }) =>
      part === 'position' && signals.includes(signal) ? name : [],
    ),
  );
  const rows = $derived(
    SENSOR_PAIRS.flatMap((pair) =>
      pair.flatMap((signal, isVane) => {
        const name = view.model.physics.sensors.find(
          (each) => each.signal === signal && each.part === 'position',
        )?.name;
        const index = view.status.parameters.findIndex((each) => each.name === name);
        return signals.includes(signal) && index >= 0
          ? { ...view.status.parameters[index], unit: view.model.parameters[index].unit, signal, isVane: isVane > 0 }
          : [];
      }),
    ),
  );
</script>

{#if rows.length > 0}
  <p class="muted">
    How far aft of the reference point is each sensor? Ahead is negative.
    <button class="link" onclick={() => layout.showParameters(allPositions)}>Sideways and up…</button>
  </p>
  <div class="positions">
    {#each rows as row (row.name)}
      {@const { name, signal, isVane, value, unit } = row}
      <div class="position">
        <span>{signal}{isVane ? ' vane' : ''} <span class="muted">{name}</span></span>
        <NumberField
          label="Position of {signal}"
          {value}
          {unit}
          command={(text) => `param ${name} ${text} +off prior=none min=none max=none`}
        />
        <span class="muted">{prettyUnit(shownAs(unit).unit)}</span>
        <label title={size > 0 ? 'Estimate it, within the size of the airplane' : 'Give the span or the chord first'}>
          <Check
            disabled={size <= 0}
            checked={isPositionUnknown(row, size)}
            on={unknownPositionCommand(name, size, isVane)}
            off={knownPositionCommand(name)}
          />unknown
        </label>
      </div>
    {/each}
  </div>
  {#if rows.some((row) => row.value === 0 && !isPositionUnknown(row, size))}
    <p class="warning">
      0 is taken as measured, and if it is wrong a derivative can change sign. In doubt, tick unknown.
    </p>
  {/if}
{/if}

<style>
  .positions {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(240px, 1fr));
    gap: 2px 14px;
  }

  .position {
    display: grid;
    grid-template-columns: 84px minmax(48px, 90px) 14px auto;
    align-items: center;
    gap: 4px;
  }

  .position :global(input:not([type='checkbox'])) {
    height: 21px;
  }
</style>
