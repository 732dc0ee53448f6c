<!-- How a state's or a response's row begins: its switch, name and unit. -->
<script lang="ts">
  import type { Switchable } from '../../src-core/status/status.ts';
  import { prettyUnit } from '../controls/figures.ts';
  import { shownAs } from '../controls/units.ts';
  import type { Row } from './rows.ts';
  import SwitchCell from './SwitchCell.svelte';

  const { command, row }: { command: 'state' | 'response'; row: Row<Switchable> } = $props();
</script>

<SwitchCell {command} {row} />
<th scope="row" title={row.description}>{row.name}</th>
<td class="muted">{prettyUnit(shownAs(row.unit).unit)}</td>
