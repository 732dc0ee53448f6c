<!-- The ways to a fit that suit the present data and model, once the last one is out of date. -->
<script lang="ts">
  import type { CaseView } from '../../src-core/protocol/views.ts';
  import { isWholeAirplane } from '../airplane/whole-airplane.ts';
  import { ACTIONS, runOnEditedModel } from '../shell/actions.ts';

  const { view }: { view: CaseView } = $props();
</script>

<p>
  {#if view.hasAxes}
    <button class="link" onclick={() => runOnEditedModel('identify')}>Identify it afresh</button>, or
  {:else if isWholeAirplane(view)}
    <button class="link" onclick={() => runOnEditedModel('envelope')}>Build the model again</button>, or
  {/if}
  <button class="link" onclick={ACTIONS.iterate.run}>
    {view.hasAxes || isWholeAirplane(view) ? 'fit' : 'Fit'} again
  </button> as it is set up.
</p>
