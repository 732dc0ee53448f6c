<!-- Turns a row on and off. It stays in sight after a click, so that the next row does not slide under the pointer. -->
<script lang="ts">
  import { keyOf } from '../../src-core/base/names.ts';
  import type { Switchable } from '../../src-core/status/status.ts';
  import Check from '../controls/Check.svelte';
  import { layout } from '../shell/layout.svelte.ts';

  const { command, row }: { command: 'param' | 'state' | 'response'; row: Switchable } = $props();
  const { name } = $derived(row);
</script>

<td class="switch">
  <Check
    aria-label="{name} {command === 'param' ? 'free' : 'active'}"
    checked={row.active}
    on="{command} {name} +on"
    off="{command} {name} +off"
    onclick={() => layout.pinned.add(keyOf(name))}
  />
</td>
