<!-- The coefficients of a model of the whole airplane, and the region that they were flown in. -->
<script lang="ts">
  import { describeCoefficients, lacksIn } from '../../src-core/protocol/airplane.ts';
  import type { CaseView } from '../../src-core/protocol/views.ts';
  import Empty from '../controls/Empty.svelte';
  import Icon from '../controls/Icon.svelte';
  import { shownText } from '../controls/units.ts';
  import { host } from '../host/host.svelte.ts';
  import { Query } from '../host/query.svelte.ts';
  import Plots from './Plots.svelte';

  const { view }: { view: CaseView } = $props();
  let variable = $state('attack');
  const query = new Query(
    () => ({ status: view.status, variable }),
    ({ variable }) => host.call('coefficients', variable),
  );
  const found = $derived(query.answer);
  const build = () => host.run('envelope');
</script>

{#if found}
  <div class="bar">
    <label class="spacer">
      Coefficients against
      <select bind:value={() => found.variable, (name) => (variable = name)}>
        {#each found.variables as { name, title } (name)}<option value={name}>{title}</option>{/each}
      </select>
    </label>
    <button disabled={host.isOccupied} onclick={build}>Build it again</button>
  </div>
  <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
  <div class="scrolling" role="region" aria-label="Coefficients" tabindex="0">
    {#each lacksIn(view.modelText) as lack (lack)}<p class="banner"><Icon name="warning" />{shownText(lack)}</p>{/each}
    <Plots plots={found.coefficients} />
    <p class="note">{shownText(describeCoefficients(found))}</p>
    <h3 class="heading">{found.polar ? 'Drag polar, and the' : 'The'} region covered</h3>
    <Plots plots={[...(found.polar ? [found.polar] : []), ...found.region]} />
  </div>
{:else if found === null || query.error}
  <Empty
    title="One model of the whole airplane"
    text={shownText(
      query.error ??
        'From all the airborne data, with curves where straight lines fail. It is written to airplane.model, and loaded.',
    )}
  >
    <button class="primary" disabled={host.isOccupied} onclick={build}>Build the model</button>
  </Empty>
{/if}

<style>
  h3 {
    padding: 8px 12px 0;
  }
</style>
