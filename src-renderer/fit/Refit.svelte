<!-- The ways to a fit that suit the present data and model, once the last one is out of date. -->
<script lang="ts">
  import { isFromEnvelope } from '../../src-core/model/whole-airplane.ts';
  import type { CaseView } from '../../src-core/protocol/views.ts';
  import { ACTIONS, runOnEditedModel } from '../shell/actions.ts';

  const { view }: { view: CaseView } = $props();
  const isWholeAirplane = $derived(isFromEnvelope({ text: view.modelText }));
</script>

<p>
  {#if view.hasAxes}
    <button class="link" onclick={() => runOnEditedModel('identify')}>Identify it afresh</button>, or
  {:else if isWholeAirplane}
    <button class="link" onclick={() => runOnEditedModel('envelope')}>Build the model again</button>, or
  {/if}
  <button class="link" onclick={ACTIONS.iterate.run}>
    {view.hasAxes || isWholeAirplane ? 'fit' : 'Fit'} again
  </button> as it is set up.
</p>
