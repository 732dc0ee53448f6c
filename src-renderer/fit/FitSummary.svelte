<!-- The answer of the last fit and what to do next; then its evidence. Before a fit, what stands in the way. -->
<script lang="ts">
  import { counted } from '../../src-core/base/wording.ts';
  import { runsFree } from '../../src-core/estimators/traits.ts';
  import { isFromEnvelope } from '../../src-core/model/whole-airplane.ts';
  import { stepsIn } from '../../src-core/protocol/estimates.ts';
  import { VERDICT_MEANINGS } from '../../src-core/protocol/results.ts';
  import type { CaseView } from '../../src-core/protocol/views.ts';
  import { significant } from '../controls/figures.ts';
  import { shownText } from '../controls/units.ts';
  import { host } from '../host/host.svelte.ts';
  import { layout } from '../shell/layout.svelte.ts';
  import Blockers from './Blockers.svelte';
  import CostCurve from './CostCurve.svelte';
  import Findings from './Findings.svelte';
  import { fitState, VERDICT_TONES, MERIT_HINT, meritText } from './fit-state.ts';
  import KeptFits from './KeptFits.svelte';
  import MainEstimates from './MainEstimates.svelte';
  import NextStep from './NextStep.svelte';
  import Refit from './Refit.svelte';
  import Tests from './Tests.svelte';

  const { view }: { view: CaseView } = $props();
  const { fit, blockers } = $derived(view);
  const { verdict, findings, tests } = $derived(view.review);
  const remedies = $derived(findings.filter(({ matters, commands }) => matters && commands.length > 0));
  const state = $derived(fitState(view, host.isBusy, host.progress !== null));
  const hasAnswer = $derived(view.uncertainty !== null && blockers.length === 0);
  const next = $derived(hasAnswer ? (remedies.at(0) ?? findings.find(({ matters }) => matters)) : undefined);
  const steps = $derived(stepsIn(view.account));
  const isUnchosen = $derived(
    host.measured !== null &&
      view.model.presets.length > 0 &&
      blockers.length === 1 &&
      !view.status.responses.some(({ active }) => active),
  );
  const isOutOfDate = $derived(
    state.label === 'Edited' ||
      (view.cost === null && view.hasAxes) ||
      (isFromEnvelope({ text: view.modelText }) && !view.isBuilt),
  );
  // With automatic weights the cost is always the same, and only output error minimizes it.
  const isCost = $derived(runsFree(view.traits) && view.status.options.weights === 'fixed');
  const minimized = $derived(view.traits.filters ? 'merit' : isCost ? 'cost' : 'variance');
  const duration = (ms: number) => (ms < 1000 ? `${significant(ms, 2)} ms` : `${significant(ms / 1000, 2)} s`);
  const effort = $derived(
    fit && state.isOfFit ? `, after ${counted(fit.iterations, 'iteration')} in ${duration(fit.fitMs)}` : '',
  );
</script>

<section class="pane" aria-label="State of the fit">
  <div class="row headline">
    {#if verdict}
      <strong class={VERDICT_TONES[verdict]} data-verdict title={VERDICT_MEANINGS[verdict]}>{verdict}</strong>
    {/if}
    <span class="badge {state.tone}" role="status">{state.label}</span>
    <span class="spacer"></span>
    <KeptFits {view} />
    {#if view.isReviewed && remedies.length > 1}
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
    {#if view.massCaution && layout.table !== 'setup'}<p class="warning">{view.massCaution}</p>{/if}
    {#if hasAnswer}
      <MainEstimates {view} />
      {#if tests.length > 0}<div class="apart"><Tests {tests} /></div>{/if}
    {:else if host.progress && blockers.length > 0}
      <p class="muted">The result appears here when the work is done.</p>
    {:else if isUnchosen}
      <p>
        Nothing is chosen to fit yet. <button class="link" onclick={() => layout.showTable('setup')}>Set-up</button> leads
        through the steps.
      </p>
    {:else if blockers.length > 0}
      <Blockers {blockers} />
    {:else}
      <p>{shownText(state.remark)}</p>
      {#if isOutOfDate}<Refit {view} />{/if}
    {/if}
    <Findings {view} {next} />
    {#if steps.length > 0}
      <details>
        <summary class="muted">What Identify did</summary>
        <ul aria-label="Account">
          {#each steps as line, index (index)}<li>{shownText(line)}</li>{/each}
        </ul>
      </details>
    {/if}
    <p class="muted" hidden={blockers.length > 0}>
      {#if isCost}Cost <span data-cost>{significant(view.cost, 6)}</span>{effort}
      {:else}<span title={MERIT_HINT}>Merit</span>
        <span data-merit title="Cost {significant(view.cost, 6)}">{meritText(view.merit)}</span>{effort}{/if}
    </p>
    {#if fit && fit.costs.length > 1 && state.isOfFit && !fit.converged}
      <div class="curve"><CostCurve costs={fit.costs} label="{minimized} by iteration" /></div>
    {/if}
  </div>
  {#if hasAnswer || view.isBuilt}<NextStep {view} finding={next} />{/if}
</section>

<style>
  .headline {
    flex: none;
    flex-wrap: wrap;
    gap: 2px 8px;
    min-height: 31px;
    padding: 4px 10px 2px;
  }

  strong {
    font-size: 16px;
  }

  .scrolling {
    padding: 0 10px 6px;
    font-size: 12px;
    overflow-wrap: anywhere;
  }

  .apart {
    margin-top: 5px;
    padding-top: 4px;
    border-top: 1px solid var(--line);
  }

  p,
  summary,
  li {
    margin-top: 3px;
  }

  summary {
    cursor: pointer;
  }

  .curve {
    display: flex;
    height: 150px;
  }
</style>
