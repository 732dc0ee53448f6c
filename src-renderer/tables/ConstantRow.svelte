<script lang="ts">
  import { maneuverLabel } from '../../src-core/charts/time-axis.ts';
  import type { CaseView } from '../../src-core/protocol/views.ts';
  import type { ConstantStatus } from '../../src-core/status/status.ts';
  import { prettyUnit } from '../controls/figures.ts';
  import NumberField from '../controls/NumberField.svelte';
  import { shownAs } from '../controls/units.ts';
  import { host } from '../host/host.svelte.ts';
  import ConstantField from './ConstantField.svelte';
  import NameCell from './NameCell.svelte';
  import type { Row } from './rows.ts';

  const { view, row }: { view: CaseView; row: Row<ConstantStatus> } = $props();
  const { name, byManeuver } = $derived(row);
  const maneuvers = $derived(host.measured?.maneuvers ?? []);
  let isOpen = $state(false);
</script>

<tr data-name={name}>
  {#if maneuvers.length > 1}
    <NameCell {name} hint="Click to set {name} in single maneuvers" bind:isOpen isMarked={byManeuver.length > 0} />
  {:else}
    <th scope="row">{name}</th>
  {/if}
  <td class="edit"><ConstantField {view} constant={row} /></td>
  <td class="muted">{prettyUnit(shownAs(row.unit).unit)}</td>
  <td class="muted" title={row.description}>{row.description}</td>
</tr>
{#if isOpen}
  <tr class="details">
    <td colspan="4">
      <div class="row">
        {#each maneuvers as { file }, index (index)}
          <label title={file}>
            Maneuver {maneuverLabel(maneuvers, index)}
            <NumberField
              label="{name} in maneuver {index + 1}"
              value={byManeuver.find(({ maneuver }) => maneuver === index + 1)?.value ?? row.value}
              takesUnit
              unit={row.unit}
              command={(text) => `const ${name} ${text} maneuver=${index + 1}`}
            />
          </label>
        {/each}
      </div>
    </td>
  </tr>
{/if}
