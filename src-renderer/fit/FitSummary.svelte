<!-- The cost, how the last fit ended, and what stands in the way of the next. -->
<script lang="ts">
  import { counted } from '../../src-core/base/wording.ts';
  import { runsFree } from '../../src-core/estimators/traits.ts';
  import { VERDICT_MEANINGS } from '../../src-core/protocol/results.ts';
  import type { CaseView } from '../../src-core/protocol/views.ts';
  import { significant } from '../controls/figures.ts';
  import { shownText } from '../controls/units.ts';
  import { host } from '../host/host.svelte.ts';
  import Blockers from './Blockers.svelte';
  import CostCurve from './CostCurve.svelte';
  import Findings from './Findings.svelte';
  import { fitState, VERDICT_TONES, MERIT_HINT, meritText } from './fit-state.ts';
  import KeptFits from './KeptFits.svelte';
  import Tests from './Tests.svelte';
  import { layout } from '../shell/layout.svelte.ts';

  const { view }: { view: CaseView } = $props();
  const { fit, blockers } = $derived(view);
  const { verdict, findings, tests } = $derived(view.review);
  const hasFindings = $derived(findings.some(({ matters }) => matters));
  const remedyCount = $derived(findings.filter(({ matters, commands }) => matters && commands.length > 0).length);
  const state = $derived(fitState(view, host.isBusy, host.progress !== null));
  const isUnchosen = $derived(
    host.measured !== null &&
      view.model.presets.length > 0 &&
      blockers.length === 1 &&
      !view.status.responses.some(({ active }) => active),
  );
  // With automatic weights the cost is always the same, and only output error minimizes it.
  const isCost = $derived(runsFree(view.traits) && view.status.options.weights === 'fixed');
  const minimized = $derived(view.traits.filters ? 'merit' : isCost ? 'cost' : 'variance');
  const duration = (ms: number) => (ms < 1000 ? `${significant(ms, 2)} ms` : `${significant(ms / 1000, 2)} s`);
  const effort = $derived(
    fit && state.isOfFit ? `${counted(fit.iterations, 'iteration')}, ${duration(fit.fitMs)}` : '',
  );
</script>

<section aria-label="State of the fit">
  <div class="pane">
    <div class="row headline">
      {#if isCost}<span class="muted">Cost</span>
        <strong data-cost>{significant(view.cost, 6)}</strong>
      {:else}<span class="muted" title={MERIT_HINT}>Merit</span>
        <strong data-merit title="Cost {significant(view.cost, 6)}">{meritText(view.merit)}</strong>{/if}
      <span class="badge {state.tone}" role="status">{state.label}</span>
      {#if verdict}<span class="badge {VERDICT_TONES[verdict]}" data-verdict title={VERDICT_MEANINGS[verdict]}>
          {verdict}
        </span>{/if}
      <span class="muted clipped spacer" title={effort}>{effort}</span>
      {#if view.uncertainty && !view.isReviewed}
        <button
          class="small"
          title="Try the alternatives. After a fit this happens by itself"
          disabled={host.isOccupied}
          onclick={() => host.run('review')}
        >
          Review
        </button>
      {:else if remedyCount > 0}
        <button
          class="small"
          title="Apply the best finding, review again, and repeat"
          disabled={host.isOccupied}
          onclick={() => host.run('review +apply')}
        >
          Apply all
        </button>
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
      <KeptFits {view} />
      {#if host.progress && blockers.length > 0}
        <p class="muted">The result appears here when the work is done.</p>
      {:else if isUnchosen}
        <p>
          Nothing is chosen to fit yet. <button class="link" onclick={() => layout.showTable('setup')}>Set-up</button> leads
          through the steps.
        </p>
      {:else if blockers.length > 0}
        <Blockers {blockers} />
      {:else if tests.length > 0}
        <Tests {tests} />
      {:else if state.tone !== 'good' && !findings.some(({ message }) => message === state.remark)}
        <p class="muted">{shownText(state.remark)}</p>
      {/if}
      <Findings {view} />
    </div>
  </div>
  {#if fit && fit.costs.length > 1 && !hasFindings && tests.length === 0}
    <div class="curve" class:isStale={!state.isOfFit}>
      <CostCurve costs={fit.costs} label="{minimized} by iteration" />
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
