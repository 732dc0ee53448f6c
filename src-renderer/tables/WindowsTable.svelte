<script lang="ts">
  import { maneuverName } from '../../src-core/charts/time-axis.ts';
  import type { CaseView } from '../../src-core/protocol/views.ts';
  import type { Window } from '../../src-core/status/status.ts';
  import IconButton from '../controls/IconButton.svelte';
  import NumberField from '../controls/NumberField.svelte';
  import { host } from '../host/host.svelte.ts';
  import { MOST_ROWS } from './rows.ts';

  const { view }: { view: CaseView } = $props();
  const { windows } = $derived(view.status);
  const FIELDS = ['maneuver', 'start', 'end'] as const;

  function command(index: number, key: keyof Window, text: string): string {
    const [maneuver, start, end] = FIELDS.map((field) => (field === key ? text : windows[index][field]));
    return `set window ${index + 1} man ${maneuver} time ${start} ${end}`;
  }
</script>

<table aria-label="Windows">
  <thead>
    <tr>
      <th>Window</th>
      <th class="number">Maneuver</th>
      <th class="number">Start, s</th>
      <th class="number">End, s</th>
      <th class="number">Samples</th>
      <th style:width="44px"><span class="unseen">Delete</span></th>
    </tr>
  </thead>
  <tbody>
    {#each windows.slice(0, MOST_ROWS) as span, index (index)}
      {@const samples = view.windows.at(index)}
      {@const name = maneuverName(host.measured?.maneuvers ?? [], span.maneuver - 1)}
      <tr>
        <th scope="row" title={name}>{index + 1} <span class="muted">{name}</span></th>
        {#each FIELDS as key (key)}
          <td class="edit">
            <NumberField
              label="Window {index + 1} {key}"
              value={span[key]}
              digits={8}
              command={(text) => command(index, key, text)}
            />
          </td>
        {/each}
        <td class="number muted">{samples && samples.last - samples.first + 1}</td>
        <td class="number">
          <IconButton
            class="small"
            icon="close"
            label="Remove window {index + 1}"
            disabled={windows.length < 2}
            onclick={() => host.run(`set window ${index + 1} +delete`)}
          />
        </td>
      </tr>
    {/each}
  </tbody>
</table>
{#if windows.length > MOST_ROWS}<p class="note">The charts show the other {windows.length - MOST_ROWS}.</p>{/if}
<div class="row note">
  <span class="spacer">Drag in the band above the charts to add a window.</span>
  <button disabled={!host.measured} onclick={() => host.run('set window all')}>Use whole maneuvers</button>
</div>
