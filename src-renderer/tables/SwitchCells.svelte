<!-- How a state's or a response's row begins: its switch, name and unit. -->
<script lang="ts">
  import type { Switchable } from '../../src-core/status/status.ts';
  import Check from '../controls/Check.svelte';
  import { prettyUnit } from '../controls/figures.ts';
  import type { Row } from './rows.ts';

  const { command, row }: { command: 'state' | 'response'; row: Row<Switchable> } = $props();
  const { name } = $derived(row);
</script>

<td class="switch">
  <Check aria-label="{name} active" checked={row.active} on="{command} {name} +on" off="{command} {name} +off" />
</td>
<th scope="row" title={row.description}>{name}</th>
<td class="muted">{prettyUnit(row.unit)}</td>
