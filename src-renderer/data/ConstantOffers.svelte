<!-- Constants that the data file carries in columns of its own. -->
<script lang="ts">
  import { indexOfName } from '../../src-core/base/names.ts';
  import { listed } from '../../src-core/base/wording.ts';
  import { formatNumber } from '../../src-core/base/numbers.ts';
  import type { ImportView } from '../../src-core/protocol/views.ts';
  import type { Status } from '../../src-core/status/status.ts';
  import { host } from '../host/host.svelte.ts';

  const { offers, status }: { offers: ImportView['constants']; status: Status } = $props();
  const unset = $derived(
    offers.filter(({ name }) => status.constants[indexOfName(status.constants, name)]?.value === 0),
  );
  const command = $derived(`const ${unset.map(({ name, value }) => `${name}=${formatNumber(value, 7)}`).join(' ')}`);
</script>

{#if unset.length > 0}
  <p class="banner plain offer">
    <span class="spacer" title={unset.map(({ name, column }) => `${name} from ${column}`).join('\n')}>
      The file holds {listed(unset.map(({ name }) => name))}.
    </span>
    <button class="small" onclick={() => host.run(command)}>Use these values</button>
  </p>
{/if}
