<script lang="ts">
  import type { Mapping, Proposal } from '../../src-core/data/time-history.ts';
  import type { Declaration } from '../../src-core/model/outline.ts';
  import Field from '../controls/Field.svelte';
  import { prettyUnit } from '../controls/figures.ts';
  import { runFromControl } from '../controls/refusal.svelte.ts';
  import { host } from '../host/host.svelte.ts';
  import { fieldId } from '../shell/layout.svelte.ts';

  interface Props {
    signal: Declaration;
    /** Of the list of the file's columns. */
    listId: string;
    /** Undefined if the data do not supply it. */
    source: string | undefined;
    /** Neither the file nor the mapping says what unit it is in. */
    isUnitAssumed: boolean;
    mapping: Mapping | undefined;
    proposal: Proposal | undefined;
  }

  const { signal, listId, source, isUnitAssumed, mapping, proposal }: Props = $props();
  const USUAL_UNITS = [
    ['deg', 'rad'],
    ['deg/s', 'rad/s'],
    ['deg/s^2', 'rad/s^2'],
    ['ft', 'm'],
    ['ft/s', 'm/s', 'kt', 'km/h'],
    ['g', 'm/s^2', 'ft/s^2'],
    ['psf', 'Pa'],
  ];
  const { name, unit, description } = $derived(signal);
  /** What the source says besides the expression: a conversion of units. */
  const remark = $derived(source?.replace(mapping?.expression ?? name, '').replace(/^[\s,]+/, ''));
  const otherUnits = $derived(
    isUnitAssumed ? (USUAL_UNITS.find((units) => units.includes(unit)) ?? []).filter((each) => each !== unit) : [],
  );
  const command = (expression: string) => (expression ? `map ${name} = ${expression}` : `map ${name} +delete`);
</script>

<tr class:inactive={source === undefined} data-name={name}>
  <th scope="row" title={description}>{name}</th>
  <td class="muted">{prettyUnit(unit)}</td>
  <td class="edit boxed">
    <Field
      label="{name} mapping"
      data-field={fieldId('data', name)}
      list={listId}
      title={(mapping ?? proposal)?.expression}
      disabled={!host.measured}
      value={mapping?.expression ?? ''}
      placeholder={proposal?.expression ?? (source === undefined ? '' : name)}
      {command}
    />
  </td>
  {#if proposal}
    <td class="muted" title={proposal.reason}>
      <button
        class="small"
        aria-label="Accept the mapping of {name}"
        onclick={() => host.run(command(proposal.expression))}
      >
        Accept
      </button>
      {proposal.reason}
    </td>
  {:else if otherUnits.length > 0}
    <td class="edit muted" title="{description}. The file gives no unit">
      <select
        aria-label="Unit of the {name} column"
        onchange={({ currentTarget }) =>
          runFromControl(
            currentTarget,
            command(`unit(${mapping?.expression ?? name}, "${currentTarget.value}")`),
            () => (currentTarget.selectedIndex = 0),
          )}
      >
        <option>taken to be in {prettyUnit(unit)}</option>
        {#each otherUnits as each (each)}<option value={each}>is in {prettyUnit(each)}</option>{/each}
      </select>
    </td>
  {:else}
    <td class="muted" title={source ?? description}>{remark || description}</td>
  {/if}
</tr>
