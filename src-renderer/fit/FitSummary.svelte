<!-- The cost, how the last fit ended, and what stands in the way of the next. -->
<script lang="ts">
  import { counted } from '../../src-core/base/names.ts';
  import type { CaseView } from '../../src-core/protocol/views.ts';
  import { significant } from '../controls/figures.ts';
  import Icon from '../controls/Icon.svelte';
  import { host } from '../host/host.svelte.ts';
  import Blockers from './Blockers.svelte';
  import CostCurve from './CostCurve.svelte';
  import { fitState } from './fit-state.ts';

  const { view }: { view: CaseView } = $props();
  const { fit, blockers } = $derived(view);
  const state = $derived(fitState(view, host.isBusy));
  // With automatic weights the cost is always the same, and the fit lowers the residuals' variance.
  const isAutomatic = $derived(view.status.options.weights === 'auto');
  const duration = (ms: number) => (ms < 1000 ? `${significant(ms, 2)} ms` : `${significant(ms / 1000, 2)} s`);
</script>

<section aria-label="State of the fit">
  <div class="pane">
    <div class="row headline">
      <span class="muted">Cost</span>
      <strong data-cost>{significant(view.cost, 6)}</strong>
      <span class="badge {state.tone}" role="status">{state.label}</span>
      {#if fit && state.isOfFit}
        <span class="muted clipped">{counted(fit.iterations, 'iteration')}, {duration(fit.fitMs)}</span>
      {/if}
    </div>
    <!-- It scrolls, so the keyboard must be able to reach it. -->
    <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
    <div class="scrolling" role="group" aria-label="Remarks" tabindex="0">
      {#if view.recoveredEntry !== null}
        <p>
          pEst did not close properly, and unsaved work was kept.
          <button class="link" onclick={() => host.run(`revert ${view.recoveredEntry}`)}>Bring it back</button>
        </p>
      {/if}
      {#if blockers.length > 0}
        <Blockers {blockers} />
      {:else}
        <p class="muted">{state.remark}</p>
      {/if}
      {#each view.warnings as warning, index (index)}
        <p class="caution"><span class="warning"><Icon name="warning" /></span>{warning}</p>
      {/each}
    </div>
  </div>
  {#if fit && fit.costs.length > 1}
    <div class="curve" class:isStale={!state.isOfFit}>
      <CostCurve costs={fit.costs} label="{isAutomatic ? 'variance' : 'cost'} by iteration" />
    </div>
  {/if}
</section>

<style>
  section {
    display: flex;
    flex: 1;
    min-width: 0;
  }

  .headline {
    flex: none;
    align-items: baseline;
    gap: 8px;
    padding: 6px 10px 3px;
  }

  strong {
    font-size: 17px;
  }

  .scrolling {
    padding: 0 10px 6px;
    font-size: 12px;
    overflow-wrap: anywhere;
  }

  .caution {
    display: flex;
    gap: 5px;
    margin-top: 3px;
  }

  .curve {
    display: flex;
    width: 32%;
    max-height: 260px;
    padding-top: 4px;
  }

  .isStale :global(g:not(.axes)) {
    opacity: 0.35;
  }
</style>
