<script lang="ts">
  import type { Mapping, Proposal } from '../../src-core/data/time-history.ts';
  import type { Declaration } from '../../src-core/model/outline.ts';
  import Field from '../controls/Field.svelte';
  import { prettyUnit } from '../controls/figures.ts';
  import { host } from '../host/host.svelte.ts';
  import { fieldId } from '../shell/layout.svelte.ts';

  interface Props {
    signal: Declaration;
    /** Of the list of the file's columns. */
    listId: string;
    /** Undefined if the data do not supply it. */
    source: string | undefined;
    mapping: Mapping | undefined;
    proposal: Proposal | undefined;
  }

  const { signal, listId, source, mapping, proposal }: Props = $props();
  const { name, unit, description } = $derived(signal);
  /** What the source says besides the expression: a conversion of units. */
  const remark = $derived(source?.replace(mapping?.expression ?? name, '').replace(/^[\s,]+/, ''));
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
  {:else}
    <td class="muted" title={source ?? description}>{remark || description}</td>
  {/if}
</tr>
